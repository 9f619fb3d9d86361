package io.segfit.internal.curve;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OrderStatisticsTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 5, 1000})
    void everyRankHoldsWhatSortingPutsThere(int distinctValues) {
        Random random = new Random(distinctValues);
        for (int size = 1; size <= 60; size++) {
            double[] values =
                    random.ints(size, 0, distinctValues).asDoubleStream().toArray();
            double[] sorted = Arrays.stream(values).sorted().toArray();
            for (int rank = 0; rank < size; rank++) {
                double[] reordered = values.clone();
                assertThat(OrderStatistics.atRank(reordered, rank)).isEqualTo(sorted[rank]);
                assertThat(reordered).containsExactlyInAnyOrder(values);
            }
        }
    }
}
