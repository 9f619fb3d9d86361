package io.segfit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;

/** The places and lengths whose profile likelihood is within a threshold of the best. */
final class ProfileRanges {
    private final Fitter fitter;
    private final Fit fit;
    private final Curve curve;
    private final double[] keys;
    private final double threshold;
    private final List<int[]> plausibleBreaks = new ArrayList<>();

    ProfileRanges(Fitter fitter, Fit fit, Curve curve, double[] sortedKeys, double level) {
        this.fitter = fitter;
        this.fit = fit;
        this.curve = curve;
        keys = sortedKeys;
        List<Profile> profiles = fitter.profile(fit.model(), curve);
        // A fit that is only refined may be beaten by its own profile, whose best it then is that counts.
        double best = profiles.stream()
                .mapToDouble(
                        profile -> Arrays.stream(profile.logLikelihoods()).max().orElseThrow())
                .min()
                .orElse(0);
        threshold = best - criticalValue(fit.model(), level) / 2;
        for (Profile profile : profiles) {
            int[] breaks = profile.breaks();
            double[] values = profile.logLikelihoods();
            plausibleBreaks.add(IntStream.range(0, breaks.length)
                    .filter(i -> values[i] >= threshold)
                    .map(i -> breaks[i])
                    .toArray());
        }
    }

    Uncertainty widenedBy(Steps steps) {
        List<Interval> changePoints = plausibleBreaks.stream()
                .map(breaks -> steps.around(new Interval(keys[breaks[0] - 1], keys[breaks[breaks.length - 1] - 1])))
                .toList();
        return new Uncertainty(
                changePoints, changePoints.size() < 2 ? null : steps.aroundLength(lengths(), fit), 0, 0, 0);
    }

    /**
     * A kink alone is a regular parameter. Where the mean or the variance jumps, the likelihood ratio behaves
     * like the larger of two exponential variables instead (Siegmund, 1988): 7.35 against 3.84 at 95%.
     */
    private static double criticalValue(Model model, double level) {
        boolean regular = model.join() == Join.CONTINUOUS && model.variance() == Variance.COMMON;
        return regular
                ? ChiSquaredDistribution.of(1).inverseCumulativeProbability(level)
                : -2 * Math.log(1 - Math.sqrt(level));
    }

    /** Holds the first break at each plausible place, and sees how far the last can then go. */
    private Interval lengths() {
        int last = plausibleBreaks.size() - 1;
        int[] ends = plausibleBreaks.get(last);
        double shortest = fit.length();
        double longest = fit.length();
        for (int first : plausibleBreaks.get(0)) {
            double[] best = fitter.profile(fit.model(), curve, first, last, ends[0] - 1, ends[ends.length - 1]);
            for (int end : ends) {
                if (best[end - 1] >= threshold) {
                    shortest = Math.min(shortest, keys[end - 1] - keys[first - 1]);
                    longest = Math.max(longest, keys[end - 1] - keys[first - 1]);
                }
            }
        }
        return new Interval(shortest, longest);
    }
}
