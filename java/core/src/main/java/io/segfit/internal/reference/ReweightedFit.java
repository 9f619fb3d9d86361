package io.segfit.internal.reference;

import io.segfit.Family;
import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.linear.Factor;
import io.segfit.internal.linear.LinearModel;
import io.segfit.internal.model.FitFlags;
import io.segfit.internal.model.Noise;
import io.segfit.internal.model.Spec;
import io.segfit.internal.reference.Chirls.Gap;
import io.segfit.internal.reference.Placements.Placed;
import io.segfit.internal.reference.Placements.Trial;
import io.segfit.internal.solver.Estimate;
import io.segfit.internal.solver.VarianceGroups;
import io.segfit.internal.solver.VarianceSearch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.TDistribution;

/** A model that is not plain at given breaks, by reweighted least squares on the whole design. */
final class ReweightedFit extends VarianceGroups<ReweightedFit.Solution> {
    private static final int MOST_ROUNDS = 1000;
    private static final double SETTLED = 1e-12;

    /** The sums of squares are weighted, but not divided by the variances. */
    record Solution(Placed placed, double[] residuals, double[] rss) implements Solved {}

    private final Spec spec;
    private final Noise noise;
    private final int[] ends;
    private final int[] groupOf;
    private final LinearModel model;
    private final Placements placements;
    private double[] weights;
    private double rho;

    ReweightedFit(Spec spec, SortedCurve sample, Factor[] segments, int[] ends, Gap[] gaps) {
        super(sample, spec.groupOfEach(), segments);
        this.spec = spec;
        this.ends = ends.clone();
        noise = spec.noise();
        model = new LinearModel(spec, sample, ends);
        placements = new Placements(spec, model, gaps);
        groupOf = new int[sample.size()];
        IntStream.range(0, ends.length).forEach(s -> Arrays.fill(groupOf, model.begin(s), ends[s], spec.group(s)));
        weights = sample.weights();
        rho = noise.estimatesAutocorrelation() ? 0 : noise.autocorrelation();
    }

    /** Fixed points of the variances that are below the log-likelihood {@code wanted} are not looked for. */
    Estimate estimate(double wanted) {
        if (noise.hasCounts()) {
            return ofCounts();
        }
        if (noise.family() == Family.STUDENT) {
            Estimate trusting = ofStudent(sample.weights());
            Estimate wary = ofStudent(withoutSpikes());
            return wary.logLikelihood() > trusting.logLikelihood() ? wary : trusting;
        }
        if (noise.autoregressive()) {
            return ofAutoregression();
        }
        VarianceSearch<Solution> search = new VarianceSearch<>(this, wanted);
        double[] rss = search.best().rss();
        return estimate(search.best().placed(), variances(rss), logLikelihood(rss), search.flags());
    }

    @Override
    protected Solution solve(double[] variances) {
        double[] scaled = new double[weights.length];
        Arrays.setAll(scaled, i -> weights[i] / variances[groupOf[i]]);
        LinearModel.LeastSquares regression = model.regress(sample.y(), scaled, rho);
        Placed placed = placements.best(equalities -> {
            double[] parameters = regression.under(equalities).parameters();
            return new Trial(
                    parameters,
                    DoubleStream.of(squares(model.residuals(parameters), scaled, rho))
                            .sum(),
                    0);
        });
        double[] residuals = model.residuals(placed.trial().parameters());
        return new Solution(placed, residuals, squares(residuals, weights, rho));
    }

    /** For each group, after the transform of Prais and Winsten. */
    private double[] squares(double[] residuals, double[] by, double correlation) {
        double[] squares = new double[counts.length];
        double before = 0;
        for (int i = 0; i < residuals.length; i++) {
            double error = residuals[i] * Math.sqrt(by[i]);
            double innovation =
                    i == 0 ? error * Math.sqrt(1 - correlation * correlation) : error - correlation * before;
            squares[groupOf[i]] += innovation * innovation;
            before = error;
        }
        return squares;
    }

    private Estimate ofAutoregression() {
        Solution fit = solve(variances(least));
        for (int round = 0; noise.estimatesAutocorrelation() && round < MOST_ROUNDS; round++) {
            double before = rho;
            rho = bestAutocorrelation(fit.residuals());
            fit = solve(variances(fit.rss()));
            if (Math.abs(rho - before) < 1e-8) {
                break;
            }
        }
        return estimate(
                fit.placed(),
                variances(fit.rss()),
                logLikelihood(fit.rss()) + Math.log1p(-rho * rho) / 2,
                noise.estimatesAutocorrelation() ? FitFlags.NOT_PROVEN : 0,
                rho);
    }

    /** Bisects the slope of the log-likelihood. The sum of squares is a parabola in rho. */
    private double bestAutocorrelation(double[] residuals) {
        double middle = squares(residuals, weights, 0)[0];
        double left = squares(residuals, weights, -1)[0];
        double right = squares(residuals, weights, 1)[0];
        double linear = (right - left) / 2;
        double quadratic = (right + left) / 2 - middle;
        double at = 0;
        for (double step = 0.5; step > 1e-11; step /= 2) {
            double variance = sample.variance(residuals.length, middle + at * (linear + at * quadratic));
            at += (linear + 2 * at * quadratic) / variance + 2 * at / (1 - at * at) > 0 ? -step : step;
        }
        return at;
    }

    /** Leaves all but no weight to the points that are far from the median of their neighbours. */
    private double[] withoutSpikes() {
        double[] y = sample.y();
        double[] distances = new double[y.length];
        Arrays.setAll(
                distances,
                i -> Math.abs(y[i] - median(Arrays.copyOfRange(y, Math.max(i - 3, 0), Math.min(i + 4, y.length)))));
        double usual = median(IntStream.range(0, y.length)
                .mapToDouble(i -> Math.abs(y[i] - y[i > 0 ? i - 1 : y.length - 1]))
                .toArray());
        return IntStream.range(0, y.length)
                .mapToDouble(i -> sample.weights()[i]
                        / (1
                                + Math.pow(
                                        distances[i] / (2 * usual + Math.sqrt(sample.floor() / sample.meanWeight())),
                                        2)))
                .toArray();
    }

    private static double median(double[] values) {
        return DoubleStream.of(values).sorted().toArray()[values.length / 2];
    }

    /** By EM, from the fit with the given weights. */
    private Estimate ofStudent(double[] start) {
        double freedom = noise.freedom();
        TDistribution student = TDistribution.of(freedom);
        weights = start;
        Solution fit = solve(variances(new double[counts.length]));
        double before = Double.NEGATIVE_INFINITY;
        for (int round = 1; ; round++) {
            double[] scales = variances(fit.rss());
            double logLikelihood = 0;
            weights = new double[start.length];
            for (int i = 0; i < weights.length; i++) {
                double deviation = Math.sqrt(scales[groupOf[i]] / sample.weights()[i]);
                double z = fit.residuals()[i] / deviation;
                logLikelihood += student.logDensity(z) - Math.log(deviation);
                weights[i] = sample.weights()[i] * (freedom + 1) / (freedom + z * z);
            }
            if (logLikelihood - before < SETTLED || round == MOST_ROUNDS) {
                int flags = FitFlags.NOT_PROVEN | (round == MOST_ROUNDS ? FitFlags.NOT_CONVERGED : 0);
                return estimate(fit.placed(), scales, logLikelihood, flags);
            }
            before = logLikelihood;
            fit = solve(scales);
        }
    }

    private Estimate ofCounts() {
        Placed placed = placements.best(this::fisherScoring);
        double[] predictors = model.predictors(placed.trial().parameters());
        double pearson = 0;
        double logLikelihood = 0;
        for (int i = 0; i < predictors.length; i++) {
            pearson += Math.pow(noise.pearson(sample.y()[i], weights[i], predictors[i]), 2);
            logLikelihood += noise.logLikelihood(sample.y()[i], weights[i], predictors[i]);
        }
        return estimate(placed, new double[] {1}, logLikelihood, placed.trial().flags(), pearson);
    }

    /** From the counts themselves, with each step halved until the deviance falls. */
    private Trial fisherScoring(List<double[]> equalities) {

        double[] y = sample.y();
        double[] predictors = new double[y.length];
        double spare = noise.family() == Family.BINOMIAL ? 1 : 0;
        Arrays.setAll(predictors, i -> noise.link((y[i] + 0.5) / (weights[i] + spare)));
        Trial fit = null;
        for (int round = 0; ; round++) {
            double[] information = new double[y.length];
            double[] response = new double[y.length];
            for (int i = 0; i < y.length; i++) {
                double residual = noise.residual(y[i], weights[i], predictors[i]);
                information[i] =
                        Math.max(weights[i] * noise.slope(predictors[i]), Math.max(1e-10 * Math.abs(residual), 1e-100));
                response[i] = predictors[i] + residual / information[i];
            }
            Trial next = trial(
                    model.regress(response, information, 0).under(equalities).parameters());
            for (int halving = 0; fit != null && !(next.loss() <= fit.loss()) && halving < 60; halving++) {
                next = trial(LinearModel.plus(
                        next.parameters(), 0.5, LinearModel.plus(fit.parameters(), -1, next.parameters())));
            }
            double[] moved = model.predictors(next.parameters());
            if (fit != null && (!(fit.loss() - next.loss() > SETTLED) || round == MOST_ROUNDS)) {
                boolean runsOff =
                        DoubleStream.of(LinearModel.plus(moved, -1, predictors)).anyMatch(v -> Math.abs(v) > 0.5);
                int flags = round == MOST_ROUNDS ? FitFlags.NOT_CONVERGED : runsOff ? FitFlags.SEPARATION : 0;
                return new Trial(next.parameters(), next.loss(), flags);
            }
            fit = next;
            predictors = moved;
        }
    }

    private Trial trial(double[] parameters) {
        double[] predictors = model.predictors(parameters);
        double deviance = IntStream.range(0, predictors.length)
                .mapToDouble(i -> noise.deviance(sample.y()[i], weights[i], predictors[i]))
                .sum();
        return new Trial(parameters, deviance, 0);
    }

    private Estimate estimate(Placed placed, double[] variances, double logLikelihood, int known, double... last) {
        double[] parameters = placed.trial().parameters();
        double[] key = sample.key();
        boolean atFloor = !noise.hasCounts() && DoubleStream.of(variances).anyMatch(v -> v <= sample.floor());
        int flags = known | (atFloor ? FitFlags.AT_FLOOR : 0);
        List<Estimate.Segment> pieces = new ArrayList<>();
        for (int s = 0; s < ends.length; s++) {
            double origin = s > 0 && sample.isSortedByX() ? placed.changePoints()[s - 1] : sample.x()[model.begin(s)];
            boolean isLast = s == ends.length - 1;
            double to = isLast ? key[ends[s] - 1] : placed.changePoints()[s];
            double[] coefficients = new double[spec.degrees()[s] + 1];
            for (int power = 0; power < coefficients.length; power++) {
                double value = LinearModel.apply(model.coefficient(s, origin, power), parameters);
                coefficients[power] = power == 1 ? spec.holdSlope(s, value) : value;
            }
            pieces.add(new Estimate.Segment(ends[s], to, variances[spec.group(s)], origin, coefficients));
        }
        DoubleStream effects = IntStream.range(0, spec.covariates())
                .mapToDouble(c -> LinearModel.apply(model.covariate(c), parameters));
        return new Estimate(
                pieces,
                logLikelihood,
                flags,
                DoubleStream.concat(effects, DoubleStream.of(last)).toArray());
    }
}
