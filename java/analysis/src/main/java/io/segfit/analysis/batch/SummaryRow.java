package io.segfit.analysis.batch;

import static io.segfit.analysis.schema.Schema.Section.MEASURES;
import static io.segfit.analysis.schema.Type.Scalar.COUNT;
import static io.segfit.analysis.schema.Type.Scalar.NUMBER;
import static io.segfit.analysis.schema.Type.Scalar.TEXT;

import io.segfit.Quantity;
import io.segfit.Ranking.Unusual;
import io.segfit.Spread;
import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.schema.Schema;
import io.segfit.analysis.schema.Schema.Section;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A row of the summary, which is one table so that every format can hold it.
 *
 * @param axis what its values stand for
 * @param spread of the measure that it names, if it names one
 * @param mean of that measure, in the measure's own row
 */
public record SummaryRow(
        List<String> group,
        Kind kind,
        String name,
        @Nullable Long count,
        Axis axis,
        @Nullable Spread spread,
        @Nullable Quantity mean,
        @Nullable Unusual unusual) {
    private static final List<String> QUANTILES = List.of("min", "q05", "q25", "median", "q75", "q95", "max");
    private static final double[] SHARES = {0, 0.05, 0.25, 0.5, 0.75, 0.95, 1};

    /** What a row is about, in the order of a group's rows. */
    public enum Kind {
        CURVES,
        STATUS,
        VERDICT,
        BROKEN_LIMIT,
        WARNING,
        MEASURE,
        UNUSUAL
    }

    static SummaryRow counting(List<String> group, Kind kind, String name, long count) {
        return new SummaryRow(group, kind, name, count, Axis.NUMBER, null, null, null);
    }

    static Schema<SummaryRow> schema(List<String> keys) {
        Schema<SummaryRow> schema = new Schema<SummaryRow>()
                .add(MEASURES, "kind", TEXT, row -> Text.lowerCase(row.kind))
                .add(MEASURES, "name", TEXT, SummaryRow::name)
                .add(MEASURES, "count", COUNT, SummaryRow::count)
                .add(MEASURES, "mean", NUMBER, part(SummaryRow::mean, Quantity::estimate))
                .add(
                        MEASURES,
                        "mean_lower",
                        NUMBER,
                        part(SummaryRow::mean, q -> q.interval().lower()))
                .add(
                        MEASURES,
                        "mean_upper",
                        NUMBER,
                        part(SummaryRow::mean, q -> q.interval().upper()))
                .add(MEASURES, "sd", NUMBER, figure(Spread::deviation))
                .add(MEASURES, "sd_between", NUMBER, figure(Spread::deviationBetweenCurves))
                .add(MEASURES, "sd_fitting", NUMBER, figure(Spread::fittingDeviation))
                .add(MEASURES, "sd_robust", NUMBER, figure(Spread::robustDeviation));
        for (int q = 0; q < SHARES.length; q++) {
            double share = SHARES[q];
            Function<Spread, Object> quantile = spread -> spread.quantile(share);
            // An unusual value is shown beside the median.
            schema.add(
                    MEASURES,
                    QUANTILES.get(q),
                    NUMBER,
                    share == 0.5 ? part(SummaryRow::spread, quantile) : figure(quantile));
        }
        schema.add(MEASURES, "quantile_error", NUMBER, part(SummaryRow::spread, SummaryRow::quantileError))
                .add(MEASURES, "unit", TEXT, SummaryRow::unit)
                .add(MEASURES, "id", TEXT, part(SummaryRow::unusual, Unusual::id))
                .add(MEASURES, "value", NUMBER, part(SummaryRow::unusual, Unusual::value))
                .add(MEASURES, "score", NUMBER, part(SummaryRow::unusual, Unusual::score));
        return Keys.add(schema, Section.MAIN, keys, SummaryRow::group);
    }

    private @Nullable String unit() {
        return axis == Axis.NUMBER
                ? null
                : axis.unit() + (axis == Axis.TIME_OF_DAY ? " since midnight" : " since 1970");
    }

    private static double quantileError(Spread spread) {
        return Arrays.stream(SHARES).map(spread::quantileError).max().orElseThrow();
    }

    private static Function<SummaryRow, @Nullable Object> figure(Function<Spread, Object> figure) {
        return row -> row.kind == Kind.MEASURE && row.spread != null ? figure.apply(row.spread) : null;
    }

    private static <T> Function<SummaryRow, @Nullable Object> part(
            Function<SummaryRow, @Nullable T> whole, Function<T, Object> part) {
        return row -> {
            T held = whole.apply(row);
            return held == null ? null : part.apply(held);
        };
    }
}
