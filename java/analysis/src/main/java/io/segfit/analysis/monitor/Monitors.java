package io.segfit.analysis.monitor;

import io.segfit.Change;
import io.segfit.Monitor;
import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.InputCurve;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.option.UsageException;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;

/** A monitor for each series of a source, which can be stored together. */
public final class Monitors {
    private static final int MAGIC = 0x53474653;
    private static final int VERSION = 1;

    private final Monitor pattern;
    private final Map<String, Series> series = new LinkedHashMap<>();

    private record Series(Axis axis, Monitor monitor) {}

    /** Each series gets a monitor with the settings of this one. */
    public Monitors(Monitor pattern) {
        this.pattern = pattern;
    }

    /** Takes the next points of a series. If their x only counts rows, it goes on from the rows before. */
    public void add(InputCurve piece, Consumer<Alarm> alarms) {
        Axis axis = piece.axis();
        Series known = series.computeIfAbsent(piece.id(), id -> new Series(axis, pattern.fresh()));
        if (known.axis != axis) {
            throw new UsageException("the x of series " + Text.quote(piece.id()) + " was of the kind "
                    + Text.lowerCase(known.axis) + ", and is now " + Text.lowerCase(axis));
        }
        Monitor monitor = known.monitor;
        double rowsBefore = piece.provenance().countsRows() ? (double) (monitor.points() + monitor.skipped()) : 0;
        double[] xs = piece.values()[0];
        for (long row = 0; row < piece.dropped(); row++) {
            monitor.add(Double.NaN, Double.NaN);
        }
        for (int i = 0; i < xs.length; i++) {
            double x = axis == Axis.TIME_OF_DAY ? pastMidnight(xs[i], monitor.lastX()) : rowsBefore + xs[i];
            Optional<Change> change = monitor.add(x, piece.values()[1][i]);
            if (change.isPresent()) {
                alarms.accept(new Alarm(piece.id(), axis, monitor, change.get()));
            }
        }
    }

    public int size() {
        return series.size();
    }

    public long points() {
        return series.values().stream().mapToLong(one -> one.monitor.points()).sum();
    }

    public long skipped() {
        return series.values().stream().mapToLong(one -> one.monitor.skipped()).sum();
    }

    /** Writes the letters {@code SGFS}, a version, the number of series, each one's id, axis and bytes, and a CRC-32. */
    public void write(OutputStream destination) throws IOException {
        CRC32 checksum = new CRC32();
        DataOutputStream out = new DataOutputStream(new CheckedOutputStream(destination, checksum));
        out.writeInt(MAGIC);
        out.writeByte(VERSION);
        out.writeInt(series.size());
        for (Map.Entry<String, Series> entry : series.entrySet()) {
            writeSized(out, entry.getKey().getBytes(StandardCharsets.UTF_8));
            writeSized(out, entry.getValue().axis.name().getBytes(StandardCharsets.UTF_8));
            writeSized(out, entry.getValue().monitor.toBytes());
        }
        out.writeInt((int) checksum.getValue());
        out.flush();
    }

    /** Takes up the series that {@link #write} wrote to the named store. */
    public void read(InputStream source, String store) throws IOException {
        CRC32 checksum = new CRC32();
        DataInputStream in = new DataInputStream(new CheckedInputStream(source, checksum));
        try {
            require(in.readInt() == MAGIC, "it is not a state that segfit monitor wrote");
            require(in.readUnsignedByte() <= VERSION, "it was written by a later segfit, or is damaged");
            for (int left = in.readInt(); left > 0; left--) {
                String id = new String(readSized(in), StandardCharsets.UTF_8);
                Axis axis = axisNamed(new String(readSized(in), StandardCharsets.UTF_8));
                series.put(id, new Series(axis, Monitor.fromBytes(readSized(in))));
            }
            require((int) checksum.getValue() == in.readInt() && in.read() < 0, "it is damaged: its checksum is wrong");
        } catch (EOFException e) {
            throw new IOException("it is damaged: it ends too early", e);
        } catch (IllegalArgumentException e) {
            throw new IOException(e.getMessage(), e);
        }
        series.values().forEach(one -> MonitorOptions.requireLike(pattern, one.monitor, store));
    }

    /** A clock that goes back by more than half a day has passed midnight. */
    private static double pastMidnight(double clock, double last) {
        double days = Math.rint((last - clock) / Axis.SECONDS_IN_A_DAY);
        return days > 0 && clock <= Axis.SECONDS_IN_A_DAY ? clock + days * Axis.SECONDS_IN_A_DAY : clock;
    }

    private static Axis axisNamed(String name) throws IOException {
        return Arrays.stream(Axis.values())
                .filter(axis -> axis.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new IOException("it is damaged: a series has no known kind of x"));
    }

    private static void writeSized(DataOutputStream out, byte[] bytes) throws IOException {
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    /** Memory is taken as the bytes come, whatever length is claimed. */
    private static byte[] readSized(DataInputStream in) throws IOException {
        int length = in.readInt();
        byte[] bytes = in.readNBytes(Math.max(length, 0));
        if (bytes.length != length) {
            throw new EOFException();
        }
        return bytes;
    }

    private static void require(boolean condition, String otherwise) throws IOException {
        if (!condition) {
            throw new IOException(otherwise);
        }
    }
}
