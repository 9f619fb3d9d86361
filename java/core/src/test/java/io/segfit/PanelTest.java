package io.segfit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.segfit.Panel.Family;
import io.segfit.PanelFit.Regime;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PanelTest {
    private static final double[] X =
            IntStream.rangeClosed(1, 12).asDoubleStream().toArray();
    private static final double[] EXPOSURES = {1, 2, 0.5, 1, 3, 1, 1, 2, 0.5, 1, 2, 1};
    private static final Regime BEFORE = new Regime(2, 1);
    private static final Regime AFTER = new Regime(7, 5);

    @AutoClose
    private final Fitter fitter = Fitter.create();

    @ParameterizedTest
    @EnumSource
    void endsAtAMaximumOfTheLikelihood(Family family) {
        List<Curve> series = draw(family, 150);
        PanelFit fit = Panel.of(family).withNoChange(true).withTolerance(1e-9).fit(fitter, CurveBatch.of(series));
        double[] law = fit.distribution();
        assertThat(fit.warnings()).isEmpty();
        assertThat(new double[] {law[2], law[6], law[11]})
                .containsExactly(new double[] {0.33, 0.33, 0.33}, within(0.06));
        assertThat(fit.after().mean()).isCloseTo(AFTER.mean(), withinPercentage(5));
        assertThat(fit.logLikelihood())
                .isCloseTo(logLikelihood(family, series, fit.before(), fit.after(), law), within(1e-8));
        for (double factor : new double[] {0.999, 1.001}) {
            Regime moved = new Regime(fit.before().mean() * factor, fit.before().variance());
            Regime spread = new Regime(fit.after().mean(), fit.after().variance() * factor);
            assertThat(logLikelihood(family, series, moved, fit.after(), law)).isLessThan(fit.logLikelihood());
            if (family != Family.POISSON) {
                assertThat(logLikelihood(family, series, fit.before(), spread, law))
                        .isLessThan(fit.logLikelihood());
            }
        }
    }

    @Test
    void seriesMayHaveRatesOfTheirOwnEvenZero() {
        double[][] counts = {
            {90, 110, 100, 95, 10, 12, 9, 11, 10, 8, 12, 8}, {0, 0, 0, 0, 0, 0, 0, 0, 30, 34, 28, 28}, new double[12]
        };
        PanelFit fit = Panel.of(Family.POISSON).withPerSeries(true).fit(fitter, CurveBatch.sharedX(X, counts));
        PanelFit.Change first = fit.series().get(0).change().orElseThrow();
        assertThat(first.position()).hasValue(4);
        assertThat(first.before().mean()).isCloseTo(98.75, within(1e-6));
        assertThat(fit.series().get(1).change().orElseThrow().position()).hasValue(8);
        // A series of zeros says nothing, so its posterior is the law itself.
        assertThat(fit.series().get(2).change().orElseThrow().probability()).isCloseTo(0.5, within(1e-4));
    }

    @Test
    void aSeriesIsNotLeftAtTheSplitNearestItsMiddle() {
        double[][] counts = {{9000, 2000, 2000, 2000, 2000, 2000, 1000, 1000, 1000, 1000, 1000, 1000}};
        PanelFit fit = Panel.of(Family.POISSON).withPerSeries(true).fit(fitter, CurveBatch.sharedX(X, counts));
        assertThat(fit.series().get(0).change().orElseThrow().position()).hasValue(1);
    }

    @Test
    void aBadSeriesIsLeftOutAndItsRowNamed() {
        List<Curve> series = draw(Family.POISSON, 20);
        double alone =
                Panel.of(Family.POISSON).fit(fitter, CurveBatch.of(series)).logLikelihood();
        series.add(0, Curve.of(new double[] {3, 1, 2}, new double[] {1, 2, -1}));
        series.add(1, Curve.of(new double[] {1, 2}, new double[] {1, 2.5}));
        series.add(2, Curve.of(new double[] {1, 1}, new double[] {1, 2}));
        PanelFit fit = Panel.of(Family.POISSON).fit(fitter, CurveBatch.of(series));
        assertThat(fit.logLikelihood()).isEqualTo(alone);
        assertThat(fit.series().get(0).message()).contains("row 3", "negative");
        assertThat(fit.series().get(1).message()).contains("row 2", "whole");
        assertThat(fit.series().get(2).message()).contains("repeats");
        assertThat(Panel.of(Family.POISSON)
                        .fit(fitter, CurveBatch.of(series.subList(0, 3)))
                        .status())
                .isEqualTo(Status.TOO_SHORT);
    }

    @Test
    void stoppingEarlyIsReportedAndThreadsChangeNothing() {
        CurveBatch series = CurveBatch.of(draw(Family.NORMAL, 2500));
        Panel panel = Panel.of(Family.NORMAL).withMaxIterations(2);
        PanelFit fit = panel.fit(fitter, series);
        assertThat(fit.warnings()).containsExactly(Warning.NOT_CONVERGED);
        try (Fitter single = Fitter.builder().threads(1).build()) {
            assertThat(panel.fit(single, series).distribution()).containsExactly(fit.distribution());
        }
    }

    /** A third each change after 3, after 7 and never; one cell in ten is missing. */
    private static List<Curve> draw(Family family, int count) {
        UniformRandomProvider random = RandomSource.XO_RO_SHI_RO_128_PP.create(1L);
        List<Curve> series = new ArrayList<>();
        for (int s = 0; s < count; s++) {
            double[] y = new double[X.length];
            for (int t = 0; t < y.length; t++) {
                Regime regime = t < new int[] {3, 7, 12}[s % 3] ? BEFORE : AFTER;
                y[t] = family == Family.POISSON
                        ? PoissonDistribution.of(regime.mean() * EXPOSURES[t])
                                .createSampler(random)
                                .sample()
                        : continuous(family, regime).createSampler(random).sample();
                y[t] = random.nextInt(10) == 0 ? Double.NaN : y[t];
            }
            series.add(family == Family.POISSON ? Curve.of(X, y).withWeights(EXPOSURES) : Curve.of(X, y));
        }
        return series;
    }

    private static double logLikelihood(Family family, List<Curve> series, Regime before, Regime after, double[] law) {
        double sum = 0;
        for (Curve curve : series) {
            double mixture = 0;
            for (int change = 0; change < law.length; change++) {
                double product = law[change];
                for (int t = 0; t < X.length; t++) {
                    product *=
                            Double.isNaN(curve.y(t)) ? 1 : density(family, t <= change ? before : after, curve.y(t), t);
                }
                mixture += product;
            }
            sum += Math.log(mixture);
        }
        return sum;
    }

    private static double density(Family family, Regime regime, double y, int t) {
        return family == Family.POISSON
                ? PoissonDistribution.of(regime.mean() * EXPOSURES[t]).probability((int) y)
                : continuous(family, regime).density(y);
    }

    private static ContinuousDistribution continuous(Family family, Regime regime) {
        double scale = regime.variance() / regime.mean();
        return family == Family.NORMAL
                ? NormalDistribution.of(regime.mean(), Math.sqrt(regime.variance()))
                : GammaDistribution.of(regime.mean() / scale, scale);
    }
}
