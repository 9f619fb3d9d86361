package io.segfit.internal.methods.panel;

import java.util.Arrays;
import java.util.List;

/** The distributions before and after a change. */
public record Regimes(RegimeDistribution before, RegimeDistribution after) {
    /** Estimated as if every one of the paths had the given change. */
    static Regimes splitAt(int change, int positions, RegimeDistribution family, List<PanelSeries> paths) {
        RegimeDistribution guess = family.suitedTo(paths.stream()
                .map(PanelSeries::observed)
                .flatMapToDouble(Arrays::stream)
                .toArray());
        double[] certain = new double[positions];
        certain[change] = 1;
        return new Regimes(guess, guess).update(paths, certain);
    }

    /** Those of the path's likeliest single change, apart from any that owes its likelihood to the floor. */
    Regimes atBestSplit(PanelSeries path, int positions) {
        double[] certain = new double[positions];
        double[] logCertain = new double[positions];
        double[] posterior = new double[positions];
        Regimes best = this;
        double highest = Double.NEGATIVE_INFINITY;
        for (int change = 0; change < positions - 1; change++) {
            Arrays.fill(certain, 0);
            Arrays.fill(logCertain, Double.NEGATIVE_INFINITY);
            certain[change] = 1;
            logCertain[change] = 0;
            Regimes split = update(List.of(path), certain);
            double logLikelihood = path.weigh(split, logCertain, posterior);
            if (logLikelihood > highest && !split.isAtFloor()) {
                highest = logLikelihood;
                best = split;
            }
        }
        return best;
    }

    /** The M-step, for paths that have the same posterior. */
    Regimes update(List<PanelSeries> paths, double[] posterior) {
        Sums early = before.newSums();
        Sums late = after.newSums();
        for (PanelSeries path : paths) {
            path.share(posterior, early, late);
        }
        return update(early, late);
    }

    Regimes update(Sums early, Sums late) {
        return new Regimes(before.update(early), after.update(late));
    }

    public boolean isAtFloor() {
        return before.isAtFloor() || after.isAtFloor();
    }
}
