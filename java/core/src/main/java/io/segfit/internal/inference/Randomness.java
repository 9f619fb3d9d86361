package io.segfit.internal.inference;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.rng.simple.RandomSource;

/** Numbered random streams, so that what is drawn does not depend on which thread draws it, or when. */
public final class Randomness {
    private Randomness() {}

    public static UniformRandomProvider stream(long seed, long number) {
        long base = RandomSource.SPLIT_MIX_64.create(seed).nextLong();
        return RandomSource.XO_RO_SHI_RO_128_PP.create(
                RandomSource.SPLIT_MIX_64.create(base + number).nextLong());
    }

    public static ContinuousSampler normal(long seed, long number) {
        return ZigguratSampler.NormalizedGaussian.of(stream(seed, number));
    }
}
