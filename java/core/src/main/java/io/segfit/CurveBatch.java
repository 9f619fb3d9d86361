package io.segfit;

import io.segfit.internal.curve.CurveSource;
import io.segfit.internal.curve.CurveView;
import io.segfit.internal.model.Columns;
import io.segfit.internal.model.Season;
import java.util.Collection;
import java.util.List;
import java.util.Objects;

/** Many curves, to be fitted in few native calls. Like a {@link Curve}, it keeps its arrays uncopied. */
public final class CurveBatch {
    private final CurveSource source;
    private final Columns columns;

    private record OnOneGrid(double[] x, double[][] ys) implements CurveSource {
        @Override
        public int count() {
            return ys.length;
        }

        @Override
        public CurveView show(int curve, CurveView window) {
            return window.show(x, ys[curve], 0, x.length);
        }

        @Override
        public boolean sharesX() {
            return true;
        }
    }

    private record Ragged(double[] x, double[] y, int[] offsets) implements CurveSource {
        @Override
        public int count() {
            return offsets.length - 1;
        }

        @Override
        public CurveView show(int curve, CurveView window) {
            return window.show(x, y, offsets[curve], offsets[curve + 1] - offsets[curve]);
        }
    }

    private record Listed(List<Curve> curves) implements CurveSource {
        @Override
        public int count() {
            return curves.size();
        }

        @Override
        public CurveView show(int curve, CurveView window) {
            return curves.get(curve).show(window);
        }
    }

    private CurveBatch(CurveSource source, Columns columns) {
        this.source = source;
        this.columns = columns;
    }

    /**
     * Curves on one grid, which share the work that depends on x alone.
     *
     * @param ys a row for each curve, as long as x
     */
    public static CurveBatch sharedX(double[] x, double[][] ys) {
        double[][] rows = ys.clone();
        for (int c = 0; c < rows.length; c++) {
            if (rows[c].length != x.length) {
                Curve.sameLength(x, rows[c], "row " + c + " of ys");
            }
        }
        return new CurveBatch(new OnOneGrid(x, rows), Columns.NONE);
    }

    /**
     * Curves of any sizes, laid end to end.
     *
     * @param offsets curve c is the points from {@code offsets[c]} up to {@code offsets[c + 1]}
     */
    public static CurveBatch ragged(double[] x, double[] y, int[] offsets) {
        Curve.sameLength(x, y, "y");
        int[] bounds = offsets.clone();
        if (bounds.length == 0) {
            throw new IllegalArgumentException("offsets needs one more value than there are curves, but is empty");
        }
        for (int c = 0; c < bounds.length; c++) {
            int least = c == 0 ? 0 : bounds[c - 1];
            if (bounds[c] < least || bounds[c] > x.length) {
                throw new IllegalArgumentException(
                        "offsets[" + c + "] is " + bounds[c] + ", but must be from " + least + " to " + x.length);
            }
        }
        return new CurveBatch(new Ragged(x, y, bounds), Columns.NONE);
    }

    /** The given curves, which must all have the same covariates. */
    public static CurveBatch of(Collection<Curve> curves) {
        List<Curve> list = List.copyOf(curves);
        List<String> covariates = list.isEmpty() ? List.of() : list.get(0).covariateNames();
        boolean order = false;
        boolean weights = false;
        for (int c = 0; c < list.size(); c++) {
            order |= list.get(c).hasOrder();
            weights |= list.get(c).hasWeights();
            if (!list.get(c).hasCovariatesOf(list.get(0))) {
                throw new IllegalArgumentException(
                        "curve 0 has the covariates " + covariates + ", but curve " + c + " has "
                                + (list.get(c).covariateNames().equals(covariates)
                                        ? "another period"
                                        : list.get(c).covariateNames()));
            }
        }
        Season season = list.isEmpty() ? Season.NONE : list.get(0).columns().season();
        return new CurveBatch(new Listed(list), new Columns(covariates, order, weights, season));
    }

    /** Returns the number of curves. */
    public int size() {
        return source.count();
    }

    /** Returns one of the curves. */
    public Curve get(int curve) {
        return Curve.of(points(Objects.checkIndex(curve, size())), columns);
    }

    CurveView points(int curve) {
        return source.show(curve, new CurveView());
    }

    CurveSource source() {
        return source;
    }

    CurveBatch select(List<Integer> curves) {
        return of(curves.stream().map(this::get).toList());
    }

    Columns columns() {
        return columns;
    }
}
