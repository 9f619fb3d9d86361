package io.segfit;

import io.segfit.internal.detect.AutoSearch;
import io.segfit.internal.detect.BicSearch;
import io.segfit.internal.model.Require;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/**
 * Finds the changes of a curve about which nothing is known. Explanations compete, and the one that describes the curve
 * most briefly wins. They differ in their {@link Shape} and breaks; in noise that is correlated or not, and has one
 * variance or one for each segment; in taking y or its logarithm; and in having a season, or spikes.
 *
 * <p>If a random walk explains the curve as well as the winner does, the curve <em>wanders</em>: it gets only the few
 * changes that shape it as a whole, and {@link Warning#AUTOCORRELATED_RESIDUALS}. Other doubts are {@link
 * Warning#CLOSE_CALL} and {@link Warning#SMOOTH_CURVE}. The fit is to the curve without its spikes. No proof covers the
 * whole choice, so it is never {@linkplain Fit#isExact exact}.
 *
 * <p>It needs the native engine, and takes weights and an order but no covariates. Each {@code with} method returns a
 * changed copy, or throws {@link IllegalArgumentException}.
 *
 * @since 0.2
 */
public final class AutoDetector implements Detector<AutoDetector.Evidence> {
    /** Those of a search for lines, of which the penalty and the shortest segment count. */
    private final BicDetector settings;

    /** The logarithms that have been taken of the curves that it is given. */
    private final Log taken;

    /** What the segments are. Without a change, a line counts as joined if the curve is sorted by x. */
    public enum Shape {
        /** Constants. */
        LEVELS,
        /** Lines that share one slope. */
        TREND_WITH_STEPS,
        /** Lines that meet. */
        JOINED_LINES,
        /** Lines that need not meet. */
        FREE_LINES
    }

    /** What may differ between the two sides of a change point. */
    public enum Aspect {
        /** The curve jumps. */
        LEVEL,
        /** The curve bends. */
        SLOPE,
        /** The noise grows or shrinks. */
        NOISE
    }

    /**
     * The kind of an explanation.
     *
     * @param correlated whether each error carries over a share of the one before
     * @param separateVariances whether each segment has noise of its own size
     * @param heavyTailed whether Student's law suits the errors better than a normal one with spikes
     * @param logarithmic whether the detector chose to describe the logarithm of y
     * @param period of the season in the units of x, or 0 if there is none
     * @param harmonics how many pairs of a sine and a cosine the season has
     */
    public record Account(
            Shape shape,
            boolean correlated,
            boolean separateVariances,
            boolean heavyTailed,
            boolean logarithmic,
            double period,
            int harmonics) {
        private static Account plain(Shape shape, double autocorrelation) {
            return new Account(shape, autocorrelation > 0, false, false, false, 0, 0);
        }
    }

    /**
     * What the choice rests on.
     *
     * @param autocorrelation of neighbouring errors, from 0 to just under 1; 0 unless they were found to be correlated
     * @param wanders whether a random walk explains the curve as well as any candidate, so that the changes are only
     *     an outline, and need not be those with the least criterion
     * @param outliers the positions of the points that were taken for spikes, in rising order
     * @param candidates the best explanation that was found of each shape and number of changes, in that order
     * @param account of the chosen explanation
     * @param changed for each change point, what changes there
     */
    public record Evidence(
            double autocorrelation,
            boolean wanders,
            List<Double> outliers,
            List<Candidate> candidates,
            Account account,
            List<Set<Aspect>> changed) {
        /** Of one level, without a change. */
        public Evidence(double autocorrelation, boolean wanders, List<Double> outliers, List<Candidate> candidates) {
            this(
                    autocorrelation,
                    wanders,
                    outliers,
                    candidates,
                    Account.plain(Shape.LEVELS, autocorrelation),
                    List.of());
        }
    }

    /**
     * One explanation.
     *
     * @param shape of every segment: C for a constant, L for a line
     * @param value its criterion, of which the least wins
     */
    public record Candidate(
            String shape, Join join, int changes, double autocorrelation, double value, Account account) {
        /** With one variance, and neither a season nor logarithms. */
        public Candidate(String shape, Join join, int changes, double autocorrelation, double value) {
            this(
                    shape,
                    join,
                    changes,
                    autocorrelation,
                    value,
                    Account.plain(
                            shape.equals("C")
                                    ? Shape.LEVELS
                                    : join == Join.FREE ? Shape.FREE_LINES : Shape.JOINED_LINES,
                            autocorrelation));
        }
    }

    private AutoDetector(BicDetector settings, Log taken) {
        this.taken = taken;
        this.settings = settings;
    }

    /** A penalty of 1.5, and at least five points in a segment, or two in the last. */
    public static AutoDetector create() {
        return new AutoDetector(BicDetector.of("L").withAnyNumberOfChanges(), Log.NONE);
    }

    /** Scales the price of changes, which is as derived at 1.5. A larger one finds fewer changes. */
    public AutoDetector withPenalty(double penalty) {
        return new AutoDetector(settings.withPenalty(penalty), taken);
    }

    /** Sets the fewest points in a segment, the last included. */
    public AutoDetector withMinPoints(int points) {
        return new AutoDetector(settings.withMinPoints(points), taken);
    }

    /** Also has every segment hold this share of the points, as {@link Model#withMinShare} does. */
    public AutoDetector withMinShare(double share) {
        return new AutoDetector(settings.withMinShare(share), taken);
    }

    /** Has it examine these logarithms, and choose none of its own. */
    @Override
    public Detector<Evidence> withLog(Log log) {
        return Objects.requireNonNull(log, "log") == Log.NONE
                ? this
                : new LogDetector<>(new AutoDetector(settings, log), log);
    }

    /**
     * {@inheritDoc}
     *
     * @throws EngineUnavailableException unless the fitter has the native engine
     */
    @Override
    public List<Detection<Evidence>> detectAll(Fitter fitter, CurveBatch curves) {
        Require.that(curves.columns().covariates().isEmpty(), "the automatic method cannot have covariates");
        if (fitter.info().instructionSet().isEmpty()) {
            throw new EngineUnavailableException("the automatic method needs the native engine");
        }
        return Detection.ofEach(
                fitter,
                curves,
                steps().whole,
                false,
                (input, level) -> Detection.of(new AutoSearch(input, steps()).run(level, taken)));
    }

    /** The search whose rules for a segment this one keeps. */
    BicSearch steps() {
        return settings.inside().withFree("C");
    }
}
