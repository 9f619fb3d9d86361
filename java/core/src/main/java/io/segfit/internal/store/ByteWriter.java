package io.segfit.internal.store;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.CRC32;

/**
 * Writes a value's byte form: the letters {@code SGFT}, a byte each for its kind and version, its fields, and the CRC-32
 * of all that. Numbers are big-endian. This frame is the same in every version.
 */
public final class ByteWriter {
    static final int MAGIC = 0x53474654;
    private static final int LARGEST_ARRAY = Integer.MAX_VALUE - 8;

    private ByteBuffer bytes = ByteBuffer.allocate(256);

    public ByteWriter(Kind kind) {
        bytes.putInt(MAGIC).put((byte) kind.code).put((byte) kind.version);
    }

    public ByteWriter flag(boolean value) {
        room(1).put((byte) (value ? 1 : 0));
        return this;
    }

    /** By its ordinal, so a stored enum may gain constants only at its end. */
    @SuppressWarnings("EnumOrdinal")
    public ByteWriter choice(Enum<?> value) {
        room(1).put((byte) value.ordinal());
        return this;
    }

    public ByteWriter count(long value) {
        room(Long.BYTES).putLong(value);
        return this;
    }

    /** All NaNs are written alike, so that equal values have equal bytes. */
    public ByteWriter number(double value) {
        room(Double.BYTES).putLong(Double.doubleToLongBits(value));
        return this;
    }

    public ByteWriter numbers(double[] values) {
        room(Integer.BYTES).putInt(values.length);
        for (double value : values) {
            number(value);
        }
        return this;
    }

    public ByteWriter counts(int[] values) {
        return list(Arrays.stream(values).boxed().toList(), value -> count(value));
    }

    /** As a list of the bytes of its UTF-8. */
    public ByteWriter text(String value) {
        byte[] encoded = value.getBytes(StandardCharsets.UTF_8);
        room(Integer.BYTES).putInt(encoded.length);
        room(encoded.length).put(encoded);
        return this;
    }

    /** Each item must write at least a byte. */
    public <T> ByteWriter list(List<T> items, Consumer<T> fields) {
        room(Integer.BYTES).putInt(items.size());
        items.forEach(fields);
        return this;
    }

    public ByteWriter singles(float[] values) {
        room(Integer.BYTES).putInt(values.length);
        for (float value : values) {
            room(Float.BYTES).putInt(Float.floatToIntBits(value));
        }
        return this;
    }

    public byte[] finish() {
        int checksum = checksum(bytes.array(), bytes.position());
        room(Integer.BYTES).putInt(checksum);
        return Arrays.copyOf(bytes.array(), bytes.position());
    }

    static int checksum(byte[] bytes, int length) {
        CRC32 crc = new CRC32();
        crc.update(bytes, 0, length);
        return (int) crc.getValue();
    }

    private ByteBuffer room(int needed) {
        if (bytes.remaining() < needed) {
            long least = (long) bytes.position() + needed;
            if (least > LARGEST_ARRAY) {
                throw new IllegalStateException("the value is too large to be stored: its bytes would exceed 2 GB");
            }
            bytes = ByteBuffer.allocate((int) Math.min(2 * least, LARGEST_ARRAY))
                    .put(bytes.flip());
        }
        return bytes;
    }
}
