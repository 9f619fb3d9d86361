package io.segfit.internal.methods.auto;

import java.util.Arrays;
import java.util.BitSet;

/**
 * The cheapest account of what a fitted curve leaves: an autocorrelation if the form has one, variances, and either
 * normal errors with spikes or Student's errors. A spike pays for its place, and for a height that may be anywhere in the range of y.
 */
final class Errors {
    private static final double LOG_TWO_PI = Math.log(2 * Math.PI);
    private static final double STUDENT_AT_ZERO = 3.0 / 8;

    private final Series series;
    private final Form form;
    private final double[] residuals;
    private final int[] ends;

    final BitSet spikes;
    final double rho;

    /** Of what is new in each error, for each of {@link #ends}. */
    private final double[] variances;

    final double variance;
    final boolean heavyTailed;

    /** -2l, and the prices of the autocorrelation, the tails and the spikes. */
    final double cost;

    /** The residuals are multiplied by the roots of the weights, and so many numbers were fitted to get them. */
    Errors(Series series, Form form, double[] residuals, int[] breaks, BitSet spikes, double rho, int numbers) {
        this.series = series;
        this.form = form;
        this.residuals = residuals;
        this.spikes = spikes;
        this.rho = rho;
        ends = Arrays.copyOf(breaks, form.separate() ? breaks.length + 1 : 1);
        ends[ends.length - 1] = series.size;
        variances = new double[ends.length];
        double[] meanSizes = new double[ends.length];
        int[] counts = new int[ends.length];
        double ofSpikesAndGaps = 0;
        double allSquares = 0;
        double allSizes = 0;
        for (int g = 0, i = 0, before = -1, next = spikes.nextSetBit(0); g < ends.length; g++) {
            double squares = 0;
            double sizes = 0;
            int count = 0;
            while (i < ends[g]) {
                if (i == next) {
                    ofSpikesAndGaps += 2 * Math.log(series.range * series.roots[i]);
                    next = spikes.nextSetBit(++i);
                    continue;
                }
                // Of a run without spikes, only the first point can lie further than one step from the last.
                double carried = Chain.carried(rho, before, i);
                double spread = Chain.spread(rho, carried);
                ofSpikesAndGaps += spread == 1 ? 0 : Math.log(spread);
                double fresh = (residuals[i] - carried * residuals[Math.max(before, 0)]) / Math.sqrt(spread);
                int end = next < 0 ? ends[g] : Math.min(next, ends[g]);
                count += end - i;
                for (double[] blur = series.blur; i < end; i++) {
                    double square = fresh * fresh + blur[i];
                    squares += square;
                    sizes += Math.sqrt(square);
                    fresh = i + 1 < end ? residuals[i + 1] - rho * residuals[i] : 0;
                }
                before = i - 1;
            }
            counts[g] = count;
            variances[g] = squares / count;
            meanSizes[g] = sizes / count;
            allSquares += squares;
            allSizes += sizes;
        }
        int kept = series.size - spikes.cardinality();
        variance = allSquares / kept;
        double normal = kept * (LOG_TWO_PI + Math.log(variance));
        for (int g = 0; g < ends.length; g++) {
            normal += form.separate() ? ownVariance(form, counts[g], counts[g] * variances[g] / variance) : kept;
        }
        normal += ofSpikesAndGaps + series.prices.spikes(series.size - kept);
        // Errors with tails no heavier than the normal ones have a mean size of sqrt(2 / pi) deviations, or more.
        boolean mayBeHeavy = kept < series.size || allSizes / kept < 0.99 * Math.sqrt(2 / Math.PI * variance);
        double student = mayBeHeavy ? student(meanSizes) : Double.POSITIVE_INFINITY;
        heavyTailed = student < normal;
        double total = Math.min(normal, student)
                + series.jacobian
                + Prices.smallSample(kept, numbers)
                + (form.correlated() ? series.prices.parameter() : 0);
        cost = Double.isNaN(total) ? Double.POSITIVE_INFINITY : total;
    }

    /**
     * -2l and the price of Student's law with four degrees of freedom, whose scale is the mean size of its errors. It
     * accounts for the spikes too, which only the fit has left out.
     */
    private double student(double[] scales) {
        double sum = series.prices.parameter() - series.size * 2 * Math.log(STUDENT_AT_ZERO) - Math.log(1 - rho * rho);
        double product = 1;
        for (int g = 0, i = 0; g < ends.length; g++) {
            double scale = scales[g] * scales[g];
            int taken = !form.separate() ? 0 : form.sloped() ? 2 : 1;
            sum += (ends[g] - i) * Math.log(scale) - taken * Math.log(variances[g] / variance);
            for (double precision = 1 / (4 * scale); i < ends[g]; i++) {
                double fresh = i == 0 ? residuals[0] * Math.sqrt(1 - rho * rho) : residuals[i] - rho * residuals[i - 1];
                product *= 1 + (fresh * fresh + series.blur[i]) * precision;
                if (product > 1e100) {
                    sum += 5 * Math.log(product);
                    product = 1;
                }
            }
        }
        return sum + 5 * Math.log(product);
    }

    /**
     * -2l of a segment with a variance of its own, from its squares over the pooled variance. The points that its line
     * takes up say nothing of that variance, as in restricted likelihood; else a few lucky points would make a segment.
     */
    static double ownVariance(Form form, int points, double squares) {
        int freedom = points - (form.sloped() ? 2 : 1);
        return freedom > 0 && squares > 0 ? freedom * Math.log(squares / points) + points : Double.POSITIVE_INFINITY;
    }

    /** The best autocorrelation of the residuals. At 1 - 1 / n they are a random walk for as long as the curve lasts. */
    static double autocorrelation(double[] residuals, BitSet spikes) {
        double products = 0;
        double squares = 0;
        for (int from = spikes.nextClearBit(0); from < residuals.length; ) {
            int next = spikes.nextSetBit(from);
            int to = next < 0 ? residuals.length : next;
            for (int i = from + 1; i < to; i++) {
                products += residuals[i] * residuals[i - 1];
                squares += (residuals[i] * residuals[i] + residuals[i - 1] * residuals[i - 1]) / 2;
            }
            from = spikes.nextClearBit(to);
        }
        return products > 0 ? Math.min(products / squares, 1 - 1.0 / residuals.length) : 0;
    }

    /** The points that are cheaper as spikes, each judged with the others as they are. */
    BitSet judgeSpikes() {
        int count = spikes.cardinality();
        int fewer = Math.max(count - 1, 0);
        double toAdd = series.prices.spikes(Math.min(count + 1, series.size)) - series.prices.spikes(count);
        double toKeep = series.prices.spikes(fewer + 1) - series.prices.spikes(fewer);
        BitSet found = new BitSet();
        double last = 0;
        double lean = rho / (1 + rho * rho);
        for (int g = 0, i = 0, nearSpike = 0; g < ends.length; g++) {
            double scale = Math.sqrt(2 * Math.PI * variances[g]);
            // No error under two deviations is a spike, nor one under the cheapest price, which spares the logarithm.
            double cheapest = Math.min(toKeep, toAdd) + 2 * Math.log(series.range * series.leastRoot / scale);
            double plain = Math.max(4, cheapest) * variances[g];
            for (; i < ends[g]; i++) {
                double square;
                if (i < nearSpike) {
                    double pull = residuals[i] - lean * (residuals[i - 1] + residuals[i + 1]);
                    square = pull * pull * (1 + rho * rho);
                } else {
                    square = surprise(i);
                    int next = spikes.nextSetBit(i);
                    nearSpike = (next < 0 ? series.size : next) - 1;
                }
                if (square > plain) {
                    double asError = square / variances[g];
                    double asSpike =
                            (spikes.get(i) ? toKeep : toAdd) + 2 * Math.log(series.range * series.roots[i] / scale);
                    if (asError > asSpike) {
                        // In correlated noise a spike makes its neighbours look odd too, until it is left out.
                        boolean isPair = rho > 0 && i > 0 && found.get(i - 1) && !spikes.get(i) && !spikes.get(i - 1);
                        found.set(i, !isPair || square > last);
                        if (isPair && square > last) {
                            found.clear(i - 1);
                        }
                    }
                }
                last = square;
            }
        }
        return found;
    }

    /** What a point adds to the squares, given its nearest neighbours that are no spikes. */
    private double surprise(int i) {
        int before = spikes.previousClearBit(i - 1);
        int after = spikes.nextClearBit(i + 1);
        double in = Chain.carried(rho, before, i);
        double out = after < series.size ? Chain.carried(rho, i, after) : 0;
        double fromBefore = 1 / Chain.spread(rho, in);
        double fromAfter = out / Chain.spread(rho, out);
        double pull = fromBefore * (residuals[i] - in * residuals[Math.max(before, 0)])
                + fromAfter * (out * residuals[i] - residuals[Math.min(after, series.size - 1)]);
        return pull * pull / (fromBefore + fromAfter * out);
    }

    /** Whether rounding accounts for most of the variance. */
    boolean isRounding() {
        return variance < 2 * Arrays.stream(series.blur).average().orElse(0);
    }

    double varianceOf(int segment) {
        return variances[form.separate() ? segment : 0];
    }
}
