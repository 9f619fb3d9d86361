package io.segfit.analysis;

import static io.segfit.Method.BAYES;
import static io.segfit.Method.ML;
import static io.segfit.Method.MMNPR;
import static io.segfit.Method.QUANDT;

import io.segfit.Engine;
import io.segfit.Join;
import io.segfit.Knots;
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
    static final Option<Join> JOIN =
            MODEL.add(Option.choice("join", Join.class, "Whether neighbouring segments meet. Default: continuous."));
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
            .because("with this method, try bootstrap intervals"));
    private static final Condition RESAMPLES = INTERVALS.is(IntervalKind.BOOTSTRAP, IntervalKind.BLOCK);
    static final Option<Double> LEVEL =
            TABLE.add(Option.of("level", Double.class, "P", "The confidence level of the intervals.")
                    .orElse("0.95")
                    .needs(INTERVALS.given(), METHOD.is(BAYES)));
    static final Option<Integer> BLOCK_LENGTH = TABLE.add(
            Option.of("block-length", Integer.class, "N", "Residuals in a block. Default: from their autocorrelation.")
                    .needs(INTERVALS.is(IntervalKind.BLOCK)));
    static final Option<Boolean> STANDARD_ERRORS = TABLE.add(
            Option.flag("standard-errors", "Of the coefficients, given the breaks. --intervals adds them too.")
                    .notWith(METHOD.is(MMNPR)));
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
    static final Option<Double> TIME_LIMIT = TABLE.add(EngineOptions.TIME_LIMIT
            .needs(METHOD.is(ML))
            .notWith(VERIFY.given(), INTERVALS.given(), TEST.given(), REPLICATES.given()));

    /** The columns that a curve may have beside x and y. */
    public static final OptionTable COLUMNS = new OptionTable()
            .with(
                    ColumnOptions.WEIGHTS.notWith(METHOD.is(MMNPR)),
                    ColumnOptions.SE.notWith(METHOD.is(MMNPR)).because("that method cannot have weights"),
                    ColumnOptions.ORDER
                            .needs(METHOD.is(ML))
                            .needs(JOIN.is(Join.FREE))
                            .because(ColumnOptions.ORDER_NEEDS_FREE_JOINS),
                    ColumnOptions.COVARIATES.needs(METHOD.is(ML)).because("the other methods cannot have covariates"));

    private FitOptions() {}
}
