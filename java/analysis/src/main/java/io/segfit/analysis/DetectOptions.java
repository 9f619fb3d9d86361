package io.segfit.analysis;

import io.segfit.Family;
import io.segfit.Join;
import io.segfit.Log;
import io.segfit.Variance;
import io.segfit.analysis.InferenceOptions.IntervalKind;
import io.segfit.analysis.change.ChangeOptions;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.option.Condition;
import io.segfit.analysis.option.Option;
import io.segfit.analysis.option.OptionTable;
import io.segfit.analysis.terms.Percents;
import io.segfit.analysis.terms.Terms;

/** The options of a detection. */
public final class DetectOptions {
    /** How the number of change points is found. */
    enum Procedure {
        AUTO,
        BIC,
        DCD,
        PPM
    }

    /** How the posterior of {@code ppm} is worked out. */
    enum Sampler {
        EXACT,
        GIBBS
    }

    public static final OptionTable TABLE = new OptionTable();

    static final Option<Procedure> METHOD = TABLE.add(Option.choice(
                    "method",
                    Procedure.class,
                    "auto: chooses the shape too, and allows for seasons, spikes and noise that is correlated or changes; bic: the best penalised fit of one shape; dcd: rank tests; ppm: a Bayesian posterior.")
            .orElse("bic"));
    private static final Condition BIC = METHOD.is(Procedure.BIC);
    private static final Condition PENALISED = METHOD.is(Procedure.BIC, Procedure.AUTO);
    private static final Condition DCD = METHOD.is(Procedure.DCD);
    private static final Condition PPM = METHOD.is(Procedure.PPM);

    static final Option<String> SEGMENTS =
            TABLE.add(Option.of("segments", String.class, "LETTER", "bic: every segment's shape, C, L or Q.")
                    .orElse("L")
                    .needs(BIC));
    static final Option<String> MAX_CHANGES =
            TABLE.add(Option.of("max-changes", String.class, "N|any", "bic: the most change points to try.")
                    .orElse("5")
                    .needs(BIC));
    static final Option<Double> PENALTY = TABLE.add(
            Option.of("penalty", Double.class, "TIMES", "auto, bic: the multiple of BIC's penalty; 1 is plain BIC.")
                    .orElse("1.5")
                    .needs(PENALISED));
    static final Option<Join> JOIN = TABLE.add(Option.choice(
                    "join",
                    Join.class,
                    "bic, dcd: whether segments meet. Default: continuous for bic's L and Q along x, and else free.")
            .needs(METHOD.is(Procedure.BIC, Procedure.DCD)));
    static final Option<Variance> VARIANCE =
            TABLE.add(Option.choice("variance", Variance.class, "bic: common or separate.")
                    .orElse("common")
                    .needs(BIC));
    static final Option<String> MIN_POINTS = TABLE.add(FitOptions.MIN_POINTS.needs(PENALISED));
    static final Option<Double> MIN_WIDTH = TABLE.add(FitOptions.MIN_WIDTH.needs(BIC));
    static final Option<Double> RESOLUTION = TABLE.add(FitOptions.RESOLUTION.needs(BIC));
    static final Option<Double> LEVEL = Option.of(
            "level",
            Double.class,
            "P",
            "The confidence level of the intervals (0.95); for dcd, the significance level of its tests (0.05).");
    static final Option<Boolean> TRACES = TABLE.add(
            Option.flag("traces", "dcd: add each point's intercepts and p-values, to JSON or to one curve's table.")
                    .needs(DCD));
    static final Option<String[]> PRIOR = TABLE.add(Option.of(
                    "prior",
                    String[].class,
                    "NAME=VALUE,...",
                    "ppm: intercept, slope, intercept_scale, slope_scale, a and d, in the data's units; p_alpha and p_beta.")
            .needs(PPM));
    static final Option<Sampler> SAMPLER =
            TABLE.add(Option.choice("sampler", Sampler.class, "ppm: exact sums, or the paper's Gibbs sampler.")
                    .orElse("exact")
                    .needs(PPM));
    static final Option<Long> SEED = Option.of(
                    "seed", Long.class, "N", "The seed of the bootstrap, or of ppm's Gibbs sampler.")
            .orElse("1")
            .needs(SAMPLER.is(Sampler.GIBBS), InferenceOptions.RESAMPLES);

    static final Option<Family> FAMILY = TABLE.add(
            Option.choice("family", Family.class, "bic: binomial or poisson for counts, which may be overdispersed.")
                    .orElse("normal")
                    .needs(BIC));
    static final Option<Log> LOG =
            TABLE.add(Option.choice("log", Log.class, "Examine the logarithm of y, of x, or of both.")
                    .notWith(FitOptions.RESOLUTION.given(), FitOptions.MIN_WIDTH.given(), PRIOR.given())
                    .needsFor(Log.Y, FAMILY.is(Family.NORMAL))
                    .needsFor(Log.XY, FAMILY.is(Family.NORMAL))
                    .needsFor(Log.X, PENALISED)
                    .needsFor(Log.XY, PENALISED));

    static {
        TABLE.with(
                FitOptions.TOGETHER.needs(BIC),
                ChangeOptions.DIRECTION,
                ChangeOptions.MIN_CHANGE,
                ChangeOptions.CHANGES_IN.needs(METHOD.is(Procedure.AUTO)),
                InferenceOptions.INTERVALS
                        .needs(PENALISED)
                        .because("the other methods do not place their change points by likelihood")
                        .needsFor(IntervalKind.BLOCK, FAMILY.is(Family.NORMAL))
                        .because("counts are drawn afresh from their family, so try bootstrap intervals"),
                InferenceOptions.BLOCK_LENGTH,
                InferenceOptions.REPLICATES.needs(InferenceOptions.RESAMPLES),
                SEED,
                InferenceOptions.STANDARD_ERRORS,
                InferenceOptions.PREDICT.notWith(ColumnOptions.ORDER.given()),
                LEVEL.needs(
                        DCD,
                        InferenceOptions.INTERVALS.given(),
                        InferenceOptions.STANDARD_ERRORS.given(),
                        InferenceOptions.PREDICT.given(),
                        LOG.is(Log.Y),
                        FAMILY.is(Family.POISSON)),
                InferenceOptions.NO_CHECKS,
                ColumnOptions.WEIGHTS.notWith(FitOptions.COUNTS).because(FitOptions.COUNTS_WEIGH_THEMSELVES),
                ColumnOptions.SE.notWith(FitOptions.COUNTS).because(FitOptions.COUNTS_WEIGH_THEMSELVES),
                ColumnOptions.TRIALS.needs(FAMILY.is(Family.BINOMIAL)),
                ColumnOptions.EXPOSURE.needs(FAMILY.is(Family.POISSON)),
                ColumnOptions.ORDER
                        .notWith(JOIN.is(Join.CONTINUOUS))
                        .because(ColumnOptions.ORDER_NEEDS_FREE_JOINS)
                        .notWith(LOG.is(Log.X, Log.XY)),
                ColumnOptions.COVARIATES.notWith(PPM, METHOD.is(Procedure.AUTO)),
                Terms.SEASON.needs(BIC).notWith(ColumnOptions.ORDER.given()),
                Terms.HARMONICS,
                EngineOptions.ENGINE,
                EngineOptions.ISA,
                EngineOptions.TIME_LIMIT);
        Percents.OPTIONS.options().forEach(TABLE::add);
        Percents.OPTIONS.options().forEach(TABLE::add);
    }

    private DetectOptions() {}

    /** The level of dcd is that of its tests, and so its intervals keep the usual one. */
    static Arguments forInference(Arguments arguments) {
        return arguments.get(METHOD) == Procedure.DCD ? arguments.without(LEVEL) : arguments;
    }
}
