package io.segfit.analysis.batch;

import io.segfit.Spread;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A measure in which the curves of a group are compared. Whatever its median and its deviation turn out to be, the
 * curves furthest from that median are among its lowest and its highest, so it keeps only those.
 */
final class Trait implements Serializable {
    static final int RANKED = 20;

    private static final long serialVersionUID = 1;
    /** The standard deviation of what rounding to whole steps adds. */
    private static final double ROUNDING = 1 / Math.sqrt(12);

    private final String name;
    private final int measure;
    private final Scale scale;
    private final Spread spread = new Spread();
    private final Tail lowest = new Tail();
    private final Tail highest = new Tail();
    private double leastStep = Double.POSITIVE_INFINITY;
    /** Worked out when it is needed, and 0 until then. */
    private double deviation;

    /** How values are compared. */
    enum Scale {
        PLAIN,
        /** By their logarithms, since half the noise is as odd as twice. */
        RATIO,
        /** Most may be equal, for being whole numbers. */
        COUNT,
        /** Most may be equal, for lying on the points of x. */
        ALONG_X
    }

    private record Entry(double height, Reading curve) implements Serializable {}

    /** The greatest heights, in falling order. Ids settle ties, so that the order of the curves does not matter. */
    private static final class Tail implements Serializable {
        private static final long serialVersionUID = 1;

        private final ArrayList<Entry> entries = new ArrayList<>();

        boolean offer(double height, Reading curve) {
            int at = entries.size();
            while (at > 0 && outranks(height, curve, entries.get(at - 1))) {
                at--;
            }
            if (at < RANKED) {
                entries.add(at, new Entry(height, curve));
                entries.subList(Math.min(RANKED, entries.size()), entries.size())
                        .clear();
            }
            return at < RANKED;
        }

        private static boolean outranks(double height, Reading curve, Entry other) {
            return height > other.height
                    || (height == other.height && curve.id().compareTo(other.curve.id()) < 0);
        }
    }

    /** The measure is given by its place in a {@link Reading}. */
    Trait(String name, int measure, Scale scale) {
        this.name = name;
        this.measure = measure;
        this.scale = scale;
    }

    /** A like one with no curves. */
    Trait empty() {
        return new Trait(name, measure, scale);
    }

    /** Returns whether the curve is among the extremes so far. */
    boolean add(Reading curve) {
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        for (double value : curve.values()[measure]) {
            double scaled = scaled(value);
            if (Double.isFinite(scaled)) {
                spread.add(scaled);
                low = Math.min(low, scaled);
                high = Math.max(high, scaled);
            }
        }
        if (low > high) {
            return false;
        }
        leastStep = Math.min(leastStep, curve.step());
        deviation = 0;
        boolean isLow = lowest.offer(-low, curve);
        return highest.offer(high, curve) || isLow;
    }

    void addAll(Trait other) {
        spread.addAll(other.spread);
        other.lowest.entries.forEach(entry -> lowest.offer(entry.height, entry.curve));
        other.highest.entries.forEach(entry -> highest.offer(entry.height, entry.curve));
        leastStep = Math.min(leastStep, other.leastStep);
        deviation = 0;
    }

    Stream<Reading> extremes() {
        return Stream.of(lowest, highest).flatMap(tail -> tail.entries.stream()).map(Entry::curve);
    }

    /** One for each of the curve's values. There are none unless three values could show which is the odd one. */
    List<Unusual> judge(Reading curve) {
        List<Unusual> all = new ArrayList<>();
        for (double value : curve.values()[measure]) {
            double score = Math.abs(scaled(value) - spread.quantile(0.5)) / deviation();
            if (spread.count() >= 3 && Double.isFinite(score)) {
                all.add(new Unusual(curve.id(), name, value, score));
            }
        }
        return all;
    }

    private double scaled(double value) {
        return scale == Scale.RATIO ? Math.log(value) : value;
    }

    /** Where over half the values are equal, the robust deviation is zero, and would make any other infinitely odd. */
    private double deviation() {
        if (deviation == 0) {
            double step = scale == Scale.COUNT ? 1 : scale == Scale.ALONG_X ? leastStep : 0;
            double robust = Math.max(spread.robustDeviation(), ROUNDING * step);
            deviation = robust > 0 ? robust : spread.deviation();
        }
        return deviation;
    }
}
