package io.segfit.internal.store;

import java.nio.ByteBuffer;
import java.util.function.Function;

/**
 * Reads what a {@link ByteWriter} wrote. Whatever is wrong with the bytes ends in an {@link IllegalArgumentException},
 * and no length is believed that the bytes at hand do not bear out.
 */
public final class ByteReader {
    private static final int HEADER = Integer.BYTES + 2;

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
        T value = fields.apply(reader);
        require(!reader.bytes.hasRemaining(), "they go on past the value's end");
        return value;
    }

    /** For what must hold between the fields. */
    public static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalArgumentException("the stored bytes are damaged: " + otherwise);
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

    public double number() {
        return next(Double.BYTES).getDouble();
    }

    public double[] numbers() {
        long length = Integer.toUnsignedLong(next(Integer.BYTES).getInt());
        next(length * Double.BYTES);
        double[] values = new double[(int) length];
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
