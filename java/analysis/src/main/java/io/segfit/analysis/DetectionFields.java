package io.segfit.analysis;

import static io.segfit.analysis.schema.FieldPath.EACH;
import static io.segfit.analysis.schema.Schema.Section.FURTHER;
import static io.segfit.analysis.schema.Schema.Section.LATER;
import static io.segfit.analysis.schema.Schema.Section.LATEST_MEASURES;
import static io.segfit.analysis.schema.Schema.Section.MAIN;
import static io.segfit.analysis.schema.Type.Scalar.COUNT;
import static io.segfit.analysis.schema.Type.Scalar.FLAG;
import static io.segfit.analysis.schema.Type.Scalar.NUMBER;
import static io.segfit.analysis.schema.Type.Scalar.POSITION;
import static io.segfit.analysis.schema.Type.Scalar.TEXT;

import io.segfit.AutoDetector;
import io.segfit.AutoDetector.Account;
import io.segfit.AutoDetector.Aspect;
import io.segfit.AutoDetector.Candidate;
import io.segfit.AutoDetector.Shape;
import io.segfit.BicDetector.Criterion;
import io.segfit.Change;
import io.segfit.DifferenceDetector.Bracket;
import io.segfit.DifferenceDetector.Evidence;
import io.segfit.DifferenceDetector.Trace;
import io.segfit.Family;
import io.segfit.Log;
import io.segfit.PartitionPosterior;
import io.segfit.PartitionPosterior.Point;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.schema.Schema;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The fields that a detection adds to its fit's. Curves differ in their number of pieces, so a cell of CSV may hold a list. */
public final class DetectionFields {
    private static final int P_STEPS = 100;
    private static final double P_DEVIATIONS = 6;

    private DetectionFields() {}

    /** The name of a shape that {@code auto} may choose. */
    public static String shape(Account account, int changes) {
        if (account.shape() == Shape.LEVELS) {
            return changes == 0 ? "constant" : "steps";
        }
        return changes == 0 ? "line" : Text.lowerCase(account.shape());
    }

    /** The name of its noise. */
    public static String noise(Account account) {
        return (account.correlated() ? "correlated" : "white") + (account.separateVariances() ? "_by_segment" : "");
    }

    /** What every method has. */
    static void addMain(FitFields fields, Arguments arguments, int highestPower, boolean hasPercentChanges) {
        Schema<CurveResult> schema = fields.schema
                .add("changes", COUNT, r -> r.changePoints().length)
                .columns(MAIN, "method", "segments", "exact", "changes", "breaks", "change_points")
                .columns(MAIN, "length", "unit", "log_likelihood", "bic")
                .column(MAIN, "variances", "pieces", EACH, "variance");
        for (int power = 0; power <= highestPower; power++) {
            schema.column(MAIN, "c" + power, "pieces", EACH, "coefficients", power);
        }
        if (arguments.has(DetectOptions.LOG)) {
            fields.addLog();
        }
        if (arguments.find(DetectOptions.LOG) == Log.Y) {
            if (!hasPercentChanges) {
                fields.piece.add("percent_change", NUMBER, s -> Double.NaN);
            }
            schema.add(MAIN, "percent_changes", NUMBER.list(), CurveResult::percentChanges);
        }
        if (arguments.get(DetectOptions.FAMILY) != Family.NORMAL) {
            fields.addFamily();
            fields.addDispersion();
        }
    }

    /** Of the changes that were chosen by direction or size. */
    static void addSizes(Schema<CurveResult> schema) {
        Schema<Change> size = new Schema<Change>()
                .add("before", NUMBER, Change::before)
                .add("after", NUMBER, Change::after)
                .add("size", NUMBER, Change::size)
                .add("percent", NUMBER, Change::percent);
        schema.add("sizes", size.list(), CurveResult::sizes)
                .column(LATER, "sizes", "sizes", EACH, "size")
                .column(LATER, "sizes_percent", "sizes", EACH, "percent")
                .add(
                        LATEST_MEASURES,
                        "changes_left_out",
                        COUNT,
                        r -> r.pieces().size() - 1 - r.sizes().size());
    }

    static void addCriteria(Schema<CurveResult> schema) {
        Schema<Criterion> criterion = new Schema<Criterion>()
                .add("changes", COUNT, Criterion::changes)
                .add("log_likelihood", NUMBER, Criterion::logLikelihood)
                .add("criterion", NUMBER, Criterion::value)
                .add("exact", FLAG, Criterion::exact)
                .add("bound", FLAG, Criterion::bound);
        schema.add("criteria", criterion.list(), CurveResult::criteria)
                .column(MAIN, "criteria", "criteria", EACH, "criterion")
                .column(LATER, "criteria_bound", "criteria", EACH, "bound");
    }

    static void addChoice(Schema<CurveResult> schema) {
        Schema<Candidate> candidate = new Schema<Candidate>()
                .add("shape", TEXT, one -> shape(one.account(), one.changes()))
                .add("changes", COUNT, Candidate::changes)
                .add("autocorrelation", NUMBER, Candidate::autocorrelation)
                .add("criterion", NUMBER, Candidate::value)
                .add("noise", TEXT, one -> noise(one.account()))
                .add("scale", TEXT, one -> one.account().logarithmic() ? "log" : "linear")
                .add("season", NUMBER, one -> period(one.account()));
        Schema.Section latest = Schema.Section.LATEST_MEASURES;
        schema.add(
                        FURTHER,
                        "shape",
                        TEXT,
                        r -> shape(choice(r).account(), r.pieces().size() - 1))
                .add(FURTHER, "autocorrelation", NUMBER, r -> choice(r).autocorrelation())
                .add(MAIN, "wanders", FLAG, r -> choice(r).wanders())
                .add(MAIN, "outliers", POSITION.list(), r -> each(choice(r).outliers(), Double::doubleValue))
                .add(
                        latest,
                        "noise",
                        TEXT,
                        r -> choice(r).wanders()
                                ? "random_walk"
                                : noise(choice(r).account()))
                .add(latest, "tails", TEXT, r -> choice(r).account().heavyTailed() ? "heavy" : "normal")
                .add(
                        latest,
                        "scale",
                        TEXT,
                        r -> Set.of(Log.Y, Log.XY).contains(r.fit().model().log()) ? "log" : "linear")
                .add(latest, "season", NUMBER, r -> period(choice(r).account()))
                .add(latest, "spikes", COUNT, r -> choice(r).outliers().size())
                .add(
                        latest,
                        "changed",
                        TEXT.list(),
                        r -> r.ofReported(c -> words(choice(r).changed().get(c))))
                .add("candidates", candidate.list(), r -> choice(r).candidates());
    }

    private static @Nullable Double period(Account account) {
        return account.period() > 0 ? account.period() : null;
    }

    private static String words(Set<Aspect> changed) {
        return changed.stream().map(Text::lowerCase).collect(Collectors.joining("+"));
    }

    static void addTests(Schema<CurveResult> schema) {
        Schema<Bracket> bracket = new Schema<Bracket>()
                .add("from", POSITION, Bracket::from)
                .add("to", POSITION, Bracket::to)
                .add("crossed", FLAG, Bracket::crossed);
        Schema<List<Trace>> traces = new Schema<List<Trace>>()
                .add("positions", POSITION.list(), all -> each(all, Trace::position))
                .add("intercepts_ascending", NUMBER.list(), all -> each(all, Trace::interceptAscending))
                .add("p_ascending", NUMBER.list(), all -> each(all, Trace::pAscending))
                .add("intercepts_descending", NUMBER.list(), all -> each(all, Trace::interceptDescending))
                .add("p_descending", NUMBER.list(), all -> each(all, Trace::pDescending));
        schema.add(FURTHER, "p_ascending", NUMBER, r -> tests(r).pAscending())
                .add(FURTHER, "p_descending", NUMBER, r -> tests(r).pDescending())
                .add("brackets", bracket.list(), r -> r.ofReported(tests(r).brackets()::get))
                .column(MAIN, "brackets_from", "brackets", EACH, "from")
                .column(MAIN, "brackets_to", "brackets", EACH, "to")
                .add("traces", traces, r -> tests(r).traces().isEmpty() ? null : tests(r).traces());
    }

    static void addPosterior(Schema<CurveResult> schema) {
        Schema<PartitionPosterior> p = new Schema<PartitionPosterior>()
                .add("mean", NUMBER, PartitionPosterior::pMean)
                .add("sd", NUMBER, PartitionPosterior::pDeviation)
                .add("values", NUMBER.list(), all -> likelyP(all).toArray())
                .add(
                        "density",
                        NUMBER.list(),
                        all -> likelyP(all).map(all::pDensity).toArray());
        Schema<PartitionPosterior> posterior = new Schema<PartitionPosterior>()
                .add("probability", NUMBER, PartitionPosterior::probability)
                .add("mean_count", NUMBER, PartitionPosterior::meanCount)
                .add("blocks", NUMBER.list(), PartitionPosterior::blockCounts)
                .add("p", p, all -> all)
                .add("positions", POSITION.list(), all -> each(all.points(), Point::position))
                .add("change_probabilities", NUMBER.list(), all -> each(all.points(), Point::changeProbability))
                .add("intercepts", NUMBER.list(), all -> each(all.points(), Point::intercept))
                .add("slopes", NUMBER.list(), all -> each(all.points(), Point::slope))
                .add("variances", NUMBER.list(), all -> each(all.points(), Point::variance));
        schema.add(
                        "posterior",
                        posterior,
                        r -> r.evidence(PartitionPosterior.class).orElseThrow())
                .column(FURTHER, "probability", "posterior", "probability")
                .column(FURTHER, "mean_count", "posterior", "mean_count")
                .column(FURTHER, "mean_p", "posterior", "p", "mean");
    }

    private static AutoDetector.Evidence choice(CurveResult result) {
        return result.evidence(AutoDetector.Evidence.class).orElseThrow();
    }

    private static Evidence tests(CurveResult result) {
        return result.evidence(Evidence.class).orElseThrow();
    }

    /** An even grid over the values of p that have any weight. */
    private static DoubleStream likelyP(PartitionPosterior posterior) {
        double low = Math.max(0, posterior.pMean() - P_DEVIATIONS * posterior.pDeviation());
        double high = Math.min(1, posterior.pMean() + P_DEVIATIONS * posterior.pDeviation());
        return IntStream.rangeClosed(0, P_STEPS).mapToDouble(step -> low + (high - low) * step / P_STEPS);
    }

    private static <T> double[] each(List<T> items, ToDoubleFunction<T> value) {
        return items.stream().mapToDouble(value).toArray();
    }
}
