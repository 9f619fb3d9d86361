package io.segfit.internal.inference;

import io.segfit.internal.curve.CurveView;
import io.segfit.internal.model.FitFlags;
import io.segfit.internal.solver.Fitted;

/** The warnings that the checks of fits and of detections share, as {@link FitFlags}. */
public final class Symptoms {
    private static final int HARM_OF_UNEVEN_NOISE = FitFlags.OUTLIERS | FitFlags.MISFIT | FitFlags.VARIANCE_DECIDES;

    private Symptoms() {}

    /** What shows without another fit. */
    public static int ownFlags(Fitted fit, Residuals residuals, CurveView points) {
        boolean isLoop = points.order() == null && residuals.neededSorting() && RowOrder.doublesBack(points, residuals);
        return (residuals.haveOutliers() ? FitFlags.OUTLIERS : 0)
                | (isLoop ? FitFlags.X_DOUBLES_BACK : 0)
                | (fit.inflation() > 1 ? FitFlags.OVERDISPERSED : 0);
    }

    /** Uneven noise is only worth a warning where it has done harm. */
    public static int cause(Fitted fit, Residuals residuals, int flags) {
        return (flags & HARM_OF_UNEVEN_NOISE) != 0 && !fit.model().logOfY() && residuals.growWithLevel()
                ? FitFlags.NOISE_GROWS
                : 0;
    }
}
