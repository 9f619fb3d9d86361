package io.segfit;

import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.inference.OwnCurve;
import io.segfit.internal.inference.Replicates;
import io.segfit.internal.linear.AtBreaks;
import io.segfit.internal.model.FitFlags;
import io.segfit.internal.model.Require;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.FDistribution;

/**
 * Whether the middle of a curve is straight or bent: Ganocy and Sun's choice between LLL and LQL. Immutable.
 *
 * <p>At the LQL fit's breaks j and k, the middle points alone are fitted by a line and by a parabola, and
 * F' = (S'' - S') / (S' / (k - j - 3)) is referred to F(1, k - j - 3). LQL is chosen when p is below 0.05.
 * Since the breaks are estimated, a straight middle is called bent more often than that: 7 to 9% of the time
 * at 60 points.
 */
public final class Curvature {
    private static final double SIZE = 0.05;

    private final Curve curve;
    private final Fit straight;
    private final Fit bent;
    private final Optional<TestResult> test;

    private Curvature(Curve curve, Fit straight, Fit bent) {
        this.curve = curve;
        // The choice rests on the bent fit, so it is cut short with that.
        this.straight = straight.isOk() ? straight.withFlags(bent.inside().flags() & FitFlags.TIMED_OUT) : straight;
        this.bent = bent;
        test = bent.isOk() ? Optional.of(testMiddle()) : Optional.empty();
    }

    /**
     * Chooses for each curve of a batch.
     *
     * @param model LLL or LQL by maximum likelihood, whose other options apply to both
     */
    public static List<Curvature> of(Fitter fitter, Model model, CurveBatch curves) {
        if (!model.segments().matches("L[LQ]L") || model.method() != Method.ML) {
            throw new IllegalArgumentException("the choice is between LLL and LQL by maximum likelihood, not " + model);
        }
        Require.that(
                model.log() == Log.NONE && model.inside().spec(curves.columns()).isPlain(),
                "the choice between LLL and LQL is for Gaussian errors, with no logarithms or constraints, not "
                        + model);
        FitBatch straight = fitter.fitAll(model.withSegments("LLL"), curves);
        FitBatch bent = fitter.fitAll(model.withSegments("LQL"), curves);
        return IntStream.range(0, curves.size())
                .mapToObj(c -> new Curvature(curves.get(c), straight.get(c), bent.get(c)))
                .toList();
    }

    /** Returns the chosen fit, or the reason why LQL could not be fitted. */
    public Fit fit() {
        return test.map(result -> result.pValue() < SIZE ? bent : straight).orElse(bent);
    }

    /** Returns F' and its p-value, unless the curve could not be fitted. */
    public Optional<TestResult> test() {
        return test;
    }

    /** Returns the second degrees of freedom of F': the middle's points less three, and less any covariates. */
    public int degreesOfFreedom() {
        return bent.pieces().get(1).size() - 3 - bent.inside().spec().covariates();
    }

    /**
     * Tests by the whole curve: F = (SSR0 - SSRa) / (SSRa / (n - 7)) has no usable null distribution, so its p-value
     * comes from Gaussian curves drawn from the LLL fit.
     */
    public TestResult wholeCurveTest(Fitter fitter, int replicates, long seed) {
        SortedCurve sample = OwnCurve.sample(straight.inside(), curve.points());
        Replicates like = new Replicates(straight.inside(), sample);
        double[] simulated = new double[Replicates.checkedCount(replicates)];
        like.generate(fitter.inside(), replicates, seed, like.fresh(), (batch, first) -> {
            FitBatch lines = fitter.fitAll(straight.model().withFloorOf(sample.step()), batch);
            FitBatch parabolas = fitter.fitAll(bent.model().withFloorOf(sample.step()), batch);
            for (int r = 0; r < batch.size(); r++) {
                simulated[first + r] = wholeCurveF(lines.get(r), parabolas.get(r));
            }
        });
        double observed = wholeCurveF(straight, bent);
        return new TestResult(observed, Replicates.pValue(observed, simulated));
    }

    private TestResult testMiddle() {
        SortedCurve sample =
                new SortedCurve(curve.points(), bent.inside().spec().resolution());
        int[] breaks = bent.breaks();
        double line = AtBreaks.rss(sample, 1, breaks[0], breaks[1]);
        double parabola = AtBreaks.rss(sample, 2, breaks[0], breaks[1]);
        int freedom = degreesOfFreedom();
        if (freedom < 1) {
            return new TestResult(0, 1);
        }
        // The floor keeps rounding error from passing for a bend.
        double statistic = Math.max(line - parabola, 0) / sample.variance(freedom, parabola);
        return new TestResult(statistic, FDistribution.of(1, freedom).survivalProbability(statistic));
    }

    private static double wholeCurveF(Fit line, Fit parabola) {
        if (!line.isOk() || !parabola.isOk()) {
            return 0;
        }
        double[] sums = Arrays.stream(new Fit[] {line, parabola})
                .mapToDouble(fit -> fit.pieces().stream()
                        .mapToDouble(piece -> piece.size() * piece.variance())
                        .sum())
                .toArray();
        return (sums[0] - sums[1]) / (sums[1] / (line.size() - 7));
    }
}
