package io.segfit;

import java.util.Arrays;

/** Widens intervals over fitted change points to the places between data points that those stand for. */
final class Steps {
    private final double[] keys;
    private final boolean centred;

    Steps(Model model, double[] sortedKeys) {
        keys = Arrays.stream(sortedKeys).map(key -> key + 0.0).distinct().toArray();
        centred = model.join() == Join.CONTINUOUS && model.knots() == Knots.DATA;
    }

    Interval whole() {
        return new Interval(keys[0], keys[keys.length - 1]);
    }

    Interval around(Interval fitted) {
        int low = indexOf(fitted.lower());
        int high = indexOf(fitted.upper());
        return centred
                ? new Interval(keys[low] - stepAfter(low - 1) / 2, keys[high] + stepAfter(high) / 2)
                : new Interval(keys[low], keys[high] + stepAfter(high));
    }

    Interval aroundLength(Interval fitted, Fit fit) {
        double[] changePoints = fit.changePoints();
        double step = Math.max(
                stepAfter(indexOf(changePoints[0])), stepAfter(indexOf(changePoints[changePoints.length - 1])));
        double reach = centred ? step / 2 : step;
        return new Interval(Math.max(0, fitted.lower() - reach), Math.min(whole().width(), fitted.upper() + reach));
    }

    /** Of the last key at or before a position. */
    private int indexOf(double position) {
        int found = Arrays.binarySearch(keys, position + 0.0);
        return found >= 0 ? found : Math.max(0, -found - 2);
    }

    private double stepAfter(int index) {
        return index < 0 || index + 1 >= keys.length ? 0 : keys[index + 1] - keys[index];
    }
}
