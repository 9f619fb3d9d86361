package io.segfit.internal.inference;

import io.segfit.Family;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ChengBetaSampler;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** Random counts, which may be overdispersed: negative binomial for Poisson, and beta-binomial for binomial. */
public final class Counts {
    /** Beyond this mean, which is as far as the sampler goes, a Poisson count is as good as Gaussian. */
    private static final double VAST = 1e9;

    private static final int FEW_TRIALS = 16;
    private static final double LEAST_SHAPE = 1e-3;

    private Counts() {}

    /** With this mean, and {@code inflation} times the family's variance as far as the trials allow. */
    public static double draw(UniformRandomProvider random, Family family, double size, double mean, double inflation) {
        if (family == Family.POISSON) {
            double spread = inflation - 1;
            return poisson(
                    random,
                    spread > 0 && mean > 0
                            ? AhrensDieterMarsagliaTsangGammaSampler.of(random, mean / spread, spread)
                                    .sample()
                            : mean);
        }
        double chance = mean / size;
        if (inflation > 1 && size > 1) {
            double total = Math.max((size - 1) / (inflation - 1) - 1, 1);
            boolean varies = total * Math.min(chance, 1 - chance) > LEAST_SHAPE;
            chance = varies ? beta(random, total * chance, total * (1 - chance)) : chance;
        }
        return binomial(random, size, chance);
    }

    private static double poisson(UniformRandomProvider random, double mean) {
        if (mean > VAST) {
            return Math.rint(mean
                    + Math.sqrt(mean)
                            * ZigguratSampler.NormalizedGaussian.of(random).sample());
        }
        return mean > 0 ? PoissonSampler.of(random, mean).sample() : 0;
    }

    /** The median of so many uniform numbers tells on which side of the chance half of them lie (Knuth, 3.4.1). */
    private static double binomial(UniformRandomProvider random, double trials, double chance) {
        if (trials <= FEW_TRIALS) {
            return random.doubles((long) trials)
                    .filter(uniform -> uniform < chance)
                    .count();
        }
        double half = Math.floor(trials / 2) + 1;
        double median = beta(random, half, trials + 1 - half);
        return median >= chance
                ? binomial(random, half - 1, chance / median)
                : half + binomial(random, trials - half, (chance - median) / (1 - median));
    }

    private static double beta(UniformRandomProvider random, double a, double b) {
        return ChengBetaSampler.of(random, a, b).sample();
    }
}
