package io.segfit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.segfit.Ranking.Unusual;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

/** What a caller judges a batch by: measures, limits and the ranking. */
class RankingTest {
    private static final Fitter FITTER = Fitter.builder().threads(1).build();
    private static final Model MODEL = Model.of("LLL").withVariance(Variance.COMMON);
    private static final double[] X = IntStream.range(0, 60).asDoubleStream().toArray();

    @AfterAll
    static void close() {
        FITTER.close();
    }

    @Test
    void measuresAreThoseOfTheCurve() {
        Curve curve = trapezoid(45, 0.01, 1);
        Fit fit = FITTER.fit(MODEL, curve);
        Measures measures = Measures.of(fit, curve);
        assertThat(new double[] {
                    measures.slope(0), measures.slope(2), measures.level(1), measures.level(2), measures.noise(1)
                })
                .containsExactly(new double[] {1, -1, 15, 8, 0.01}, within(0.006));
        assertThat(measures.misfit())
                .isCloseTo(Math.sqrt(1 - Summary.of(fit, curve, 0.95).rSquared()), within(1e-9));
        assertThatIllegalArgumentException().isThrownBy(() -> Measures.of(fit, Curve.of(new double[9], new double[9])));
    }

    @Test
    void aLimitIncludesItsEndsDespiteRounding() {
        assertThat(new Limit(4.6, 4.6).admits(5.55 - 0.95, 4.6)).isTrue();
        assertThat(new Limit(3.4, 4.6).admits(4, 4.6001)).isFalse();
        assertThat(new Limit(Double.NEGATIVE_INFINITY, 0).admits(-1e300, 0)).isTrue();
        assertThat(new Limit(0, Double.POSITIVE_INFINITY).admits(Double.NaN)).isFalse();
        assertThatIllegalArgumentException().isThrownBy(() -> new Limit(2, 1));
    }

    @Test
    void mergedPartsFindWhatJudgingEveryCurveDoes() {
        List<Measures> all = IntStream.range(0, 300)
                .mapToObj(c -> trapezoid(c == 7 ? 35 : 45, 0.1, c))
                .map(curve -> Measures.of(FITTER.fit(MODEL, curve), curve))
                .toList();
        Ranking ranking = Ranking.ofFits(MODEL);
        Ranking part = Ranking.ofFits(MODEL);
        IntStream.range(0, all.size()).forEach(c -> (c % 3 == 0 ? ranking : part).add("c" + c, all.get(c)));
        ranking.addAll(part);

        List<Unusual> odd = ranking.mostUnusual();
        assertThat(odd.get(0))
                .extracting(Unusual::id, Unusual::measure, Unusual::value)
                .containsExactly("c7", "length", 20.0);
        assertThat(odd)
                .isEqualTo(IntStream.range(0, all.size())
                        .mapToObj(c -> ranking.judge("c" + c, all.get(c)).orElseThrow())
                        .sorted(Comparator.comparingDouble(curve -> -curve.score()))
                        .limit(20)
                        .toList());
        assertThat(ranking.candidates())
                .hasSizeLessThan(200)
                .containsAll(odd.stream().map(Unusual::id).toList());
        assertThatIllegalArgumentException().isThrownBy(() -> ranking.addAll(Ranking.ofDetections()));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Ranking.ofFits(Model.of("LL")).add("c", all.get(0)));
    }

    private static Curve trapezoid(int end, double noise, int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        return Curve.of(
                X,
                Arrays.stream(X)
                        .map(x -> Math.min(Math.min(x, 15), 15 + end - x) + noise * random.nextGaussian())
                        .toArray());
    }
}
