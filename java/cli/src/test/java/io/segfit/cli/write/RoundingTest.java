package io.segfit.cli.write;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RoundingTest {
    @Test
    void tinyNeighboursLendANumberNoDigits() {
        assertThat(column(1.234567e-120, 3e-118, 0.31234567)).containsExactly("1.2346e-120", "3e-118", "0.31235");
    }

    @Test
    void crowdedNumbersAreStillToldApart() {
        assertThat(column(1.00000000001, 1.00000000002)).containsExactly("1.00000000001", "1.00000000002");
    }

    @Test
    void noNumberHasMoreDigitsThanADouble() {
        Random random = new Random(1);
        for (int trial = 0; trial < 2000; trial++) {
            int reach = trial % 2 == 0 ? 15 : 300;
            double[] values = random.doubles(3, -reach, reach)
                    .map(power -> Math.pow(10, power))
                    .toArray();
            values[1] = trial % 3 == 0 ? values[0] * (1 + 1e-13) : values[1];
            assertThat(column(values))
                    .allMatch(text -> text.replaceAll("^[0.]+|\\.", "").length() <= 17 && text.length() <= 22);
        }
    }

    private static List<String> column(double... values) {
        return Arrays.stream(values).mapToObj(Rounding.suitedTo(values)::format).toList();
    }
}
