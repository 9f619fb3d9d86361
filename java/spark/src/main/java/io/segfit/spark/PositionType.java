package io.segfit.spark;

import io.segfit.analysis.data.Axis;
import java.time.LocalDateTime;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;

/** The type that the positions along a curve have in Spark. Dates count days from 1970, and times seconds. */
enum PositionType {
    NUMBER(Axis.NUMBER, DataTypes.DoubleType),
    DATE(Axis.DATE, DataTypes.DateType),
    /** Dates, with positions that may fall between them. */
    TIME_OF_DATE(Axis.DATE, DataTypes.TimestampNTZType),
    LOCAL_TIME(Axis.DATE_TIME, DataTypes.TimestampNTZType),
    INSTANT(Axis.INSTANT, DataTypes.TimestampType);

    /** Spark's own formats stop at milliseconds. */
    static final String LOCAL_TIME_FORMAT = "yyyy-MM-dd'T'HH:mm:ss.SSSSSS";

    static final String INSTANT_FORMAT = LOCAL_TIME_FORMAT + "XXX";

    private static final LocalDateTime EPOCH = LocalDateTime.of(1970, 1, 1, 0, 0);

    private final Axis axis;

    @SuppressWarnings("ImmutableEnumChecker")
    private final DataType type;

    PositionType(Axis axis, DataType type) {
        this.axis = axis;
        this.type = type;
    }

    static PositionType of(DataType type) {
        return Stream.of(DATE, LOCAL_TIME, INSTANT)
                .filter(kind -> kind.type.equals(type))
                .findFirst()
                .orElse(NUMBER);
    }

    Axis axis() {
        return axis;
    }

    DataType type() {
        return type;
    }

    Column toNumber(Column cell) {
        Column number =
                switch (this) {
                    case NUMBER -> cell;
                    case DATE, TIME_OF_DATE -> functions.unix_date(cell);
                    // timestamp_diff would pass through the session's time zone.
                    case LOCAL_TIME -> cell.minus(functions.lit(EPOCH)).cast(DataTypes.createDecimalType(20, 6));
                    case INSTANT -> functions.unix_micros(cell).divide(1e6);
                };
        return number.cast(DataTypes.DoubleType);
    }

    /** As Spark holds it in a row. */
    Object position(double value) {
        return switch (this) {
            case NUMBER -> (Object) value;
            case DATE -> (Object) (int) Math.floor(value);
            case TIME_OF_DATE -> (Object) microseconds(value * Axis.SECONDS_IN_A_DAY);
            case LOCAL_TIME, INSTANT -> (Object) microseconds(value);
        };
    }

    private static long microseconds(double seconds) {
        double whole = Math.floor(seconds);
        return ((long) whole) * 1_000_000 + Math.round((seconds - whole) * 1e6);
    }
}
