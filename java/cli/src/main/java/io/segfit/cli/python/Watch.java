package io.segfit.cli.python;

import io.segfit.Monitor;
import io.segfit.analysis.ColumnOptions;
import io.segfit.analysis.batch.KeyColumns;
import io.segfit.analysis.columns.ColumnCurves;
import io.segfit.analysis.columns.Job;
import io.segfit.analysis.data.InputCurve;
import io.segfit.analysis.monitor.Alarm;
import io.segfit.analysis.monitor.MonitorOptions;
import io.segfit.analysis.monitor.Monitors;
import io.segfit.analysis.option.UsageException;
import io.segfit.analysis.schema.Schema;
import io.segfit.cli.write.RowView;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Python's {@code Monitor}, for one caller at a time. */
public final class Watch {
    /** A monitor takes microseconds for a point, so columns of up to so many bytes are brief work. */
    private static final int BRIEF_BYTES = 1 << 16;

    private final Monitor pattern;
    private volatile Monitors monitors;

    /** With the call's settings, and what {@link #state} gave, if anything. */
    public Watch(Call call, byte[] state) throws IOException {
        pattern = MonitorOptions.monitor(call.arguments);
        monitors = restored(state);
    }

    public byte[] state() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        monitors.write(bytes);
        return bytes.toByteArray();
    }

    /** Takes the call's columns. Long work is done on a copy, so that cancelling it loses no alarm. */
    public Job<Answer<Alarm>> add(Call call, int width, String types, ByteBuffer... buffers) {
        boolean brief = Stream.of(buffers).allMatch(buffer -> buffer.capacity() <= BRIEF_BYTES);
        return new Job<>(brief, () -> {
            // A piece may happen to lie at midnight, and must still be of the same kind as the rest.
            ColumnCurves curves = call.curves(width, types, buffers, false);
            List<InputCurve> pieces = new ArrayList<>(curves);
            pieces.forEach(piece -> UsageException.require(
                    piece.problem() == null, "a series has too many points for one call; add them in parts"));
            Monitors next = brief ? monitors : restored(state());
            List<Alarm> alarms = new ArrayList<>();
            Map<String, List<String>> keys = new HashMap<>();
            for (InputCurve piece : pieces) {
                keys.put(piece.id(), piece.provenance().keys());
                next.add(piece, alarms::add);
                Job.throwIfCancelled();
            }
            monitors = next;
            Schema<Alarm> schema = KeyColumns.add(
                    Alarm.schema(),
                    ColumnOptions.keys(call.arguments),
                    alarm -> keys.getOrDefault(alarm.id(), List.of()));
            return new Answer<>(new RowView<>(schema, schema.csvColumns()), alarms, curves.axis(), 1, false);
        });
    }

    private Monitors restored(byte[] state) throws IOException {
        Monitors restored = new Monitors(pattern);
        if (state.length > 0) {
            restored.read(new ByteArrayInputStream(state), "the stored monitor");
        }
        return restored;
    }
}
