package io.segfit.internal.methods.auto;

import io.segfit.AutoDetector.Shape;
import io.segfit.internal.curve.CurveView;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.numbers.gamma.RegularizedGamma;

/**
 * What it costs to state each part of an explanation, in the units of -2l. A number that is estimated from m points
 * costs log m, and one choice among N costs 2 log N (Rissanen 1978; for segments, Davis, Lee and Rodriguez-Yam 2006).
 *
 * @param size of the curve
 * @param shortest the fewest points in a segment
 * @param shortestLast the same for the last one
 * @param times multiplies the price of changes
 */
public record Prices(int size, int shortest, int shortestLast, double times) {
    /** A difference in the criterion that Kass and Raftery 1995 call strong evidence. */
    static final double STRONG = 6;

    /** And one that they call very strong. */
    static final double VERY_STRONG = 10;

    /** The share of the changes that may be due to chance. */
    private static final double FALSE_DISCOVERIES = 0.02;

    /** Whether the shortest segments leave a curve any place for a change. */
    public boolean leaveRoomIn(CurveView points) {
        double[] key = points.sorted().key();
        return shortest + shortestLast <= size && key[shortest - 1] < key[size - shortestLast];
    }

    /** Of a number that all the points share. */
    double parameter() {
        return Math.log(size);
    }

    /** A frequency is known to within n^(-3/2), and so costs three parameters (Kavalieris and Hannan 1994). */
    double season(int columns) {
        return (3 + columns) * parameter();
    }

    /** Of the places of so many spikes. */
    double spikes(int count) {
        return choice(size, count);
    }

    /** Of the places of so many changes, among those that leave every segment long enough. */
    private double places(int changes) {
        long spare = size - (long) changes * shortest - shortestLast;
        return times * choice((int) Math.max(spare, 0) + changes, changes);
    }

    /**
     * What each change must gain beside so many others: the threshold of Benjamini and Hochberg among all the places
     * (as a penalty in Abramovich, Benjamini, Donoho and Johnstone 2006). Many changes make each other cheap to state,
     * and without this, chance ones would slip in between them.
     */
    double threshold(Form form, int others) {
        double chance = FALSE_DISCOVERIES * (others + 1) / size;
        double quantile = -2 * Math.log(chance);
        // The tail of a chi-squared law falls almost as exp(-x / 2), so these steps are almost Newton's.
        for (int step = 0; step < 3; step++) {
            quantile += 2 * Math.log(RegularizedGamma.Q.value(form.ownNumbers() / 2.0, quantile / 2) / chance);
        }
        return times * quantile;
    }

    /** What a {@link Partition} asks of more breaks than some others: thresholds, and the prices of short segments. */
    double hurdle(Form form, int[] fewer, int[] more) {
        int extra = more.length - fewer.length;
        double usual = size / (more.length + 1.0);
        return extra * threshold(form, fewer.length + (extra - 1) / 2)
                + shortness(more, usual)
                - shortness(fewer, usual);
    }

    private double shortness(int[] breaks, double usual) {
        double sum = 0;
        for (int s = 0; s <= breaks.length; s++) {
            sum += 2 * Math.log(usual / points(breaks, s));
        }
        return sum;
    }

    private int points(int[] breaks, int segment) {
        return (segment < breaks.length ? breaks[segment] : size) - (segment > 0 ? breaks[segment - 1] : 0);
    }

    /** What a variance from few points understates, if so many numbers were fitted to them (Hurvich and Tsai 1989). */
    static double smallSample(int points, int numbers) {
        return points > numbers + 1 ? 2.0 * numbers * (numbers + 1) / (points - numbers - 1) : Double.POSITIVE_INFINITY;
    }

    /** Of the places of the changes, and of the segments' levels, slopes and variances. Without a change it is BIC's. */
    double segments(Form form, int[] breaks) {
        if (breaks.length == 0) {
            return times * (form.numbers(0) + 1) * parameter();
        }
        double price = (form.joined() ? parameter() : 0)
                + (form.shape() == Shape.TREND_WITH_STEPS ? slope(size) : 0)
                + (form.separate() ? 0 : parameter());
        for (int s = 0; s <= breaks.length; s++) {
            int points = points(breaks, s);
            price += ((form.joined() ? 0 : 1) + (form.separate() ? 1 : 0)) * Math.log(points)
                    + (form.sloped() ? slope(points) : 0);
        }
        return places(breaks.length) + times * price;
    }

    /** A segment's slope is stated as the rise from one point to the next, whatever the segment's length. */
    private static double slope(double points) {
        return Math.log(1 + points * (points * points - 1) / 12);
    }

    /** The count has the probability 1 / ((k + 1) (k + 2)), which needs no upper limit, and then all sets are alike. */
    private static double choice(int among, int count) {
        double sets = LogGamma.value(among + 1.0) - LogGamma.value(count + 1.0) - LogGamma.value(among - count + 1.0);
        return 2 * (Math.log((count + 1.0) * (count + 2) / 2) + sets);
    }
}
