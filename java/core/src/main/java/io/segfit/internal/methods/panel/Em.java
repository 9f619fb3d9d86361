package io.segfit.internal.methods.panel;

import io.segfit.internal.concurrent.TaskGroup;
import java.util.Arrays;
import java.util.List;

/** The EM algorithm of the paper's section 4, from the halves of the series and a uniform distribution of change times. */
public final class Em {
    /** Sums are taken over groups of a fixed size, and then in order, so that threads cannot change them. */
    private static final int CELLS_IN_A_GROUP = 8192;

    private final List<PanelSeries> paths;
    private final int positions;
    private final int possibleChanges;
    private final boolean perSeries;
    private final TaskGroup tasks;
    private final Regimes[] own;
    private final double[] distribution;
    private Regimes pooled;

    /** A series' most probable change. */
    public record Verdict(int change, double probability, Regimes laws, double misfit) {}

    /**
     * Where the iteration ended.
     *
     * @param distribution has a last entry for no change, even if that is ruled out
     */
    public record Maximum(
            Regimes pooled,
            double[] distribution,
            double logLikelihood,
            List<Verdict> verdicts,
            int iterations,
            boolean converged) {}

    private interface Visit {
        void to(int series, double[] posterior, Totals totals);
    }

    private final class Totals {
        final double[] changes = new double[positions];
        final Sums before = pooled.before().newSums();
        final Sums after = pooled.after().newSums();
        double logLikelihood;

        void addChanges(double[] more) {
            for (int t = 0; t < positions; t++) {
                changes[t] += more[t];
            }
        }

        void add(Totals other) {
            addChanges(other.changes);
            before.add(other.before);
            after.add(other.after);
            logLikelihood += other.logLikelihood;
        }

        Regimes laws() {
            return pooled.update(before, after);
        }
    }

    /** There must be two positions or more, and with {@code perSeries} two cells in every path. */
    public Em(
            RegimeDistribution family,
            List<PanelSeries> paths,
            int positions,
            boolean allowNoChange,
            boolean perSeries,
            TaskGroup tasks) {
        this.paths = paths;
        this.positions = positions;
        this.perSeries = perSeries;
        this.tasks = tasks;
        pooled = Regimes.splitAt(positions / 2 - 1, positions, family, paths);
        own = paths.stream()
                .limit(perSeries ? paths.size() : 0)
                .map(path -> Regimes.splitAt(path.middle(), positions, family, List.of(path)))
                .toArray(Regimes[]::new);
        possibleChanges = allowNoChange ? positions : positions - 1;
        distribution = new double[positions];
    }

    /** Iterates until no probability moves by more than the tolerance. */
    public Maximum run(double tolerance, int mostIterations) {
        Maximum fromHalves = climb(tolerance, mostIterations);
        if (!perSeries) {
            return fromHalves;
        }
        // Large counts make every posterior certain, and a series then stays at the first split that suits it.
        tasks.forEach(own.length, 1, (s, next) -> own[s] = own[s].atBestSplit(paths.get(s), positions));
        Maximum fromSplits = climb(tolerance, mostIterations);
        return fromSplits.logLikelihood() > fromHalves.logLikelihood() ? fromSplits : fromHalves;
    }

    private Maximum climb(double tolerance, int mostIterations) {
        Arrays.fill(distribution, 0, possibleChanges, 1.0 / possibleChanges);
        int iterations = 0;
        boolean converged = false;
        while (!converged && iterations < mostIterations) {
            converged = iterate() <= tolerance;
            iterations++;
        }
        Verdict[] verdicts = new Verdict[paths.size()];
        Totals totals = sweep((series, posterior, sums) -> {
            verdicts[series] = verdict(series, posterior);
            paths.get(series).share(posterior, sums.before, sums.after);
        });
        return new Maximum(
                perSeries ? totals.laws() : pooled,
                distribution.clone(),
                totals.logLikelihood,
                List.of(verdicts),
                iterations,
                converged);
    }

    /** Returns the largest move of a probability. */
    private double iterate() {
        Totals totals = sweep((series, posterior, sums) -> {
            if (perSeries) {
                own[series] = own[series].update(List.of(paths.get(series)), posterior);
            } else {
                paths.get(series).share(posterior, sums.before, sums.after);
            }
        });
        pooled = totals.laws();
        double move = 0;
        for (int t = 0; t < positions; t++) {
            double probability = totals.changes[t] / paths.size();
            move = Math.max(move, Math.abs(probability - distribution[t]));
            distribution[t] = probability;
        }
        return move;
    }

    private Totals sweep(Visit visit) {
        double[] logPrior = Arrays.stream(distribution).map(Math::log).toArray();
        int groupSize = Math.max(1, CELLS_IN_A_GROUP / positions);
        Totals[] groups = new Totals[(paths.size() - 1) / groupSize + 1];
        tasks.forEach(groups.length, 1, (group, next) -> {
            Totals totals = new Totals();
            double[] posterior = new double[positions];
            for (int series = group * groupSize; series < Math.min(paths.size(), next * groupSize); series++) {
                totals.logLikelihood += paths.get(series).weigh(lawsOf(series), logPrior, posterior);
                totals.addChanges(posterior);
                visit.to(series, posterior, totals);
            }
            groups[group] = totals;
        });
        Totals all = new Totals();
        Arrays.stream(groups).forEachOrdered(all::add);
        return all;
    }

    private Verdict verdict(int series, double[] posterior) {
        int best = 0;
        for (int t = 1; t < positions; t++) {
            best = posterior[t] > posterior[best] ? t : best;
        }
        Regimes laws = lawsOf(series);
        return new Verdict(best, posterior[best], laws, paths.get(series).misfit(laws, best));
    }

    private Regimes lawsOf(int series) {
        return perSeries ? own[series] : pooled;
    }
}
