package io.segfit.cli.read.npy;

import io.segfit.Curve;
import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.Text;
import io.segfit.cli.console.FileException;
import io.segfit.cli.read.source.Content;
import io.segfit.cli.read.source.InputLimits;
import io.segfit.cli.read.source.InputSource;
import io.segfit.cli.read.table.Cell;
import io.segfit.cli.read.table.ColumnBlock;
import io.segfit.cli.read.table.ColumnBlock.Cells;
import io.segfit.cli.read.table.ColumnarReader;
import io.segfit.cli.read.table.ReadOptions.Shape;
import io.segfit.cli.read.table.TableReader;
import io.segfit.cli.read.table.Ticks;
import io.segfit.internal.curve.FloatDigits;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An .npy file of numbers. With one or two dimensions it is a table whose columns have no names, and with three it
 * holds such a table for each curve. An array of records has its fields as columns.
 */
public final class NumpyArray extends ColumnarReader {
    private static final int LONGEST_HEADER = 1 << 20;
    private static final String STRING = "(?:'(?:[^'\\\\]|\\\\.)*+'|\"(?:[^\"\\\\]|\\\\.)*+\")";

    /** A name, perhaps after a title; a type; and perhaps the length of a list. */
    private static final Pattern FIELD =
            Pattern.compile("\\((?:\\(" + STRING + ", )?(" + STRING + ")\\)?, '([^']*)'(?:, \\((\\d{1,7}),\\))?\\)");

    private static final Pattern ESCAPE = Pattern.compile("\\\\(?:x(\\p{XDigit}{2})|u(\\p{XDigit}{4})|(.))");
    private static final Pattern TYPE =
            Pattern.compile("([<>|=])(?:(f[248]|[iu][1248]|b1)|([USV])(\\d{1,5})|([Mm])8\\[(\\d{0,9})(\\w+)])");

    /** Null for a column. */
    private final @Nullable Shape shape;

    private long[] sizes = {};
    private final List<String> names = new ArrayList<>();
    private final List<Field> fields = new ArrayList<>();
    private long dataStart;
    private long rows;
    private long done;
    private boolean byColumns;
    private int itemBytes;
    private int items;

    /** The length of the lists in a row, or 0 if it has plain cells. */
    private int points;

    private ByteBuffer buffer = ByteBuffer.allocate(0);

    /** A type, at a place in a record. It holds a list if it has a {@code length}. */
    private record Field(
            char kind,
            int bytes,
            ByteOrder order,
            int offset,
            int length,
            @Nullable Ticks ticks) {
        Axis axis() {
            return ticks != null ? ticks.axis() : Axis.NUMBER;
        }

        boolean isText() {
            return kind == 'U' || kind == 'S';
        }

        double number(ByteBuffer data, int at) {
            if (kind == 'f') {
                return bytes == Double.BYTES
                        ? data.getDouble(at)
                        : bytes == Float.BYTES
                                ? FloatDigits.widen(data.getFloat(at))
                                : FloatDigits.widenHalf(data.getShort(at));
            }
            long whole =
                    switch (bytes) {
                        case 1 -> data.get(at);
                        case 2 -> data.getShort(at);
                        case 4 -> data.getInt(at);
                        default -> data.getLong(at);
                    };
            if (ticks != null) {
                return ticks.value(whole);
            }
            return kind == 'u' && whole < 0 ? (double) whole + Math.scalb(1.0, Byte.SIZE * bytes) : (double) whole;
        }

        String text(ByteBuffer data, int at) {
            byte[] stored = new byte[bytes];
            data.get(at, stored);
            String wide = order == ByteOrder.BIG_ENDIAN ? "UTF-32BE" : "UTF-32LE";
            return Cell.strip(kind == 'U' ? new String(stored, Charset.forName(wide)) : Cell.decode(stored, 0, bytes));
        }
    }

    private NumpyArray(InputSource source, FileChannel file, @Nullable Shape shape) {
        super(source, file, "NumPy");
        this.shape = shape;
    }

    public static TableReader open(InputSource source, Content content, Shape shape) throws IOException {
        return new NumpyArray(source, content.seekable(), shape).opened();
    }

    /** For an array that is a column of a table, with a list in each row if it has two dimensions. */
    static NumpyArray column(InputSource source) throws IOException {
        NumpyArray array = new NumpyArray(source, new Content(source, false).seekable(), null);
        array.described();
        return array;
    }

    long[] sizes() {
        return sizes;
    }

    boolean hasRecords() {
        return !names.get(0).isEmpty();
    }

    @Override
    protected void start() throws IOException {
        ByteBuffer lead = bytes(file, 0, 12);
        boolean small = lead.get(6) == 1;
        int length = small ? Short.toUnsignedInt(lead.getShort(8)) : Math.min(lead.getInt(8), LONGEST_HEADER);
        dataStart = (small ? 10L : 12L) + length;
        String header = new String(
                bytes(file, dataStart - length, length).array(),
                lead.get(6) < 3 ? StandardCharsets.ISO_8859_1 : StandardCharsets.UTF_8);
        byColumns = entry(header, "fortran_order", "True|False").equals("True");
        sizes = Arrays.stream(entry(header, "shape", "\\([\\dL, ]*\\)").split("\\D+"))
                .filter(size -> !size.isEmpty())
                .mapToLong(Long::parseLong)
                .toArray();
        String types = entry(header, "descr", "'[^']*'|\\[.*\\)]");
        boolean records = types.startsWith("[");
        if (sizes.length == 0 && shape == null) {
            return;
        }
        if (sizes.length == 0 || sizes.length > (records ? 1 : 3)) {
            throw new FileException(source + " has " + Text.count(sizes.length, "dimension") + ", and can be read with "
                    + (records ? "one" : "one, two or three"));
        }
        if (records) {
            describeRecords(types);
        } else {
            fields.add(field(types.substring(1, types.length() - 1), 0));
        }
        describeRows(records);
        if (Math.addExact(dataStart, Math.multiplyExact(rows, (long) items * itemBytes)) > file.size()) {
            throw new EOFException();
        }
    }

    private void describeRecords(String types) {
        if (!FIELD.matcher(types).replaceAll("").matches("[\\[\\], ]*")) {
            throw new FileException(source + " has records with matrices or records inside, which cannot be read");
        }
        for (Matcher each = FIELD.matcher(types); each.find(); ) {
            Field field = field(each.group(2), each.group(3) == null ? 0 : Integer.parseInt(each.group(3)));
            if (field.kind != 'V') {
                names.add(unquoted(each.group(1)));
                fields.add(field);
            }
        }
    }

    private void describeRows(boolean records) {
        boolean oneCurve = sizes.length == 1 && shape == Shape.ROWS && !records;
        boolean listed = !fields.get(0).isText()
                && (oneCurve || sizes.length == 3 || (sizes.length == 2 && (shape == Shape.ROWS || shape == null)));
        long columns = sizes.length == 3 || (sizes.length == 2 && !listed) ? sizes[sizes.length - 1] : 1;
        long length = listed ? sizes[oneCurve ? 0 : 1] : 1;
        if (columns > InputLimits.COLUMNS
                || length > Curve.MAX_POINTS
                || columns * length * itemBytes > InputLimits.PAGE_BYTES) {
            throw new FileException(
                    source + " has more than " + Text.count(InputLimits.COLUMNS, "column") + ", or rows of more than "
                            + Text.count(Curve.MAX_POINTS, "point") + " or " + (InputLimits.PAGE_BYTES >> 20) + " MB");
        }
        items = (int) (columns * length);
        points = listed ? (int) length : 0;
        rows = items * itemBytes == 0 ? 0 : oneCurve ? 1 : sizes[0];
        if (!records) {
            names.addAll(Collections.nCopies((int) columns, ""));
        }
    }

    private Field field(String type, int length) {
        Matcher parts = TYPE.matcher(type);
        boolean known = parts.matches() && (length == 0 || parts.group(3) == null);
        Ticks ticks = known && parts.group(5) != null ? ticks(parts) : null;
        if (!known || (ticks == null && parts.group(5) != null)) {
            throw new FileException(
                    source + " holds values of the type " + Text.quote(type) + ", which cannot be read; "
                            + (type.contains("O")
                                    ? "convert Python objects with astype(str) or astype(float)"
                                    : "save them as float64"));
        }
        char kind = type.charAt(1);
        int bytes = parts.group(4) != null
                ? Integer.parseInt(parts.group(4)) * (kind == 'U' ? 4 : 1)
                : type.charAt(2) - '0';
        ByteOrder order = type.charAt(0) == '>' ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        Field field = new Field(kind, bytes, order, itemBytes, length, ticks);
        itemBytes = Math.addExact(itemBytes, bytes * Math.max(1, length));
        return field;
    }

    /** A unit may be a multiple, such as 10ms. */
    private static @Nullable Ticks ticks(Matcher type) {
        Ticks unit =
                type.group(5).equals("M") ? Ticks.ofDates(type.group(7)) : Ticks.of(Axis.TIME_OF_DAY, type.group(7));
        long multiple = type.group(6).isEmpty() ? 1 : Long.parseLong(type.group(6));
        return unit == null ? null : new Ticks(unit.axis(), count -> unit.value(count * multiple));
    }

    /** From a string as Python prints it. */
    private static String unquoted(String quoted) {
        return ESCAPE.matcher(quoted.substring(1, quoted.length() - 1))
                .replaceAll(escape -> Matcher.quoteReplacement(
                        escape.group(3) != null
                                ? escape.group(3)
                                : Character.toString(
                                        Integer.parseInt(escape.group().substring(2), 16))));
    }

    private static String entry(String header, String key, String value) throws IOException {
        Matcher entry = Pattern.compile("'" + key + "': *(" + value + ")").matcher(header);
        if (!entry.find()) {
            throw new IOException("no " + key);
        }
        return entry.group(1);
    }

    @Override
    protected @Nullable ColumnBlock read() throws IOException {
        if (done == rows) {
            return null;
        }
        return read((int) Math.min(
                rows - done,
                Math.max(1, VALUES_IN_A_BLOCK * Double.BYTES / Math.max(items * itemBytes, Double.BYTES * items))));
    }

    ColumnBlock read(int size) throws IOException {
        int rowBytes = items * itemBytes;
        if (buffer.capacity() < size * rowBytes) {
            buffer = ByteBuffer.allocateDirect(size * rowBytes);
        }
        if (byColumns) {
            for (int item = 0; item < items; item++) {
                fill(
                        file,
                        dataStart + (item * rows + done) * itemBytes,
                        buffer.slice(item * size * itemBytes, size * itemBytes));
            }
        } else {
            fill(file, dataStart + done * rowBytes, buffer.slice(0, size * rowBytes));
        }
        Cells[] columns = new Cells[names.size()];
        Arrays.setAll(columns, c -> cells(c, size));
        done += size;
        return new ColumnBlock(names, List.of(), columns, size, (double) done / rows, done == rows);
    }

    private Cells cells(int column, int size) {
        Field field = fields.get(Math.min(column, fields.size() - 1));
        int width = items / Math.max(points, 1);
        int rowStep = itemBytes * (byColumns ? 1 : items);
        int pointStep = itemBytes * (byColumns ? size : width);
        int columnStep = itemBytes * (byColumns ? size * Math.max(points, 1) : 1);
        int start = field.offset + (width > 1 ? column * columnStep : 0);
        buffer.order(field.order);
        if (field.isText()) {
            String[] texts = new String[size];
            Arrays.setAll(texts, r -> field.text(buffer, start + r * rowStep));
            return new Cells(Axis.NUMBER, null, texts, null);
        }
        if (points == 0 && field.length == 0) {
            double[] numbers = numbers(field, start, rowStep, size);
            String[] large = null;
            for (int r = 0; field.bytes == Long.BYTES && (field.kind == 'i' || field.kind == 'u') && r < size; r++) {
                String digits = Cell.ofLarge(buffer.getLong(start + r * rowStep), field.kind == 'u');
                if (digits != null) {
                    large = large != null ? large : new String[size];
                    large[r] = digits;
                }
            }
            return new Cells(field.axis(), numbers, large, null);
        }
        double[][] lists = new double[size][];
        Arrays.setAll(
                lists,
                r -> numbers(
                        field,
                        start + r * rowStep,
                        points > 0 ? pointStep : field.bytes,
                        Math.max(points, field.length)));
        return new Cells(field.axis(), null, null, lists);
    }

    private double[] numbers(Field field, int start, int step, int count) {
        double[] numbers = new double[count];
        if (field.kind == 'f' && field.bytes == Double.BYTES && step == Double.BYTES) {
            buffer.slice(start, count * step)
                    .order(field.order)
                    .asDoubleBuffer()
                    .get(numbers);
        } else if (field.kind == 'f' && field.bytes == Float.BYTES) {
            for (int i = 0; i < count; i++) {
                numbers[i] = FloatDigits.widen(buffer.getFloat(start + i * step));
            }
        } else {
            for (int i = 0; i < count; i++) {
                numbers[i] = field.number(buffer, start + i * step);
            }
        }
        return numbers;
    }
}
