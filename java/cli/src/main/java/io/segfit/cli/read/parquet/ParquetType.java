package io.segfit.cli.read.parquet;

import io.segfit.analysis.data.Axis;
import io.segfit.cli.read.table.Cell;
import io.segfit.cli.read.table.Ticks;
import io.segfit.internal.curve.FloatDigits;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import java.util.Objects;
import java.util.UUID;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.Type;
import org.jspecify.annotations.Nullable;

/** What the stored values of a Parquet column mean. */
final class ParquetType {
    private static final int JULIAN_DAY_OF_1970 = 2_440_588;
    private static final int LONGEST_DECIMAL = 64;

    final Type stored;
    /** Of each value; 0 if they differ or are single bits. */
    final int bytes;

    final Axis axis;
    private final boolean decimal;
    private final boolean unsigned;
    private final boolean half;
    private final boolean interval;
    private final boolean uuid;
    private final @Nullable Ticks ticks;
    private final int scale;

    /** A run of values. A whole number has a text too if it is too large for a double, since it may be an id. */
    record Values(double[] numbers, @Nullable String[] texts) {
        Values(int size) {
            this(new double[size], new String[size]);
        }
    }

    /** The times that whole numbers are {@code said} to stand for count where Parquet's own types are silent. */
    ParquetType(SchemaElement element, @Nullable Ticks said) {
        stored = element.getType();
        bytes = switch (stored) {
            case INT32, FLOAT -> 4;
            case INT64, DOUBLE -> 8;
            case INT96 -> 12;
            case FIXED_LEN_BYTE_ARRAY -> element.getType_length();
            case BOOLEAN, BYTE_ARRAY -> 0;
        };
        LogicalType logical = element.isSetLogicalType() ? element.getLogicalType() : new LogicalType();
        String legacy = String.valueOf(element.getConverted_type());
        decimal = element.getConverted_type() == ConvertedType.DECIMAL || logical.isSetDECIMAL();
        scale = logical.isSetDECIMAL() ? logical.getDECIMAL().getScale() : element.getScale();
        unsigned = legacy.startsWith("UINT")
                || (logical.isSetINTEGER() && !logical.getINTEGER().isIsSigned());
        half = logical.isSetFLOAT16();
        uuid = logical.isSetUUID();
        interval = legacy.equals("INTERVAL");
        if (Math.abs(scale) > 2 * LONGEST_DECIMAL) {
            throw new IllegalArgumentException("scale");
        }
        if (logical.isSetTIMESTAMP()) {
            ticks = Ticks.of(
                    logical.getTIMESTAMP().isIsAdjustedToUTC() ? Axis.INSTANT : Axis.DATE_TIME,
                    name(logical.getTIMESTAMP().getUnit()));
        } else if (logical.isSetTIME()) {
            ticks = Ticks.of(Axis.TIME_OF_DAY, name(logical.getTIME().getUnit()));
        } else if (legacy.startsWith("TIME")) {
            ticks = Ticks.of(
                    legacy.startsWith("TIMESTAMP") ? Axis.INSTANT : Axis.TIME_OF_DAY,
                    legacy.endsWith("MILLIS") ? "ms" : "us");
        } else {
            ticks = legacy.equals("DATE") || logical.isSetDATE()
                    ? Ticks.ofDates("D")
                    : stored == Type.INT64 ? said : null;
        }
        axis = ticks != null
                ? ticks.axis()
                : stored == Type.INT96 ? Axis.INSTANT : interval ? Axis.TIME_OF_DAY : Axis.NUMBER;
    }

    boolean isText() {
        return !decimal && !half && !interval && (stored == Type.BYTE_ARRAY || stored == Type.FIXED_LEN_BYTE_ARRAY);
    }

    boolean hasTexts() {
        return isText() || (decimal ? scale == 0 : stored == Type.INT64 && ticks == null);
    }

    /** Reads one value that is stored plainly, and is not a float or a flag. */
    void readPlain(ByteBuffer page, Values into, int at) {
        switch (stored) {
            case INT32 -> setWhole(page.getInt(), into, at);
            case INT64 -> setWhole(page.getLong(), into, at);
            case INT96 ->
                into.numbers[at] = (double) page.getLong() / 1e9
                        + (double) (page.getInt() - JULIAN_DAY_OF_1970) * Axis.SECONDS_IN_A_DAY;
            default -> setBytes(take(page, stored == Type.BYTE_ARRAY ? page.getInt() : bytes), into, at);
        }
    }

    void setWhole(long raw, Values into, int at) {
        long value = stored != Type.INT32 ? raw : unsigned ? raw & 0xffff_ffffL : (int) raw;
        into.numbers[at] = ticks != null
                ? ticks.value(value)
                : decimal
                        ? BigDecimal.valueOf(value, scale).doubleValue()
                        : unsigned && value < 0 ? (double) value + 0x1p64 : (double) value;
        if (hasTexts()) {
            into.texts[at] = Cell.ofLarge(value, unsigned);
        }
    }

    void setBytes(byte[] value, Values into, int at) {
        if (decimal) {
            BigDecimal number = value.length > LONGEST_DECIMAL ? null : new BigDecimal(new BigInteger(value), scale);
            into.numbers[at] = number == null ? Cell.BAD : number.doubleValue();
            if (hasTexts()) {
                into.texts[at] = Objects.toString(number, null);
            }
        } else if (half) {
            into.numbers[at] = FloatDigits.widenHalf((short) (value[1] << Byte.SIZE | (value[0] & 0xff)));
        } else if (interval) {
            // Months, days and milliseconds, of which a month has no one length.
            ByteBuffer parts = ByteBuffer.wrap(value).order(ByteOrder.LITTLE_ENDIAN);
            into.numbers[at] = parts.getInt() != 0
                    ? Cell.BAD
                    : (double) parts.getInt() * Axis.SECONDS_IN_A_DAY + parts.getInt() / 1e3;
        } else if (stored == Type.BYTE_ARRAY) {
            into.texts[at] = Cell.decode(value, 0, value.length);
        } else {
            ByteBuffer words = ByteBuffer.wrap(value);
            into.texts[at] = uuid
                    ? new UUID(words.getLong(), words.getLong()).toString()
                    : "0x" + HexFormat.of().formatHex(value);
        }
    }

    static byte[] take(ByteBuffer page, int length) {
        byte[] value = new byte[Math.min(length, page.remaining() + 1)];
        page.get(value);
        return value;
    }

    private static String name(TimeUnit unit) {
        return unit.isSetMILLIS() ? "ms" : unit.isSetMICROS() ? "us" : "ns";
    }
}
