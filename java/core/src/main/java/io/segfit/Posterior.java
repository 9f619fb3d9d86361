package io.segfit;

import io.segfit.internal.solver.PosteriorMargins;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The posterior of the two change points under {@link Method#BAYES}. Immutable. */
public final class Posterior {
    private final double modeProbability;
    private final List<Law> changePoints;
    private final Law length;

    Posterior(PosteriorMargins laws) {
        int n = laws.x().length;
        IntToDoubleFunction x = i -> laws.x()[i];
        modeProbability = laws.modeMass()
                / IntStream.range(0, n)
                        .mapToDouble(i -> laws.get(PosteriorMargins.FIRST_BREAK, i))
                        .sum();
        changePoints = List.of(
                new Law(n, i -> laws.get(PosteriorMargins.FIRST_BREAK, i), x, x, x),
                new Law(n, i -> laws.get(PosteriorMargins.SECOND_BREAK, i), x, x, x));
        length = new Law(
                n,
                i -> laws.get(PosteriorMargins.LENGTH_MASS, i),
                i -> laws.get(PosteriorMargins.LENGTH_MOMENT, i) / laws.get(PosteriorMargins.LENGTH_MASS, i),
                i -> laws.get(PosteriorMargins.SHORTEST, i),
                i -> laws.get(PosteriorMargins.LONGEST, i));
    }

    /** Returns the probability of the most probable pair, which is the fit's own. */
    public double modeProbability() {
        return modeProbability;
    }

    /** Returns the marginal distribution of each change point. */
    public List<Law> changePoints() {
        return changePoints;
    }

    /**
     * Returns the distribution of the second change point less the first. With unevenly spaced x, lengths that round to
     * the same number of mean steps are one value, their mean; an interval then covers all of them.
     */
    public Law length() {
        return length;
    }
}
