package io.segfit.spark;

import io.segfit.Model;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * Turns a DataFrame of curves into a DataFrame of fits. Immutable.
 *
 * <pre>{@code
 * Dataset<Row> fits = SparkFitter.of(Model.of("LQL")).withOption("by", "tire").fit(points);
 * }</pre>
 *
 * <p>The input has a row for each point, or a row for each curve with its values in arrays. The result has a row for
 * each curve, with the fields of {@code segfit fit --format json}. A curve that cannot be fitted gets a status and a
 * message, and the rest go on.
 *
 * <p>The options are those of the command line without their dashes, and a flag such as {@code no-checks} has the value
 * {@code true}. The {@code engine} is {@code native} by default, because nobody would see an executor fall back.
 * With {@code table} set to {@code segments} or {@code summary}, the result is that table instead.
 */
public final class SparkFitter {
    private final Map<String, String> options;

    private SparkFitter(Map<String, String> options) {
        SparkVersion.requireSupported();
        this.options = Map.copyOf(options);
    }

    /** Fits the given model. */
    public static SparkFitter of(Model model) {
        return new SparkFitter(model.options());
    }

    /** Fits as the options say. They are checked when they are used. */
    public static SparkFitter parse(Map<String, String> options) {
        return new SparkFitter(options);
    }

    /** Returns a copy with one option set. */
    public SparkFitter withOption(String name, String value) {
        Map<String, String> changed = new HashMap<>(options);
        changed.put(name, value);
        return new SparkFitter(changed);
    }

    /**
     * Describes the fits; like any transformation, it runs nothing yet.
     *
     * @throws IllegalArgumentException if the options do not go together, or with the columns
     */
    public Dataset<Row> fit(Dataset<Row> curves) {
        return run(AnalysisKind.FIT, curves);
    }

    /**
     * Like {@link #fit}, but finds how many change points each curve has. The options and the fields are those of
     * {@code segfit detect}.
     *
     * @since 0.2
     */
    public Dataset<Row> detect(Dataset<Row> curves) {
        return run(AnalysisKind.DETECT, curves);
    }

    /**
     * Like {@link #fit}, but gives one row for all the series together, with the options and the fields of
     * {@code segfit panel}. One task does the work, and must have room for all the series.
     *
     * @since 0.2
     */
    public Dataset<Row> panel(Dataset<Row> series) {
        return run(AnalysisKind.PANEL, series);
    }

    /**
     * Watches the series in a stream of points, and gives a row for each alarm, with the options and the fields of
     * {@code segfit monitor}. The monitors live in Spark's state store, so a query goes on from its checkpoint. Write it
     * in append mode. A DataFrame that is no stream is watched from its first point to its last.
     *
     * @since 0.2
     */
    public Dataset<Row> monitor(Dataset<Row> points) {
        return Monitoring.run(options, points);
    }

    private Dataset<Row> run(AnalysisKind command, Dataset<Row> curves) {
        Table table = Objects.requireNonNullElse(
                command.options().parse(options, "").find(AnalysisKind.TABLE), Table.RECORDS);
        Plan plan = Plan.of(command, options, curves.schema(), false, Set.of(table));
        return new Tables(plan).select(table, plan.run(curves));
    }
}
