package io.segfit.internal.methods.auto;

/** The weighted means of some points, and their sums of products about those. Runs are only ever added together. */
final class Run {
    double weight;
    double x;
    double y;
    double xx;
    double xy;
    double yy;

    Run copy() {
        Run copy = new Run();
        copy.weight = weight;
        copy.x = x;
        copy.y = y;
        copy.xx = xx;
        copy.xy = xy;
        copy.yy = yy;
        return copy;
    }

    Run add(double itsWeight, double itsX, double itsY) {
        if (itsWeight > 0) {
            double share = itsWeight / (weight + itsWeight);
            double between = weight * share;
            double dx = itsX - x;
            double dy = itsY - y;
            xx += between * dx * dx;
            xy += between * dx * dy;
            yy += between * dy * dy;
            x += share * dx;
            y += share * dy;
            weight += itsWeight;
        }
        return this;
    }

    Run add(Run other) {
        xx += other.xx;
        xy += other.xy;
        yy += other.yy;
        return add(other.weight, other.x, other.y);
    }

    double slope(boolean sloped) {
        return sloped && xx > 0 ? xy / xx : 0;
    }

    /** What the best constant or line leaves. */
    double squares(boolean sloped) {
        double left = yy - slope(sloped) * xy;
        return left < 0 ? 0 : left;
    }

    double valueAt(double place, boolean sloped) {
        return y + slope(sloped) * (place - x);
    }

    /** Of that value, over that of a point of unit weight. */
    double varianceAt(double place, boolean sloped) {
        return 1 / weight + (sloped && xx > 0 ? (place - x) * (place - x) / xx : 0);
    }
}
