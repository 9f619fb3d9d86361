package io.segfit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpreadTest {
    @Test
    void aFewValuesGiveTheFiguresOfR() {
        Spread spread = of(2, 9, Double.NaN, 4, 4, -1, 30);
        assertThat(spread.count()).isEqualTo(6);
        assertThat(DoubleStream.of(0, 0.25, 0.5, 0.75, 1).map(spread::quantile))
                .containsExactly(-1.0, 2.5, 4.0, 7.75, 30.0);
        assertThat(spread.quantileError(0.25)).isZero();
        assertThat(spread.deviation()).isCloseTo(Math.sqrt(126.8), within(1e-12));
        assertThat(spread.robustDeviation()).isCloseTo(3.5 * 1.4826, within(1e-4));
        assertThat(spread.mean(0.95).interval().upper()).isCloseTo(8 + 2.570582 * Math.sqrt(126.8 / 6), within(1e-5));
        assertThat(spread.deviationBetweenCurves()).isNaN();
        assertThat(of().quantile(0.5)).isNaN();
        assertThat(of(1).mean(0.95).interval().lower()).isNaN();
    }

    @ParameterizedTest
    @CsvSource({"0, 1", "1.7e9, 0.01", "-4, 1e-9"})
    void manyValuesGiveQuantilesWithinTheirErrorHoweverTheyAreMerged(double centre, double width) {
        Random random = new Random(1);
        double[] values = DoubleStream.generate(() -> centre + width * random.nextGaussian())
                .limit(50_000)
                .toArray();
        values[7] = 1e100;
        Spread whole = of(values);
        Arrays.sort(values);
        Spread merged = of(Arrays.copyOfRange(values, 0, 100));
        merged.addAll(of(Arrays.copyOfRange(values, 200, values.length)));
        merged.addAll(of(Arrays.copyOfRange(values, 100, 200)));
        for (int rank = 0; rank < values.length; rank += 499) {
            double share = rank / (values.length - 1.0);
            assertThat(merged.quantile(share)).isEqualTo(whole.quantile(share));
            assertThat(whole.quantile(share))
                    .isCloseTo(values[rank], within(whole.quantileError(share) + 1e-9 * width));
            assertThat(whole.quantileError(share)).isLessThan(0.04 * width);
        }
        assertThat(whole.quantile(1)).isEqualTo(1e100);
        assertThat(whole.quantileError(0.5)).isPositive();
        assertThat(whole.robustDeviation()).isCloseTo(width, within(0.02 * width));
    }

    @Test
    void equalErrorsAreSimplySubtracted() {
        Spread spread = new Spread();
        DoubleStream.of(-5, 0, 5).forEach(value -> spread.add(value, 3));
        assertThat(spread.deviationBetweenCurves()).isCloseTo(4, within(1e-12));
        assertThat(spread.fittingDeviation()).isEqualTo(3);
    }

    @ParameterizedTest
    @CsvSource({"0, 0.3", "1, 0.04", "5, 0.1"})
    void theTrueSpreadIsFoundAmongErrorsOfAllSizes(double between, double tolerance) {
        Random random = new Random(2);
        Spread[] halves = {new Spread(), new Spread()};
        for (int c = 0; c < 20_000; c++) {
            double error = c == 0 ? 1e6 : Math.exp(random.nextGaussian());
            halves[c % 2].add(10 + between * random.nextGaussian() + error * random.nextGaussian(), error);
        }
        halves[0].addAll(halves[1]);
        assertThat(halves[0].deviationBetweenCurves()).isCloseTo(between, within(tolerance));
    }

    private static Spread of(double... values) {
        Spread spread = new Spread();
        Arrays.stream(values).forEach(spread::add);
        return spread;
    }
}
