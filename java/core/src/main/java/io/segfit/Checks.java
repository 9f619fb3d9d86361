package io.segfit;

import io.segfit.internal.curve.CurveView;
import io.segfit.internal.inference.Residuals;
import io.segfit.internal.inference.RowOrder;
import io.segfit.internal.model.FitFlags;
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

    private static final int HARM_OF_UNEVEN_NOISE = FitFlags.OUTLIERS | FitFlags.MISFIT | FitFlags.VARIANCE_DECIDES;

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
     * @throws IllegalArgumentException unless there is one fit for each curve, and of its size
     */
    public static List<Fit> run(Fitter fitter, Iterable<Fit> fits, CurveBatch curves) {
        List<Fit> checked = new ArrayList<>(curves.size());
        fits.forEach(checked::add);
        requireOneForEach(checked, curves);
        boolean[] isDoubtful = new boolean[checked.size()];
        fitter.run(
                checked.size() < FEWEST_TO_SHARE,
                tasks -> tasks.forEach(checked.size(), checked.size(), (from, to) -> {
                    for (int c = from; c < to; c++) {
                        Fit fit = checked.get(c);
                        if (fit.isOk()) {
                            CurveView points = fit.observed(curves.source().show(c, new CurveView()));
                            Residuals residuals = fit.residualsOn(points);
                            int flags = ownFlags(fit, residuals, points);
                            flags |= residuals.showMisfit() ? FitFlags.MISFIT : 0;
                            checked.set(c, fit.withFlags(flags | cause(fit, residuals, flags)));
                            isDoubtful[c] =
                                    hasChoiceOfVariance(fit) && (flags != 0 || !residuals.settleChangePoints(FAR_MOVE));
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
                    fitter.unlessLate(() -> fitter.fitAll(model.withVariance(Variance.COMMON), again));
            for (int i = 0; i < indexes.size(); i++) {
                Fit fit = checked.get(indexes.get(i));
                int flags = common.isPresent() ? comparison(fit, common.get().get(i)) : FitFlags.CHECK_TIMED_OUT;
                if (flags == FitFlags.VARIANCE_DECIDES) {
                    flags |= cause(fit, fit.residualsOn(again.source().show(i, new CurveView())), flags);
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
     * @throws IllegalArgumentException unless there is one detection for each curve, and of its size
     */
    public static <E> List<Detection<E>> run(
            Fitter fitter, Detector<E> detector, List<Detection<E>> detections, CurveBatch curves) {
        requireOneForEach(detections, curves);
        return detector instanceof LogDetector<E> ofLogarithms
                ? ofLogarithms.check(fitter, detections, curves)
                : DetectionChecks.run(fitter, detector, detections, curves);
    }

    private static void requireOneForEach(List<?> results, CurveBatch curves) {
        Require.that(
                results.size() == curves.size(),
                "there are " + curves.size() + " curves, but " + results.size() + " results");
    }

    /** What shows without another fit. */
    static int ownFlags(Fit fit, Residuals residuals, CurveView points) {
        boolean isLoop = points.order() == null && residuals.neededSorting() && RowOrder.doublesBack(points, residuals);
        return (residuals.haveOutliers() ? FitFlags.OUTLIERS : 0)
                | (isLoop ? FitFlags.X_DOUBLES_BACK : 0)
                | (fit.inflation() > 1 ? FitFlags.OVERDISPERSED : 0);
    }

    /** Uneven noise is only worth a warning where it has done harm. */
    static int cause(Fit fit, Residuals residuals, int flags) {
        return (flags & HARM_OF_UNEVEN_NOISE) != 0 && !fit.model().log().ofY() && residuals.growWithLevel()
                ? FitFlags.NOISE_GROWS
                : 0;
    }

    private static boolean hasChoiceOfVariance(Fit fit) {
        return fit.model().method() == Method.ML && fit.spec().groups() > 1;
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
