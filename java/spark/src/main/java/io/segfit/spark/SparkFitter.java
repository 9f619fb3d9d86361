package io.segfit.spark;

import io.segfit.Model;
import java.util.HashMap;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;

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
 * <p>The options are those of {@code segfit fit} without their dashes: the {@linkplain Model#parse model's}, with
 * {@code auto} allowed as the segments; the columns {@code x}, {@code y}, {@code by}, {@code weights}, {@code se},
 * {@code order} and {@code covariates}; those for intervals and tests; flags such as {@code no-checks}, with the value
 * {@code true}; {@code time-limit}; and {@code engine}, which here is {@code native} by
 * default, because nobody would see an executor fall back.
 */
public final class SparkFitter {
    private final Map<String, String> options;

    private SparkFitter(Map<String, String> options) {
        this.options = Map.copyOf(options);
    }

    /** Fits the given model. */
    public static SparkFitter of(Model model) {
        return new SparkFitter(model.options());
    }

    /** Fits as the options say. They are checked by {@link #fit}. */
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
        return plan(curves.schema()).fit(curves);
    }

    Plan plan(StructType input) {
        return new Plan(options, layout(input));
    }

    InputColumns layout(StructType input) {
        return new InputColumns(Plan.OPTIONS.parse(options, ""), input);
    }
}
