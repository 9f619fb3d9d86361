package io.segfit;

import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.model.Extensions;
import io.segfit.internal.model.Likelihood;
import io.segfit.internal.model.Spec;
import io.segfit.internal.reference.LinearModel;
import java.util.List;
import java.util.stream.IntStream;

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
        int[] ends =
                IntStream.concat(IntStream.of(fit.breaks()), IntStream.of(n)).toArray();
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
        List<Piece> pieces = fit.pieces();
        for (int s = 0, i = 0; s < ends.length; s++) {
            for (; i < ends[s]; i++) {
                Working point = Working.of(
                        wider,
                        sample.y()[i],
                        sample.weights()[i],
                        response[i],
                        pieces.get(s).variance());
                information[i] = point.information();
                response[i] += point.residual();
            }
        }
        regression = design.regress(response, information, fit.autocorrelation().orElse(0))
                .under(equalities);
        parameters = regression.parameters();
        freedom = n - regression.rank();
        scale = fit.understatement() * (wider.hasCounts() ? 1 : freedom > 0 ? (double) n / freedom : Double.NaN);
    }

    /** What a point says of its linear predictor, and where it would have it move. */
    private record Working(double information, double residual) {
        static Working of(Extensions wider, double y, double weight, double predictor, double variance) {
            Likelihood family = wider.family();
            if (family.isOfCounts()) {
                double information = Math.max(weight * family.slope(predictor), 1e-100);
                return new Working(information, family.residual(y, weight, predictor) / information);
            }
            double residual = y - predictor;
            if (family == Likelihood.NORMAL) {
                return new Working(weight / variance, residual);
            }
            double freedom = wider.freedom();
            return new Working(
                    weight / variance * (freedom + 1) / (freedom + 3),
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
