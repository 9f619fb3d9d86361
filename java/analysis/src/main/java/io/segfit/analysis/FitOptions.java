package io.segfit.analysis;

import static io.segfit.Method.BAYES;
import static io.segfit.Method.ML;
import static io.segfit.Method.MMNPR;
import static io.segfit.Method.QUANDT;
import static io.segfit.analysis.InferenceOptions.BLOCK_LENGTH;
import static io.segfit.analysis.InferenceOptions.INTERVALS;
import static io.segfit.analysis.InferenceOptions.LEVEL;
import static io.segfit.analysis.InferenceOptions.NO_CHECKS;
import static io.segfit.analysis.InferenceOptions.PREDICT;
import static io.segfit.analysis.InferenceOptions.REPLICATES;
import static io.segfit.analysis.InferenceOptions.RESAMPLES;
import static io.segfit.analysis.InferenceOptions.SEED;
import static io.segfit.analysis.InferenceOptions.STANDARD_ERRORS;
import static io.segfit.analysis.InferenceOptions.TEST;

import io.segfit.Engine;
import io.segfit.Family;
import io.segfit.Join;
import io.segfit.Knots;
import io.segfit.Log;
import io.segfit.Method;
import io.segfit.Variance;
import io.segfit.analysis.InferenceOptions.IntervalKind;
import io.segfit.analysis.option.Condition;
import io.segfit.analysis.option.Option;
import io.segfit.analysis.option.OptionTable;
import io.segfit.analysis.terms.Percents;
import io.segfit.analysis.terms.Terms;

/** The options of a fit. */
public final class FitOptions {
    /** These go as they were typed to {@link Model#parse}, which knows their defaults and how they combine. */
    static final OptionTable MODEL = new OptionTable();

    static final Option<String> SEGMENTS = MODEL.add(
            Option.of(
                    "segments",
                    String.class,
                    "LETTERS",
                    "A letter for each segment: C constant, L line, Q quadratic. Or auto, to choose LLL or LQL. Default: LLL."));
    public static final Option<Method> METHOD = MODEL.add(Option.choice(
                    "method",
                    Method.class,
                    "Maximum likelihood; bayes or mmp, which are Bayesian; or quandt or mmnpr, for a line that levels off.")
            .orElse("ml"));
    static final Option<String[]> PRIOR = MODEL.add(Option.of(
            "prior",
            String[].class,
            "KEY=VALUE,...",
            "For mmp: the Gamma shape and rate of the outer precision (r, s) and of the middle one (v, w)."));
    static final Option<Join> JOIN = MODEL.add(Option.choice(
            "join",
            Join.class,
            "Whether neighbouring segments meet; smooth ones share their slope too. Default: continuous."));
    static final Option<Variance> VARIANCE = MODEL.add(
            Option.choice(
                    "variance",
                    Variance.class,
                    "Which segments share a variance. Smooth curves with little noise want common. Default: ends for three segments, and else common."));
    static final Option<Knots> KNOTS = MODEL.add(
            Option.choice("knots", Knots.class, "Change points on data points, or between them too. Default: data."));
    static final Option<String> MIN_POINTS = MODEL.add(Option.of(
            "min-points",
            String.class,
            "N",
            "The fewest points in a segment: a count, a percentage or both, such as 5,10%."));
    static final Option<Double> MIN_WIDTH =
            MODEL.add(Option.of("min-width", Double.class, "W", "The least width of a segment, in units of x."));
    static final Option<Double> RESOLUTION = MODEL.add(
            Option.of("resolution", Double.class, "STEP", "The step that y was rounded to. Default: detected."));

    public static final Option<Family> FAMILY = MODEL.add(Option.choice(
                    "family",
                    Family.class,
                    "How y scatters: student resists spikes; binomial and poisson are for counts.")
            .orElse("normal"));
    static final Condition COUNTS = FAMILY.is(Family.BINOMIAL, Family.POISSON);
    static final Option<Double> DF =
            MODEL.add(Option.of("df", Double.class, "N", "Student's degrees of freedom. Default: 4.")
                    .needs(FAMILY.is(Family.STUDENT)));
    static final Option<Log> LOG = MODEL.add(Option.choice(
            "log", Log.class, "Fit the logarithm of y, of x, or of both. With y, slopes are also given in percent."));
    static final Option<String> AUTOCORRELATION = MODEL.add(Option.of(
            "autocorrelation", String.class, "RHO", "The correlation of neighbouring errors, or auto to estimate it."));
    static final Option<String[]> THROUGH =
            MODEL.add(Option.of("through", String[].class, "X,Y", "A point that the fitted curve must pass through."));
    static final Option<String[]> SLOPES = MODEL.add(
            Option.of("slopes", String[].class, "SLOPE,...", "For each segment: a fixed slope, any, up or down."));
    static final Option<String[]> AT = MODEL.add(Option.of(
            "at",
            String[].class,
            "X,...",
            "Fit with the change points at these places. A point on one belongs to the segment before it."));
    static final Option<String[]> WITHIN = MODEL.add(Option.of(
            "within", String[].class, "LOW..HIGH,...", "A range for each change point; either end may be left open."));

    /** In no table of the command line: only an adapter that takes a whole {@link Model} needs it. */
    public static final Option<String[]> BREAKS =
            Option.of("breaks", String[].class, "N,...", "Hold each change point after so many points.");

    static final Option<Boolean> VERIFY = Option.flag(
                    "verify", "Compare each fit with that of the exhaustive reference engine, which is slow.")
            .notWith(EngineOptions.ENGINE.is(Engine.REFERENCE), METHOD.is(QUANDT, MMNPR))
            .because("it checks the native engine");

    /** With the rules that hold for a detection too. */
    public static final Option<Boolean> TOGETHER = Option.flag(
                    "together", "All the curves share their change points; each keeps its own coefficients and noise.")
            .notWith(INTERVALS.given(), TEST.given(), InferenceOptions.PROFILE.given(), VERIFY.given())
            .because("that would search each curve alone")
            .notWith(
                    FAMILY.is(Family.BINOMIAL),
                    FAMILY.is(Family.POISSON),
                    FAMILY.is(Family.STUDENT),
                    AUTOCORRELATION.given(),
                    ColumnOptions.COVARIATES.given(),
                    Terms.SEASON.given(),
                    KNOTS.is(Knots.ANYWHERE),
                    SEGMENTS.is("auto"))
            .because(
                    "shared change points are found only for least squares on given shapes in x alone, and at the data points")
            .notWith(AT.given(), BREAKS.given())
            .because("change points that are given are not searched for");

    /** All the options but the columns. */
    public static final OptionTable TABLE = new OptionTable(MODEL)
            .with(
                    Terms.SEASON
                            .needs(METHOD.is(ML))
                            .notWith(ColumnOptions.ORDER.given())
                            .notWith(THROUGH.given())
                            .because("it would move the curve off that point"),
                    Terms.HARMONICS,
                    TOGETHER.needs(METHOD.is(ML)),
                    INTERVALS
                            .needsFor(IntervalKind.PROFILE, METHOD.is(ML, QUANDT))
                            .because("with this method, try bootstrap intervals")
                            .notWith(AT.given())
                            .because("change points that are given have no intervals")
                            .needsFor(IntervalKind.BLOCK, FAMILY.is(Family.NORMAL, Family.STUDENT))
                            .because("counts are drawn afresh from their family, so try bootstrap intervals"),
                    BLOCK_LENGTH,
                    STANDARD_ERRORS.notWith(METHOD.is(MMNPR)),
                    PREDICT.notWith(METHOD.is(QUANDT, MMNPR), ColumnOptions.ORDER.given()),
                    LEVEL.needs(
                            INTERVALS.given(),
                            METHOD.is(BAYES),
                            STANDARD_ERRORS.given(),
                            PREDICT.given(),
                            LOG.is(Log.Y),
                            FAMILY.is(Family.POISSON)),
                    TEST,
                    REPLICATES.needs(RESAMPLES, TEST.given(), SEGMENTS.is("auto")),
                    SEED,
                    NO_CHECKS,
                    VERIFY,
                    EngineOptions.TIME_LIMIT.needs(METHOD.is(ML)).notWith(VERIFY.given()));

    static {
        Percents.OPTIONS.options().forEach(TABLE::add);
    }

    static final String COUNTS_WEIGH_THEMSELVES = "a count weighs as much as its trials or its exposure";

    /** The columns that a curve may have beside x and y. */
    public static final OptionTable COLUMNS = new OptionTable()
            .with(
                    ColumnOptions.WEIGHTS
                            .notWith(METHOD.is(MMNPR))
                            .notWith(COUNTS)
                            .because(COUNTS_WEIGH_THEMSELVES),
                    ColumnOptions.SE
                            .notWith(METHOD.is(MMNPR))
                            .because("that method cannot have weights")
                            .notWith(COUNTS)
                            .because(COUNTS_WEIGH_THEMSELVES),
                    ColumnOptions.TRIALS.needs(FAMILY.is(Family.BINOMIAL)),
                    ColumnOptions.EXPOSURE.needs(FAMILY.is(Family.POISSON)),
                    ColumnOptions.ORDER
                            .needs(METHOD.is(ML))
                            .needs(JOIN.is(Join.FREE))
                            .because(ColumnOptions.ORDER_NEEDS_FREE_JOINS)
                            .notWith(LOG.is(Log.X, Log.XY), THROUGH.given()),
                    ColumnOptions.COVARIATES.needs(METHOD.is(ML)).because("the other methods cannot have covariates"));

    private FitOptions() {}
}
