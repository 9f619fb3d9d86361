package io.segfit.cli.read.parquet;

import io.segfit.analysis.data.Axis;
import io.segfit.cli.read.table.Cell;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.Type;
import org.jspecify.annotations.Nullable;

/** What the stored values of a Parquet column mean. */
final class ParquetType {
    private static final int JULIAN_DAY_OF_1970 = 2_440_588;
    private static final long EXACT_IN_A_DOUBLE = 1L << 53;
    private static final int LONGEST_DECIMAL = 64;

    final Type stored;
    /** Of each value; 0 if they differ or are single bits. */
    final int bytes;

    final Axis axis;
    private final boolean decimal;
    private final boolean unsigned;
    private final double divisor;
    private final int scale;

    /** A run of values. A whole number has a text too if it is too large for a double, since it may be an id. */
    record Values(double[] numbers, @Nullable String[] texts) {
        Values(int size) {
            this(new double[size], new String[size]);
        }
    }

    ParquetType(SchemaElement element) {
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
        unsigned = legacy.startsWith("UINT");
        if (Math.abs(scale) > 2 * LONGEST_DECIMAL) {
            throw new IllegalArgumentException("scale");
        }
        if (logical.isSetTIMESTAMP()) {
            axis = logical.getTIMESTAMP().isIsAdjustedToUTC() ? Axis.INSTANT : Axis.DATE_TIME;
            divisor = inASecond(logical.getTIMESTAMP().getUnit());
        } else if (logical.isSetTIME()) {
            axis = Axis.TIME_OF_DAY;
            divisor = inASecond(logical.getTIME().getUnit());
        } else {
            axis = stored == Type.INT96 || legacy.startsWith("TIMESTAMP")
                    ? Axis.INSTANT
                    : legacy.startsWith("TIME")
                            ? Axis.TIME_OF_DAY
                            : legacy.equals("DATE") || logical.isSetDATE() ? Axis.DATE : Axis.NUMBER;
            divisor = legacy.endsWith("MILLIS") ? 1e3 : legacy.endsWith("MICROS") ? 1e6 : 1;
        }
    }

    boolean isText() {
        return !decimal && (stored == Type.BYTE_ARRAY || stored == Type.FIXED_LEN_BYTE_ARRAY);
    }

    boolean hasTexts() {
        return isText() || (stored == Type.INT64 && axis == Axis.NUMBER && !decimal);
    }

    /** Reads one value as it is stored plainly. */
    void readPlain(ByteBuffer page, Values into, int at) {
        switch (stored) {
            case INT32 -> setWhole(page.getInt(), into, at);
            case INT64 -> setWhole(page.getLong(), into, at);
            case FLOAT -> into.numbers[at] = page.getFloat();
            case DOUBLE -> into.numbers[at] = page.getDouble();
            case INT96 ->
                into.numbers[at] = (double) page.getLong() / 1e9
                        + (double) (page.getInt() - JULIAN_DAY_OF_1970) * Axis.SECONDS_IN_A_DAY;
            default -> setBytes(take(page, stored == Type.BYTE_ARRAY ? page.getInt() : bytes), into, at);
        }
    }

    void setWhole(long raw, Values into, int at) {
        long value = stored != Type.INT32 ? raw : unsigned ? raw & 0xffff_ffffL : (int) raw;
        boolean wraps = unsigned && value < 0;
        into.numbers[at] = decimal
                ? BigDecimal.valueOf(value, scale).doubleValue()
                : wraps ? (double) value + 0x1p64 : (double) value / divisor;
        if (hasTexts()) {
            into.texts[at] = wraps
                    ? Long.toUnsignedString(value)
                    : value > EXACT_IN_A_DOUBLE || value < -EXACT_IN_A_DOUBLE ? Long.toString(value) : null;
        }
    }

    void setBytes(byte[] value, Values into, int at) {
        if (decimal) {
            into.numbers[at] = value.length > LONGEST_DECIMAL
                    ? Cell.BAD
                    : new BigDecimal(new BigInteger(value), scale).doubleValue();
        } else {
            into.texts[at] = stored == Type.BYTE_ARRAY
                    ? new String(value, StandardCharsets.UTF_8)
                    : "0x" + HexFormat.of().formatHex(value);
        }
    }

    static byte[] take(ByteBuffer page, int length) {
        byte[] value = new byte[Math.min(length, page.remaining() + 1)];
        page.get(value);
        return value;
    }

    private static double inASecond(TimeUnit unit) {
        return unit.isSetMILLIS() ? 1e3 : unit.isSetMICROS() ? 1e6 : 1e9;
    }
}
