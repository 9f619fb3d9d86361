package io.segfit.spark;

import io.segfit.analysis.data.Axis;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;

/**
 * The type that the positions along a curve have in Spark. Dates count days from 1970, and times seconds.
 *
 * <p>Which Java class a row must use for a date or an instant depends on the session's settings. Positions therefore
 * leave the executors in a type that has only one, and are then cast.
 */
enum PositionType {
    NUMBER(Axis.NUMBER, DataTypes.DoubleType, DataTypes.DoubleType),
    DATE(Axis.DATE, DataTypes.TimestampNTZType, DataTypes.DateType),
    /** Dates, with positions that may fall between them. */
    TIME_OF_DATE(Axis.DATE, DataTypes.TimestampNTZType, DataTypes.TimestampNTZType),
    LOCAL_TIME(Axis.DATE_TIME, DataTypes.TimestampNTZType, DataTypes.TimestampNTZType),
    INSTANT(Axis.INSTANT, DataTypes.createDecimalType(20, 6), DataTypes.TimestampType);

    /** Spark's own formats stop at milliseconds. */
    static final String LOCAL_TIME_FORMAT = "yyyy-MM-dd'T'HH:mm:ss.SSSSSS";

    static final String INSTANT_FORMAT = LOCAL_TIME_FORMAT + "XXX";

    private static final LocalDateTime EPOCH = LocalDateTime.of(1970, 1, 1, 0, 0);

    private final Axis axis;

    @SuppressWarnings("ImmutableEnumChecker")
    private final DataType emittedType;

    @SuppressWarnings("ImmutableEnumChecker")
    private final DataType shownType;

    PositionType(Axis axis, DataType emittedType, DataType shownType) {
        this.axis = axis;
        this.emittedType = emittedType;
        this.shownType = shownType;
    }

    static PositionType of(DataType type) {
        return Stream.of(DATE, LOCAL_TIME, INSTANT)
                .filter(kind -> kind.shownType.equals(type))
                .findFirst()
                .orElse(NUMBER);
    }

    Axis axis() {
        return axis;
    }

    DataType emittedType() {
        return emittedType;
    }

    DataType shownType() {
        return shownType;
    }

    Column toNumber(Column cell) {
        Column number =
                switch (this) {
                    case NUMBER -> cell;
                    case DATE, TIME_OF_DATE -> functions.unix_date(cell);
                    // timestamp_diff would pass through the session's time zone.
                    case LOCAL_TIME -> cell.minus(functions.lit(EPOCH)).cast(INSTANT.emittedType);
                    case INSTANT -> functions.unix_micros(cell).divide(1e6);
                };
        return number.cast(DataTypes.DoubleType);
    }

    /** In the emitted type. */
    Object position(double value) {
        return switch (this) {
            case NUMBER -> value;
            case DATE, TIME_OF_DATE -> LOCAL_TIME.position(value * Axis.SECONDS_IN_A_DAY);
            case LOCAL_TIME -> EPOCH.plus(microseconds(value), ChronoUnit.MICROS);
            case INSTANT -> BigDecimal.valueOf(microseconds(value), 6);
        };
    }

    private static long microseconds(double seconds) {
        double whole = Math.floor(seconds);
        return ((long) whole) * 1_000_000 + Math.round((seconds - whole) * 1e6);
    }
}
