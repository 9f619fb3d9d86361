package io.segfit.internal.inference;

import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.linear.LinearModel;
import io.segfit.internal.model.Spec;
import io.segfit.internal.solver.Fitted;
import java.util.List;

/** The linear model that touches a fit, from which all its standard errors follow. Everything is on the model's scale. */
public final class Linearised {
    public final LinearModel design;

    private final LinearModel.Constrained regression;
    private final double[] parameters;
    private final int freedom;
    private final double scale;

    /**
     * Letting a knot move is, to first order, the same as dropping the last condition of its join: the segments'
     * values if they merely meet (Muggeo, 2003), and their slopes if they are smooth.
     */
    public Linearised(WorkingFit working, boolean knotsMove) {
        Fitted fit = working.fit();
        SortedCurve sample = working.sample();
        Spec spec = fit.spec();

        int n = sample.size();

        int[] ends = working.ends();
        design = new LinearModel(spec, sample, ends);
        List<double[]> equalities = design.equalities(fit::segmentAt);
        int conditions = spec.sharedTerms() - (knotsMove ? 1 : 0);
        double[] knots = fit.changePoints();
        for (int c = 0; c < knots.length; c++) {
            for (int power = 0; power < conditions; power++) {
                equalities.add(design.change(c, knots[c], power));
            }
        }
        double[] response = fit.predictors(sample.series());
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
        scale = working.understatement()
                * (spec.noise().hasCounts() ? 1 : freedom > 0 ? (double) n / freedom : Double.NaN);
    }

    /** The points less the parameters. */
    public int freedom() {
        return freedom;
    }

    public double standardError(double[] function) {
        return Math.sqrt(regression.variance(function) * scale);
    }

    /** A function's value one Gauss-Newton step from the fit, where a knot that was held on a point has moved off it. */
    public double afterStep(double[] function) {
        return LinearModel.apply(function, parameters);
    }
}
