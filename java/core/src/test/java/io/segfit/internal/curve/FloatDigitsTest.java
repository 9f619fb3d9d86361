package io.segfit.internal.curve;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FloatDigitsTest {
    @Test
    void sixDigitsComeBackExactly() {
        assertThat(new Random(1)
                        .ints(20_000, -999_999, 1_000_000)
                        .mapToDouble(n -> Double.parseDouble(n + "e-" + Math.floorMod(n, 15))))
                .allMatch(decimal -> FloatDigits.widen(decimal.floatValue()) == decimal);
    }

    @Test
    void everyFloatStaysTheSameFloat() {
        IntStream powersOfTwo = IntStream.range(0, 512).map(exponent -> exponent << 23);
        assertThat(IntStream.concat(powersOfTwo, new Random(2).ints(20_000)).mapToObj(Float::intBitsToFloat))
                .allMatch(value -> Float.compare((float) FloatDigits.widen(value), value) == 0);
    }

    @Test
    void halvesHaveTheirShortestDigits() {
        assertThat(IntStream.of(0x2e66, 0xc248, 0x0001, 0x7bff, 0xfc00, 0x7e00)
                        .mapToDouble(bits -> FloatDigits.widenHalf((short) bits))
                        .toArray())
                .containsExactly(0.1, -3.14, 6e-8, 65_504, Double.NEGATIVE_INFINITY, Double.NaN);
    }

    @Test
    void onlyRoundedFloatsAreRestored() {
        double[] widened = {0.1f, 12.3400001526, 123_456_789};
        FloatDigits.restore(widened);
        assertThat(widened).containsExactly(0.1, 12.34, 123_456_789);
        for (double other : new double[] {1000.015625, (float) Math.PI, 1000.00001}) {
            double[] values = {0.1f, other};
            FloatDigits.restore(values);
            assertThat(values).containsExactly(0.1f, other);
        }
    }
}
