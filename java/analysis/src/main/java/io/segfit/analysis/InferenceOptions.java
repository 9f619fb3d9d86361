package io.segfit.analysis;

import io.segfit.analysis.option.Condition;
import io.segfit.analysis.option.Option;
import io.segfit.analysis.option.OptionTable;
import java.nio.file.Path;

/** What can be asked of any fit. A command lists those that it offers, with its own rules, and needs nothing more. */
public final class InferenceOptions {
    /** How intervals are found. */
    enum IntervalKind {
        PROFILE,
        BOOTSTRAP,
        BLOCK
    }

    static final OptionTable TABLE = new OptionTable();

    static final Option<IntervalKind> INTERVALS = TABLE.add(Option.choice(
            "intervals",
            IntervalKind.class,
            "Confidence intervals for the change points and the length; block is for autocorrelated residuals."));
    static final Condition RESAMPLES = INTERVALS.is(IntervalKind.BOOTSTRAP, IntervalKind.BLOCK);
    static final Option<Integer> BLOCK_LENGTH = TABLE.add(
            Option.of("block-length", Integer.class, "N", "Residuals in a block. Default: from their autocorrelation.")
                    .needs(INTERVALS.is(IntervalKind.BLOCK)));
    static final Option<Boolean> STANDARD_ERRORS = TABLE.add(Option.flag(
            "standard-errors",
            "Of the slopes and change points, and of the coefficients given the breaks, with r squared."));
    static final Option<String[]> PREDICT = TABLE.add(Option.of(
            "predict", String[].class, "X,...", "The fitted curve at these places, with confidence intervals."));
    static final Option<Double> LEVEL =
            TABLE.add(Option.of("level", Double.class, "P", "The confidence level of the intervals.")
                    .orElse("0.95"));
    static final Option<Boolean> TEST =
            TABLE.add(Option.flag("test", "A simulated p-value for there being any change at all."));
    static final Option<Integer> REPLICATES = TABLE.add(Option.of(
                    "replicates",
                    Integer.class,
                    "N",
                    "Simulated curves. With fit --segments auto, adds the whole-curve F test.")
            .orElse("999"));
    static final Option<Long> SEED = TABLE.add(Option.of("seed", Long.class, "N", "The seed of the simulations.")
            .orElse("1")
            .needs(RESAMPLES, TEST.given(), REPLICATES.given()));
    static final Option<Boolean> NO_CHECKS =
            TABLE.add(Option.flag("no-checks", "Skip the checks that warn when the model does not suit a curve."));
    public static final Option<Path> PROFILE = TABLE.add(Option.of(
            "profile", Path.class, "FILE", "Write the best log-likelihood for each place of each change point."));

    private InferenceOptions() {}
}
