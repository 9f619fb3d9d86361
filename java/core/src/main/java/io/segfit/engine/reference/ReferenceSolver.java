package io.segfit.engine.reference;

import io.segfit.engine.Admissibility;
import io.segfit.engine.Crew;
import io.segfit.engine.Job;
import io.segfit.engine.Outcome;
import io.segfit.engine.Records;
import io.segfit.engine.Sample;
import io.segfit.engine.Series;
import io.segfit.engine.Solver;

/** Takes each curve through screening and the exhaustive search to its record. */
public final class ReferenceSolver implements Solver {
    @Override
    public void solve(Job job, Crew crew) {
        crew.forEach(job.source().count(), 1, (curve, next) -> {
            Series series = job.source().show(curve, new Series());
            int outcome = series.screen(false);
            if (outcome == Outcome.OK) {
                outcome = fit(job, crew, curve, new Sample(series, job.spec().resolution()));
            }
            if (outcome != Outcome.OK) {
                job.records().fail(curve, outcome, series);
            }
            job.progress().accept(1);
        });
    }

    private static int fit(Job job, Crew crew, int curve, Sample sample) {
        int outcome = Screening.of(job.spec(), sample);
        if (outcome == Outcome.OK) {
            long start = System.nanoTime();
            ExhaustiveSearch search = new ExhaustiveSearch(job.spec(), sample, () -> {
                crew.checkRunning();
                return job.timeLimit() > 0 && System.nanoTime() - start > job.timeLimit() * 1e9;
            });
            ExhaustiveSearch.Candidate best = search.run();
            write(job, curve, sample, best, search.timedOut() ? Outcome.TIMED_OUT : 0);
        }
        return outcome;
    }

    private static void write(Job job, int curve, Sample sample, ExhaustiveSearch.Candidate best, int searchFlags) {
        Records records = job.records();
        Admissibility admissibility = new Admissibility(job.spec(), sample);
        int flags = searchFlags | best.fit().flags() | (sample.isSortedByX() ? 0 : Outcome.OWN_ORDER);
        int begin = 0;
        double from = sample.key()[0];
        records.setHead(curve, Records.FROM, from);
        for (int s = 0; s < job.spec().segments(); s++) {
            int end = best.ends()[s];
            double origin = sample.isSortedByX() ? from : sample.x()[begin];
            double[] coefficients = best.fit().coefficients(s, origin);
            from = sample.key()[end - 1];
            records.setPiece(curve, s, Records.END, end);
            records.setPiece(curve, s, Records.TO, from);
            records.setPiece(curve, s, Records.VARIANCE, best.fit().variance(s));
            records.setPiece(curve, s, Records.ORIGIN, origin);
            for (int power = 0; power < coefficients.length; power++) {
                records.setPiece(curve, s, Records.COEFFICIENTS + power, coefficients[power]);
            }
            if (admissibility.earliestEnd(s, begin) == end) {
                flags |= Outcome.SHORTEST_SEGMENT;
            }
            begin = end;
        }
        for (int c = 0; c < job.spec().covariates(); c++) {
            records.setCovariate(curve, c, best.fit().covariateCoefficient(c));
        }
        records.setHead(curve, Records.STATUS, Outcome.OK);
        records.setHead(curve, Records.FLAGS, flags);
        records.setHead(curve, Records.LOG_LIKELIHOOD, best.logLikelihood());
    }
}
