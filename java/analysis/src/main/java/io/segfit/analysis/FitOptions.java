package io.segfit.analysis;

import static io.segfit.Method.BAYES;
import static io.segfit.Method.ML;
import static io.segfit.Method.MMNPR;
import static io.segfit.Method.QUANDT;

import io.segfit.Engine;
import io.segfit.Family;
import io.segfit.Join;
import io.segfit.Knots;
import io.segfit.Log;
import io.segfit.Method;
import io.segfit.Variance;
import io.segfit.analysis.option.Condition;
import io.segfit.analysis.option.Option;
import io.segfit.analysis.option.OptionTable;

/** The options of a fit. */
public final class FitOptions {
    /** How intervals are found. */
    enum IntervalKind {
        PROFILE,
        BOOTSTRAP,
        BLOCK
    }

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
    static final Option<String[]> AT =
            MODEL.add(Option.of("at", String[].class, "X,...", "Fit with the change points at these places."));
    static final Option<String[]> WITHIN = MODEL.add(Option.of(
            "within", String[].class, "LOW..HIGH,...", "A range for each change point; either end may be left open."));

    /** In no table of the command line: only an adapter that takes a whole {@link Model} needs it. */
    public static final Option<String[]> BREAKS =
            Option.of("breaks", String[].class, "N,...", "Hold each change point after so many points.");

    /** All the options but the columns. */
    public static final OptionTable TABLE = new OptionTable(MODEL);

    static final Option<IntervalKind> INTERVALS = TABLE.add(Option.choice(
                    "intervals",
                    IntervalKind.class,
                    "Confidence intervals for the change points and the length; block is for autocorrelated residuals.")
            .needsFor(IntervalKind.PROFILE, METHOD.is(ML, QUANDT))
            .because("with this method, try bootstrap intervals")
            .notWith(AT.given())
            .because("change points that are given have no intervals")
            .needsFor(IntervalKind.BLOCK, FAMILY.is(Family.NORMAL, Family.STUDENT))
            .because("counts are drawn afresh from their family, so try bootstrap intervals"));
    private static final Condition RESAMPLES = INTERVALS.is(IntervalKind.BOOTSTRAP, IntervalKind.BLOCK);
    static final Option<Integer> BLOCK_LENGTH = TABLE.add(
            Option.of("block-length", Integer.class, "N", "Residuals in a block. Default: from their autocorrelation.")
                    .needs(INTERVALS.is(IntervalKind.BLOCK)));
    static final Option<Boolean> STANDARD_ERRORS = TABLE.add(Option.flag(
                    "standard-errors",
                    "Of the slopes and change points, and of the coefficients given the breaks, with r squared.")
            .notWith(METHOD.is(MMNPR)));
    public static final Option<String[]> PREDICT = TABLE.add(Option.of(
                    "predict", String[].class, "X,...", "The fitted curve at these places, with confidence intervals.")
            .notWith(METHOD.is(QUANDT, MMNPR), ColumnOptions.ORDER.given()));
    static final Option<Double> LEVEL =
            TABLE.add(Option.of("level", Double.class, "P", "The confidence level of the intervals.")
                    .orElse("0.95")
                    .needs(
                            INTERVALS.given(),
                            METHOD.is(BAYES),
                            STANDARD_ERRORS.given(),
                            PREDICT.given(),
                            LOG.is(Log.Y),
                            FAMILY.is(Family.POISSON)));
    static final Option<Boolean> TEST =
            TABLE.add(Option.flag("test", "A simulated p-value for there being any change at all."));
    static final Option<Integer> REPLICATES = TABLE.add(Option.of(
                    "replicates",
                    Integer.class,
                    "N",
                    "Simulated curves. With --segments auto, adds the whole-curve F test.")
            .orElse("999")
            .needs(RESAMPLES, TEST.given(), SEGMENTS.is("auto")));
    static final Option<Long> SEED = TABLE.add(Option.of("seed", Long.class, "N", "The seed of the simulations.")
            .orElse("1")
            .needs(RESAMPLES, TEST.given(), REPLICATES.given()));
    static final Option<Boolean> NO_CHECKS =
            TABLE.add(Option.flag("no-checks", "Skip the checks that warn when the model does not suit a curve."));
    static final Option<Boolean> VERIFY = TABLE.add(
            Option.flag("verify", "Compare each fit with that of the exhaustive reference engine, which is slow.")
                    .notWith(EngineOptions.ENGINE.is(Engine.REFERENCE), METHOD.is(QUANDT, MMNPR))
                    .because("it checks the native engine"));
    static final Option<Double> TIME_LIMIT =
            TABLE.add(EngineOptions.TIME_LIMIT.needs(METHOD.is(ML)).notWith(VERIFY.given()));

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
