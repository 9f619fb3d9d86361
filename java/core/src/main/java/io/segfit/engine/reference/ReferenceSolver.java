package io.segfit.engine.reference;

import io.segfit.engine.Estimate;
import io.segfit.engine.JavaSolver;
import io.segfit.engine.Sample;
import io.segfit.engine.Spec;
import java.util.function.BooleanSupplier;

/** Maximum likelihood by exhaustive search. */
public final class ReferenceSolver extends JavaSolver {
    @Override
    protected Estimate estimate(Spec spec, Sample sample, BooleanSupplier outOfTime, Observer observer) {
        return new ExhaustiveSearch(spec, sample, outOfTime, observer).run();
    }
}
