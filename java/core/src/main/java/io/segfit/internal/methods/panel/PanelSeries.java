package io.segfit.internal.methods.panel;

import java.util.Arrays;

/** One series on the panel's positions. Change t leaves the positions up to and including t before it. */
public final class PanelSeries {
    /** NaN where a cell is missing. */
    private final double[] values;

    private final double[] companions;
    private final double logBase;

    /** The series' x must be distinct and among the positions. */
    public PanelSeries(RegimeDistribution family, double[] positions, double[] x, double[] y, double[] exposures) {
        values = new double[positions.length];
        companions = new double[positions.length];
        Arrays.fill(values, Double.NaN);
        double base = 0;
        for (int i = 0; i < x.length; i++) {
            int at = Arrays.binarySearch(positions, x[i] + 0.0);
            values[at] = y[i];
            companions[at] = family.companion(y[i], exposures[i]);
            base += family.logBase(y[i], companions[at]);
        }
        logBase = base;
    }

    double[] observed() {
        return Arrays.stream(values).filter(y -> !Double.isNaN(y)).toArray();
    }

    /** The change that has half of the observed cells before it. */
    int middle() {
        int at = -1;
        for (int left = observed().length / 2; left > 0; left -= Double.isNaN(values[at]) ? 0 : 1) {
            at++;
        }
        return at;
    }

    /** The E-step: fills in the posterior of the change, and returns the log-likelihood. */
    double weigh(Regimes laws, double[] logPrior, double[] posterior) {
        // Two sums and no differences, since a log density can be minus infinity.
        double sum = 0;
        for (int t = 0; t < values.length; t++) {
            sum += logKernel(laws.before(), t);
            posterior[t] = logPrior[t] + sum;
        }
        sum = 0;
        double max = Double.NEGATIVE_INFINITY;
        for (int t = values.length - 1; t >= 0; t--) {
            posterior[t] += sum;
            max = posterior[t] > max ? posterior[t] : max;
            sum += logKernel(laws.after(), t);
        }
        double total = 0;
        for (int t = 0; t < values.length; t++) {
            posterior[t] = Math.exp(posterior[t] - max);
            total += posterior[t];
        }
        double scale = 1 / total;
        for (int t = 0; t < values.length; t++) {
            posterior[t] *= scale;
        }
        return logBase + max + Math.log(total);
    }

    /** Gives each cell to the two sides by the probability that it lies there. */
    void share(double[] posterior, Sums before, Sums after) {
        double changed = 0;
        double unchanged = 0;
        for (int t = 0, back = values.length - 1; back >= 0; t++, back--) {
            unchanged += posterior[back];
            if (!Double.isNaN(values[back])) {
                before.add(unchanged, values[back], companions[back]);
            }
            if (!Double.isNaN(values[t])) {
                after.add(changed, values[t], companions[t]);
            }
            changed += posterior[t];
        }
    }

    /** The sum of the squared Pearson residuals, for a given change. */
    double misfit(Regimes laws, int change) {
        double sum = 0;
        for (int t = 0; t < values.length; t++) {
            RegimeDistribution law = t <= change ? laws.before() : laws.after();
            sum += Double.isNaN(values[t]) ? 0 : law.misfit(values[t], companions[t]);
        }
        return sum;
    }

    private double logKernel(RegimeDistribution law, int t) {
        return Double.isNaN(values[t]) ? 0 : law.logKernel(values[t], companions[t]);
    }
}
