package io.segfit;

import io.segfit.internal.curve.CurveView;
import io.segfit.internal.detect.DetectionChecks;
import io.segfit.internal.detect.DetectionInput;
import io.segfit.internal.inference.OwnCurve;
import io.segfit.internal.inference.Residuals;
import io.segfit.internal.inference.Symptoms;
import io.segfit.internal.model.FitFlags;
import io.segfit.internal.model.Require;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Looks for signs that a model does not suit its curve, and adds them to the fit's {@linkplain Fit#warnings warnings}.
 * A fit is the best of its model whether or not the model is sensible, so run these on curves that nobody will look at.
 *
 * <pre>{@code
 * List<Fit> fits = Checks.run(fitter, fitter.fitAll(model, curves), curves);
 * }</pre>
 *
 * <p>A clean curve costs one pass over its points. Only where that shows something is the curve fitted again.
 *
 * @since 0.2
 */
public final class Checks {
    /** As a share of the range of x. */
    private static final double FAR_MOVE = 0.1;

    /** Fewer curves are checked in less time than it takes to wake the pool. */
    private static final int FEWEST_TO_SHARE = 64;

    private static final int DETECTIONS_AT_ONCE = 64;

    private Checks() {}

    /** Checks one fit, as {@link #run(Fitter, Iterable, CurveBatch)} does. */
    public static Fit run(Fitter fitter, Fit fit, Curve curve) {
        return run(fitter, List.of(fit), CurveBatch.of(List.of(curve))).get(0);
    }

    /**
     * Returns the fits with {@link Warning#OUTLIERS}, {@link Warning#MISFIT}, {@link Warning#NOISE_GROWS}, {@link
     * Warning#OVERDISPERSED}, {@link Warning#VARIANCE_DECIDES} and {@link Warning#X_DOUBLES_BACK} where they apply. A
     * curve that was not fitted passes through.
     *
     * @param curves those that were fitted, with their points in the order that they were measured
     * @throws IllegalArgumentException unless there is one fit for each curve, which was made of that curve
     */
    public static List<Fit> run(Fitter fitter, Iterable<Fit> fits, CurveBatch curves) {
        List<Fit> checked = new ArrayList<>(curves.size());
        fits.forEach(checked::add);
        requireOneForEach(checked, curves);
        boolean[] isDoubtful = new boolean[checked.size()];
        fitter.inside()
                .run(
                        checked.size() < FEWEST_TO_SHARE,
                        tasks -> tasks.forEach(checked.size(), checked.size(), (from, to) -> {
                            for (int c = from; c < to; c++) {
                                Fit fit = checked.get(c);
                                if (fit.isOk()) {
                                    CurveView points = fit.inside().observed(curves.points(c));
                                    Residuals residuals = OwnCurve.residuals(fit.inside(), points);
                                    int flags = Symptoms.ownFlags(fit.inside(), residuals, points);
                                    flags |= residuals.showMisfit() ? FitFlags.MISFIT : 0;
                                    checked.set(
                                            c, fit.withFlags(flags | Symptoms.cause(fit.inside(), residuals, flags)));
                                    isDoubtful[c] = hasChoiceOfVariance(fit)
                                            && (flags != 0 || !residuals.settleChangePoints(FAR_MOVE));
                                }
                            }
                        }));
        var doubtful = new IdentityHashMap<Model, List<Integer>>();
        for (int c = 0; c < isDoubtful.length; c++) {
            if (isDoubtful[c]) {
                doubtful.computeIfAbsent(checked.get(c).model(), model -> new ArrayList<>())
                        .add(c);
            }
        }
        doubtful.forEach((model, indexes) -> {
            CurveBatch again = curves.select(indexes);
            Optional<FitBatch> common =
                    fitter.inside().unlessLate(() -> fitter.fitAll(model.withVariance(Variance.COMMON), again));
            for (int i = 0; i < indexes.size(); i++) {
                Fit fit = checked.get(indexes.get(i));
                int flags = common.isPresent() ? comparison(fit, common.get().get(i)) : FitFlags.CHECK_TIMED_OUT;
                if (flags == FitFlags.VARIANCE_DECIDES) {
                    flags |= Symptoms.cause(fit.inside(), OwnCurve.residuals(fit.inside(), again.points(i)), flags);
                }
                checked.set(indexes.get(i), fit.withFlags(flags));
            }
        });
        return Collections.unmodifiableList(checked);
    }

    /**
     * Returns the detections with {@link Warning#AUTOCORRELATED_RESIDUALS}, {@link Warning#OUTLIERS}, {@link
     * Warning#NOISE_GROWS}, {@link Warning#X_DOUBLES_BACK}, {@link Warning#JUMPS_FIT_BETTER} and {@link
     * Warning#TOO_SHORT_TO_SPLIT} on their fits, where they apply.
     *
     * @param detector the one that made them
     * @param <E> its evidence
     * @throws IllegalArgumentException unless there is one detection for each curve, which was made of that curve
     */
    public static <E> List<Detection<E>> run(
            Fitter fitter, Detector<E> detector, List<Detection<E>> detections, CurveBatch curves) {
        requireOneForEach(detections, curves);
        if (detector instanceof LogDetector<E> ofLogarithms) {
            return ofLogarithms.check(fitter, detections, curves);
        }
        List<Detection<E>> checked = new ArrayList<>(detections);
        fitter.inside()
                .run(
                        curves.source().isOneShortCurve(),
                        tasks -> tasks.forEach(checked.size(), DETECTIONS_AT_ONCE, (from, to) -> {
                            for (int c = from; c < to; c++) {
                                Detection<E> found = checked.get(c);
                                if (found.isOk()) {
                                    DetectionInput input = new DetectionInput(
                                            fitter.inside(), tasks, curves.columns(), curves.points(c));
                                    checked.set(c, found.withFlags(flags(detector, found, input)));
                                }
                            }
                        }));
        return Collections.unmodifiableList(checked);
    }

    private static int flags(Detector<?> detector, Detection<?> found, DetectionInput input) {
        DetectionChecks checks = new DetectionChecks(input, found.fit().inside());
        if (detector instanceof AutoDetector auto) {
            return checks.ofAuto(auto.steps());
        }
        return detector instanceof BicDetector bic && found.evidence() instanceof List<?> criteria
                ? checks.ofBic(bic.inside(), criteria.size())
                : checks.ofAny();
    }

    private static void requireOneForEach(List<?> results, CurveBatch curves) {
        Require.that(
                results.size() == curves.size(),
                "there are " + curves.size() + " curves, but " + results.size() + " results");
    }

    private static boolean hasChoiceOfVariance(Fit fit) {
        return fit.model().method() == Method.ML && fit.inside().spec().groups() > 1;
    }

    /** A second fit that ran out of time proves nothing. */
    private static int comparison(Fit fit, Fit common) {
        if (!common.isOk()) {
            return 0;
        }
        if (common.warnings().contains(Warning.TIME_LIMIT)) {
            return FitFlags.CHECK_TIMED_OUT;
        }
        List<Piece> pieces = fit.pieces();
        double far =
                FAR_MOVE * (pieces.get(pieces.size() - 1).to() - pieces.get(0).from());
        double[] own = fit.changePoints();
        double[] other = common.changePoints();
        boolean moves = IntStream.range(0, own.length).anyMatch(c -> Math.abs(own[c] - other[c]) > far * (1 + 1e-9));
        return moves ? FitFlags.VARIANCE_DECIDES : 0;
    }
}
