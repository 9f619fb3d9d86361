package io.segfit.internal.store;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Reads what a {@link ByteWriter} wrote. Whatever is wrong with the bytes ends in an {@link IllegalArgumentException},
 * and no length is believed that the bytes at hand do not bear out.
 */
public final class ByteReader {
    private static final int HEADER = Integer.BYTES + 2;
    private static final String DAMAGED = "the stored bytes are damaged: ";

    private final ByteBuffer bytes;
    private final Kind kind;
    private final int version;

    private ByteReader(byte[] stored) {
        bytes = ByteBuffer.wrap(stored);
        if (stored.length < Integer.BYTES || bytes.getInt() != ByteWriter.MAGIC) {
            throw new IllegalArgumentException("these bytes are not a value that segfit stored");
        }
        int end = stored.length - Integer.BYTES;
        require(end >= HEADER && bytes.getInt(end) == ByteWriter.checksum(stored, end), "their checksum is wrong");
        kind = kindWith(Byte.toUnsignedInt(bytes.limit(end).get()));
        version = Byte.toUnsignedInt(bytes.get());
        require(version > 0, "they have no version");
        if (version > kind.version) {
            throw new IllegalArgumentException("this " + kind + " was stored by a later segfit: it has version "
                    + version + " of the format, and this segfit reads up to version " + kind.version);
        }
    }

    public static Kind kindOf(byte[] stored) {
        return new ByteReader(stored).kind;
    }

    /** Checks the frame, and has the fields read to their end. */
    public static <T> T read(byte[] stored, Kind kind, Function<ByteReader, T> fields) {
        ByteReader reader = new ByteReader(stored);
        if (reader.kind != kind) {
            throw new IllegalArgumentException("these bytes hold a " + reader.kind + ", not a " + kind);
        }
        try {
            T value = fields.apply(reader);
            require(!reader.bytes.hasRemaining(), "they go on past the value's end");
            return value;
        } catch (IllegalArgumentException e) {
            // A value's own checks do not know where its fields came from.
            throw String.valueOf(e.getMessage()).startsWith(DAMAGED)
                    ? e
                    : new IllegalArgumentException(DAMAGED + e.getMessage(), e);
        }
    }

    /** For what must hold between the fields. */
    public static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalArgumentException(DAMAGED + otherwise);
        }
    }

    /** The version that was written, for a kind that has had several. */
    public int version() {
        return version;
    }

    public boolean flag() {
        return below(2) == 1;
    }

    public <E extends Enum<E>> E choice(Class<E> type) {
        E[] constants = type.getEnumConstants();
        return constants[below(constants.length)];
    }

    /** From 0 up to a limit. */
    public long count(long most) {
        long count = next(Long.BYTES).getLong();
        require(count >= 0 && count <= most, "a count is out of range");
        return count;
    }

    /** A count that fits an int. */
    public int size() {
        return (int) count(Integer.MAX_VALUE);
    }

    public int[] counts() {
        return list(this::size).stream().mapToInt(Integer::intValue).toArray();
    }

    public String text() {
        byte[] encoded = new byte[length(1)];
        bytes.get(encoded);
        return new String(encoded, StandardCharsets.UTF_8);
    }

    /** It grows only as its items are read. */
    public <T> List<T> list(Supplier<T> fields) {
        List<T> items = new ArrayList<>();
        for (int left = length(1); left > 0; left--) {
            items.add(fields.get());
        }
        return List.copyOf(items);
    }

    public double number() {
        return next(Double.BYTES).getDouble();
    }

    public double[] numbers() {
        double[] values = new double[length(Double.BYTES)];
        for (int i = 0; i < values.length; i++) {
            values[i] = bytes.getDouble();
        }
        return values;
    }

    /** Fills an array, whose length the stored one must have. */
    public void numbersInto(double[] values) {
        double[] stored = numbers();
        require(stored.length == values.length, "a list has the wrong length");
        System.arraycopy(stored, 0, values, 0, values.length);
    }

    public void singlesInto(float[] values) {
        require(next(Integer.BYTES).getInt() == values.length, "a list has the wrong length");
        for (int i = 0; i < values.length; i++) {
            values[i] = next(Float.BYTES).getFloat();
        }
    }

    /** Of a list whose items take at least so many bytes each. */
    private int length(int itemBytes) {
        long length = Integer.toUnsignedLong(next(Integer.BYTES).getInt());
        next(length * itemBytes);
        return (int) length;
    }

    private int below(int limit) {
        int value = Byte.toUnsignedInt(next(1).get());
        require(value < limit, "a choice is out of range");
        return value;
    }

    private ByteBuffer next(long needed) {
        require(needed <= bytes.remaining(), "they end too early");
        return bytes;
    }

    private static Kind kindWith(int code) {
        for (Kind kind : Kind.values()) {
            if (kind.code == code) {
                return kind;
            }
        }
        throw new IllegalArgumentException("these bytes hold a kind of value that only a later segfit can read");
    }
}
