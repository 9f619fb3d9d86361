package io.segfit.internal.inference;

import io.segfit.Family;
import io.segfit.internal.curve.CurveView;
import io.segfit.internal.curve.OrderStatistics;
import io.segfit.internal.curve.RunningLine;
import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.model.Spec;
import io.segfit.internal.solver.Fitted;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.TDistribution;

/** What one fit leaves of its curve, in the order of x and scaled by the roots of the weights. */
public final class Residuals {
    /** How often a check may warn of a curve that suits its model. */
    static final double FALSE_ALARMS = 0.005;

    /** A standard normal variable exceeds the first as often as that, and the second one time in twenty. */
    private static final double SELDOM = 2.576;

    private static final double ONE_IN_TWENTY = 1.645;

    /** A correlation r widens the errors by the root of (1 + r) / (1 - r), so a smaller one by less than a tenth. */
    private static final double HARMLESS_CORRELATION = 0.1;

    /** A pattern is negligible below this share of the size of the changes that the fit describes. */
    private static final double NEGLIGIBLE_PATTERN = 0.1;

    /** The median and the mean of the size of a standard normal variable. */
    private static final double MEDIAN_SIZE = 0.6745;

    private static final double MEAN_SIZE = 0.7979;

    /** Residuals beyond so many deviations are left out of the robust scale, which makes it 1.3% too small. */
    private static final double TRIMMED_AT = 3;

    private static final double TRIMMING_LOSS = 0.9866;

    /** The robust scale is about as precise as a plain one from this share of the points. */
    private static final double EFFICIENCY = 0.6;

    /** Moving a change point is out of the question once it costs this much before the pieces are fitted again. */
    private static final double PROHIBITIVE_DEVIANCE = 50;

    private final Spec spec;
    private final Fitted fit;
    private final CurveView points;
    private final boolean neededSorting;

    // By variance group.
    private final int[] counts;
    private final double[] sizes;
    private final double[] largest;

    // Of the residuals over their deviations.
    private double squares;
    private double neighbourProducts;
    private double firstSquare;
    private final double lastSquare;

    /** The fit and its own points are on the model's scale. */
    public Residuals(Fitted fit, CurveView curve) {
        spec = fit.spec();
        this.fit = fit;
        neededSorting = !curve.isInOrder();
        points = neededSorting ? curve.sorted() : curve;
        counts = new int[spec.groups()];
        sizes = new double[counts.length];
        largest = new double[counts.length];
        double[] block = new double[Math.min(points.size(), 128)];
        double previous = 0;
        for (int s = 0; s < spec.segments(); s++) {
            for (int from = fit.begin(s); from < fit.end(s); from += block.length) {
                int count = Math.min(block.length, fit.end(s) - from);
                fill(s, from, count, block, 0);
                firstSquare = from == 0 ? block[0] * block[0] / fit.variance(0) : firstSquare;
                previous = gather(s, block, count, previous);
            }
        }
        lastSquare = previous * previous;
    }

    CurveView sortedPoints() {
        return points;
    }

    /** Their sum of squares, each over its variance. */
    double squares() {
        return squares;
    }

    public boolean neededSorting() {
        return neededSorting;
    }

    /** Of neighbouring residuals; 0 where the fit leaves far less than its floor. */
    public double autocorrelation() {
        return squares >= 1e-3 * points.size() ? neighbourProducts / squares : 0;
    }

    /**
     * The share of the sum of squares that is left once each residual has lost this multiple of the one before (the
     * transform of Prais and Winsten).
     */
    public double shareLeftBy(double correlation) {
        double inner = squares - firstSquare - lastSquare;
        return squares > 0 ? 1 + correlation * (correlation * inner - 2 * neighbourProducts) / squares : 1;
    }

    public boolean areAutocorrelated() {
        return autocorrelation() > Math.max(0.2, 3 / Math.sqrt(points.size()));
    }

    /** A keener test, for intervals and p-values, which a correlation spoils long before it is plain to see. */
    public boolean castDoubtOnIndependence() {
        return autocorrelation() > Math.max(HARMLESS_CORRELATION, correlationByChance(ONE_IN_TWENTY));
    }

    /**
     * Whether the residuals are more pattern than noise, and the pattern matters. Neighbours share a smooth pattern but
     * not their noise, so their correlation is the pattern's share of the sum of squares.
     */
    public boolean showMisfit() {
        if (spec.noise().autoregressive() || autocorrelation() <= Math.max(0.5, correlationByChance(SELDOM))) {
            return false;
        }
        double[] residuals = values();
        double pattern = 0;
        for (int i = 1; i < residuals.length; i++) {
            pattern += residuals[i - 1] * residuals[i];
        }
        return pattern > NEGLIGIBLE_PATTERN * NEGLIGIBLE_PATTERN * departureFromLine();
    }

    /** Whether the logarithms of y would have more even noise than y. Weights and counts have their own account of it. */
    public boolean growWithLevel() {
        return !spec.noise().hasCounts() && points.weights() == null && Scatter.growsWithLevel(points, SELDOM);
    }

    /**
     * Whether some residual is far beyond what Gaussian noise gives in so many points, on its group's robust scale. Where
     * the residuals follow a pattern, the point must also stand out from its neighbours.
     */
    public boolean haveOutliers() {
        if (spec.noise().family() != Family.NORMAL) {
            return false;
        }
        // Few clean curves reach this, and it is well short of an outlier even where spikes inflate the mean size.
        double suspicious = Math.sqrt(2 * Math.log(points.size())) + 0.55;
        for (int g = 0; g < counts.length; g++) {
            if (largest[g] > suspicious * sizes[g] / (counts[g] * MEAN_SIZE) && hasOutlier(g)) {
                return true;
            }
        }
        return false;
    }

    /**
     * Whether the noise is so plain, and each change so marked, that no other model of the variances would move a change
     * point by the given share of the range of x.
     */
    public boolean settleChangePoints(double share) {
        if (points.order() != null || autocorrelation() > 2.5 / Math.sqrt(points.size())) {
            return false;
        }
        double reach = share * (fit.to(spec.segments() - 1) - fit.from(0));
        double noise = 0;
        for (int s = 0; s < spec.segments(); s++) {
            noise = Math.max(noise, fit.variance(s));
        }
        for (int s = 0; s + 1 < spec.segments(); s++) {
            double limit = PROHIBITIVE_DEVIANCE * noise;
            if (!isTooCostly(s, s + 1, reach, limit) || !isTooCostly(s + 1, s, reach, limit)) {
                return false;
            }
        }
        return true;
    }

    double[] values() {
        double[] residuals = new double[points.size()];
        for (int s = 0; s < spec.segments(); s++) {
            fill(s, fit.begin(s), fit.size(s), residuals, fit.begin(s));
        }
        return residuals;
    }

    /** Each smooth parameter of the fit takes about 1 / n from the correlation of independent noise. */
    private double correlationByChance(double quantile) {
        return quantile / Math.sqrt(points.size()) - (double) spec.curveParameters() / points.size();
    }

    /** The sum of squares by which the pieces differ from one straight line, with the weights of the residuals. */
    private double departureFromLine() {
        double[] x = points.column(points.x(), false);
        double[] given = points.weights();
        double[] fitted = new double[x.length];
        double[] weights = new double[x.length];
        for (int s = 0, i = 0; s < spec.segments(); s++) {
            for (; i < fit.end(s); i++) {
                fitted[i] = fit.record().valueAt(0, s, x[i]);
                weights[i] = (given == null ? 1 : given[points.offset() + i])
                        * Math.max(spec.noise().slope(fitted[i]), Double.MIN_NORMAL);
            }
        }
        CurveView pieces = new CurveView().show(x, fitted, 0, x.length).with(weights, null, new double[0][]);
        RunningLine line = new RunningLine(new SortedCurve(pieces, 0));
        IntStream.range(0, x.length).forEach(line::add);
        return line.lineRss();
    }

    /** Whether a segment has points beyond reach of a change point, and those within fit its neighbour too badly. */
    private boolean isTooCostly(int segment, int neighbour, double reach, double limit) {
        double changePoint = fit.to(Math.min(segment, neighbour));
        double[] x = points.x();
        double[] weights = points.weights();
        int step = segment < neighbour ? -1 : 1;
        int nearest = points.offset() + (step < 0 ? fit.end(segment) - 1 : fit.begin(segment));
        int furthest = points.offset() + (step < 0 ? fit.begin(segment) : fit.end(segment) - 1);
        if (Math.abs(x[furthest] - changePoint) <= reach) {
            return false;
        }
        double cost = 0;
        for (int i = nearest; cost <= limit && Math.abs(x[i] - changePoint) <= reach; i += step) {
            double gap = fit.record().valueAt(0, segment, x[i]) - fit.record().valueAt(0, neighbour, x[i]);
            cost += gap * gap * (weights == null ? 1 : weights[i]);
        }
        return cost > limit;
    }

    private boolean hasOutlier(int group) {
        double[] residuals = new double[counts[group]];
        double freedom = residuals.length;
        for (int s = 0, filled = 0; s < spec.segments(); s++) {
            if (spec.group(s) == group) {
                fill(s, fit.begin(s), fit.size(s), residuals, filled);
                filled += fit.size(s);
                freedom -= spec.degrees()[s] + 1;
            }
        }
        Arrays.setAll(residuals, i -> Math.abs(residuals[i]));
        double limit = TRIMMED_AT * OrderStatistics.median(residuals) / MEDIAN_SIZE;
        double sum = 0;
        int kept = 0;
        for (double size : residuals) {
            if (size <= limit) {
                sum += size * size;
                kept++;
            }
        }
        double scale = Math.sqrt(sum / kept * residuals.length / freedom) / TRIMMING_LOSS;
        double spike = areAutocorrelated() ? largestAbrupt(group, TRIMMED_AT * scale) : largest[group];
        // Most residuals of coarsely rounded values can be zero, and a step of rounding is no spike.
        return freedom >= 2
                && isBeyondChance(spike / scale, freedom)
                && isBeyondChance(spike / Math.sqrt(3 * new SortedCurve(points, spec.resolution()).floor()), freedom);
    }

    /** The largest residual of the group at a point that lies further than the limit from its neighbours. */
    private double largestAbrupt(int group, double limit) {
        double[] residuals = values();
        double[] weights = points.weights();
        double most = 0;
        for (int s = 0; s < spec.segments(); s++) {
            for (int i = fit.begin(s); spec.group(s) == group && i < fit.end(s); i++) {
                double abrupt = Scatter.at(points, i) * (weights == null ? 1 : Math.sqrt(weights[points.offset() + i]));
                most = Math.abs(abrupt) > limit ? Math.max(most, Math.abs(residuals[i])) : most;
            }
        }
        return most;
    }

    private boolean isBeyondChance(double deviations, double freedom) {
        return 2.0 * points.size() * TDistribution.of(EFFICIENCY * freedom).survivalProbability(deviations)
                < FALSE_ALARMS;
    }

    /** Returns the last residual over its deviation, given the one before the first. */
    private double gather(int segment, double[] residuals, int count, double previous) {
        double size = 0;
        double most = 0;
        double square = 0;
        double product = 0;
        double before = 0;
        for (int i = 0; i < count; i++) {
            double residual = residuals[i];
            size += Math.abs(residual);
            most = Math.abs(residual) > most ? Math.abs(residual) : most;
            square += residual * residual;
            product += residual * before;
            before = residual;
        }
        int group = spec.group(segment);
        double deviation = Math.sqrt(fit.variance(segment));
        counts[group] += count;
        sizes[group] += size;
        largest[group] = Math.max(largest[group], most);
        squares += square / fit.variance(segment);
        neighbourProducts += product / fit.variance(segment) + previous * residuals[0] / deviation;
        return before / deviation;
    }

    private void fill(int segment, int from, int count, double[] into, int at) {
        int first = points.offset() + from;
        double[] x = points.x();
        double[] y = points.y();
        double origin = fit.origin(segment);
        double level = fit.record().coefficient(0, segment, 0);
        double slope = fit.record().coefficient(0, segment, 1);
        double bend = fit.record().coefficient(0, segment, 2);
        for (int i = 0; i < count; i++) {
            double t = x[first + i] - origin;
            into[at + i] = y[first + i] - level - t * (slope + t * bend);
        }
        for (int c = 0; c < spec.covariates(); c++) {
            for (int i = 0; i < count; i++) {
                into[at + i] -= fit.record().trailing(0, c) * points.covariates()[c][first + i];
            }
        }
        double[] weights = points.weights();
        if (spec.noise().hasCounts()) {
            for (int i = 0; i < count; i++) {
                double size = weights == null ? 1 : weights[first + i];
                into[at + i] = spec.noise().pearson(y[first + i], size, y[first + i] - into[at + i]);
            }
            return;
        }
        for (int i = 0; weights != null && i < count; i++) {
            into[at + i] *= Math.sqrt(weights[first + i]);
        }
        if (spec.noise().family() == Family.STUDENT) {
            // Two spikes side by side are no sign of correlated noise.
            double limit = TRIMMED_AT * Math.sqrt(fit.variance(segment));
            for (int i = 0; i < count; i++) {
                into[at + i] = Math.max(-limit, Math.min(into[at + i], limit));
            }
        }
    }
}
