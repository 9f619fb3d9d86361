package io.segfit.internal.reference;

import io.segfit.Knots;
import io.segfit.internal.concurrent.Deadline;
import io.segfit.internal.concurrent.TaskGroup;
import io.segfit.internal.curve.CurveView;
import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.model.Spec;
import io.segfit.internal.solver.Choice;
import io.segfit.internal.solver.JavaSolver;
import io.segfit.internal.solver.Job;
import io.segfit.internal.solver.Result;

/** The methods of Ganocy and Sun, each by trying every vector of breaks. */
public final class ReferenceSolver extends JavaSolver {
    /** Each of them triples the systems that are held for one vector of breaks. */
    private static final int MOST_KNOTS_ANYWHERE = 10;

    /** Refuses a model that has too many cases to try. */
    public static void check(Spec spec) {
        if (spec.knots() == Knots.ANYWHERE && spec.segments() - 1 > MOST_KNOTS_ANYWHERE) {
            throw new IllegalArgumentException("the reference engine can place at most " + MOST_KNOTS_ANYWHERE
                    + " change points between data points");
        }
    }

    @Override
    protected Result estimate(Spec spec, SortedCurve sample, Deadline deadline, Observer observer) {
        return switch (spec.method()) {
            case ML -> new ExhaustiveSearch(spec, sample, deadline, observer).run();
            case BAYES -> new Bayesian(spec, sample, deadline).posterior();
            case MMP -> new Bayesian(spec, sample, deadline).mmp();
            case QUANDT, MMNPR -> throw new IllegalStateException(spec.method() + " has a solver of its own");
        };
    }

    /** Counts are too slow to fit at every vector of breaks, and may have more steps than a model can. */
    @Override
    public boolean canChoose(Spec pair) {
        return pair.noise().hasCounts() && pair.suitsPartitioning();
    }

    @Override
    public Choice choose(Job job, TaskGroup tasks, Choice.Rule rule) {
        SortedCurve sample = new SortedCurve(job.source().show(0, new CurveView()), Spec.DETECT);
        return new StepChoice(job.spec(), sample, rule).run(new Deadline(tasks, job.timeLimit()));
    }
}
