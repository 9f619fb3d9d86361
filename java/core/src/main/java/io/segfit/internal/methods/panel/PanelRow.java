package io.segfit.internal.methods.panel;

import io.segfit.Panel;
import io.segfit.Status;
import io.segfit.internal.curve.CurveView;
import io.segfit.internal.model.Limits;
import java.util.Arrays;

/**
 * The observed cells of one series of a panel in rising x, or the reason why it cannot be used.
 *
 * @param culprit the point at fault, as given, or -1
 */
public record PanelRow(double[] x, double[] y, double[] exposures, Status status, String message, int culprit) {
    private static final double[] NONE = {};

    public static PanelRow of(CurveView series, Panel.Family family, int fewestCells) {
        int n = series.size();
        double[] given = series.weights();
        double[] x = new double[n];
        double[] y = new double[n];
        double[] exposures = new double[n];
        int cells = 0;
        for (int point : series.sortingOrder()) {
            int at = series.offset() + point;
            x[cells] = series.x()[at];
            y[cells] = series.y()[at];
            exposures[cells] = given == null ? 1 : given[at];
            // Nothing counted during no exposure is how many tables write a gap.
            if (Double.isNaN(y[cells]) || (y[cells] == 0 && exposures[cells] == 0)) {
                continue;
            }
            if (!Double.isFinite(x[cells]) || Double.isInfinite(y[cells])) {
                return failed(Status.NOT_FINITE, point, "has a value that is infinite or NaN");
            }
            if (!(exposures[cells] >= Limits.SMALLEST_WEIGHT && exposures[cells] <= Limits.LARGEST_WEIGHT)) {
                return failed(
                        Status.BAD_WEIGHT,
                        point,
                        "has the exposure " + exposures[cells] + ", which must be " + "positive, from "
                                + Limits.SMALLEST_WEIGHT + " to " + Limits.LARGEST_WEIGHT);
            }
            String complaint = complaint(family, y[cells]);
            if (!complaint.isEmpty()) {
                return failed(Status.OUT_OF_RANGE, point, "has the value " + y[cells] + ", but " + complaint);
            }
            if (cells > 0 && x[cells] == x[cells - 1]) {
                return failed(Status.UNEVEN_X, point, "repeats an x, but a series has one value at each position");
            }
            cells++;
        }
        if (cells < fewestCells) {
            String message = "the series needs at least " + fewestCells + " observed, and has " + cells;
            return new PanelRow(NONE, NONE, NONE, Status.TOO_SHORT, message, -1);
        }
        return new PanelRow(
                Arrays.copyOf(x, cells), Arrays.copyOf(y, cells), Arrays.copyOf(exposures, cells), Status.OK, "", -1);
    }

    public boolean isOk() {
        return status == Status.OK;
    }

    public PanelSeries path(RegimeDistribution family, double[] positions) {
        return new PanelSeries(family, positions, x, y, exposures);
    }

    private static String complaint(Panel.Family family, double y) {
        if (Math.abs(y) > Limits.LARGEST_SPAN) {
            return "values beyond " + Limits.LARGEST_SPAN + " would overflow; change their units";
        }
        return switch (family) {
            case POISSON ->
                y < 0 ? "a count cannot be negative" : y != Math.rint(y) ? "a count must be a whole number" : "";
            case GAMMA -> y >= Limits.SMALLEST_SPAN ? "" : "the gamma family needs positive values";
            case NORMAL -> "";
        };
    }

    private static PanelRow failed(Status status, int point, String problem) {
        return new PanelRow(NONE, NONE, NONE, status, "row " + (point + 1) + " of the series " + problem, point);
    }
}
