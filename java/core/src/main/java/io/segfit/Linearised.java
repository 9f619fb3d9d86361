package io.segfit;

import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.inference.Cutoffs;
import io.segfit.internal.inference.WorkingFit;
import io.segfit.internal.model.Extensions;
import io.segfit.internal.model.Likelihood;
import io.segfit.internal.model.Spec;
import io.segfit.internal.reference.LinearModel;
import java.util.Arrays;
import java.util.List;

/** The linear model that touches a fit, from which all its standard errors follow. Everything is on the model's scale. */
final class Linearised {
    final LinearModel design;

    private final LinearModel.Constrained regression;
    private final double[] parameters;
    private final int freedom;
    private final double scale;

    /**
     * Letting a knot move is, to first order, the same as dropping the last condition of its join: the segments'
     * values if they merely meet (Muggeo, 2003), and their slopes if they are smooth.
     */
    Linearised(Fit fit, SortedCurve sample, boolean knotsMove) {
        Spec spec = fit.spec();
        Extensions wider = spec.extensions();
        int n = sample.size();
        WorkingFit working = working(fit, sample);
        int[] ends = working.ends();
        design = new LinearModel(spec, sample, ends);
        List<double[]> equalities =
                design.constraints(wider.through().length > 0 ? fit.segmentAt(wider.through()[0]) : 0);
        int conditions = (spec.continuous() ? 1 : 0) + (wider.smooth() ? 1 : 0) - (knotsMove ? 1 : 0);
        double[] knots = fit.changePoints();
        for (int c = 0; c < knots.length; c++) {
            for (int power = 0; power < conditions; power++) {
                equalities.add(design.change(c, knots[c], power));
            }
        }
        double[] response = fit.predictors(Curve.of(sample.series(), spec.covariateNames()));
        double[] information = new double[n];
        for (int s = 0, i = 0; s < ends.length; s++) {
            for (; i < ends[s]; i++) {
                information[i] = working.weights()[i] / working.variances()[s];
                response[i] += working.residuals()[i];
            }
        }
        regression = design.regress(response, information, working.rho()).under(equalities);
        parameters = regression.parameters();
        freedom = n - regression.rank();
        scale = fit.understatement() * (wider.hasCounts() ? 1 : freedom > 0 ? (double) n / freedom : Double.NaN);
    }

    /** Whether the family gives the variance, so that no allowance is due for estimating it. */
    static boolean knowsScale(Fit fit) {
        return fit.model().hasCounts() && fit.inflation() == 1;
    }

    static Cutoffs cutoffs(Fit fit, SortedCurve sample, double level) {
        return new Cutoffs(working(fit, sample), level, fit.understatement(), knowsScale(fit));
    }

    private static WorkingFit working(Fit fit, SortedCurve sample) {
        Extensions wider = fit.spec().extensions();
        List<Piece> pieces = fit.pieces();
        int[] ends = Arrays.copyOf(fit.breaks(), pieces.size());
        ends[ends.length - 1] = sample.size();
        double[] variances = pieces.stream()
                .mapToDouble(piece -> wider.hasCounts() ? 1 : piece.variance())
                .toArray();
        double[] effects = fit.covariateCoefficients();
        double[] weights = new double[sample.size()];
        double[] residuals = new double[sample.size()];
        for (int s = 0, i = 0; s < ends.length; s++) {
            for (Piece piece = pieces.get(s); i < ends[s]; i++) {
                double predictor = piece.term(sample.x()[i], 0);
                for (int c = 0; c < effects.length; c++) {
                    predictor += effects[c] * sample.covariates()[c][i];
                }
                Working point = Working.of(wider, sample.y()[i], sample.weights()[i], predictor, variances[s]);
                weights[i] = point.weight();
                residuals[i] = point.residual();
            }
        }
        return new WorkingFit(
                fit.spec(),
                sample,
                ends,
                fit.changePoints(),
                (segment, place, power) -> pieces.get(segment).term(place, power),
                weights,
                residuals,
                variances,
                fit.autocorrelation().orElse(0));
    }

    /** What a point says of its linear predictor at unit variance, and where it would have it move. */
    private record Working(double weight, double residual) {
        static Working of(Extensions wider, double y, double weight, double predictor, double variance) {
            Likelihood family = wider.family();
            if (family.isOfCounts()) {
                double information = Math.max(weight * family.slope(predictor), 1e-100);
                return new Working(information, family.residual(y, weight, predictor) / information);
            }
            double residual = y - predictor;
            if (family == Likelihood.NORMAL) {
                return new Working(weight, residual);
            }
            double freedom = wider.freedom();
            return new Working(
                    weight * (freedom + 1) / (freedom + 3),
                    residual * (freedom + 3) / (freedom + weight * residual * residual / variance));
        }
    }

    /** The points less the parameters. */
    int freedom() {
        return freedom;
    }

    double standardError(double[] function) {
        return Math.sqrt(regression.variance(function) * scale);
    }

    /** A function's value one Gauss-Newton step from the fit, where a knot that was held on a point has moved off it. */
    double afterStep(double[] function) {
        return LinearModel.apply(function, parameters);
    }
}
