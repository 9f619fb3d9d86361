package io.segfit.internal.reference;

import io.segfit.internal.concurrent.Deadline;
import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.model.Spec;
import io.segfit.internal.solver.JavaSolver;
import io.segfit.internal.solver.Result;

/** The methods of Ganocy and Sun, each by trying every vector of breaks. */
public final class ReferenceSolver extends JavaSolver {
    @Override
    protected Result estimate(Spec spec, SortedCurve sample, Deadline deadline, Observer observer) {
        return switch (spec.estimator().kind()) {
            case ML -> new ExhaustiveSearch(spec, sample, deadline, observer).run();
            case BAYES -> new Bayesian(spec, sample, deadline).posterior();
            case MMP -> new Bayesian(spec, sample, deadline).mmp();
        };
    }
}
