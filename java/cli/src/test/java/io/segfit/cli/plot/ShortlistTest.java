package io.segfit.cli.plot;

import static org.assertj.core.api.Assertions.assertThat;

import io.segfit.cli.plot.Shortlist.Kind;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ShortlistTest {
    @Test
    void rareKindsAreKeptWholeAndCommonOnesShareTheRestByLot() {
        double[] lots = new SplittableRandom(3).doubles(100_000).toArray();
        Shortlist<Integer> list = new Shortlist<>(1000);
        for (int i = 0; i < lots.length; i++) {
            // The plain ones come last, when the room is already full.
            list.offer(i % 1000 == 0 ? Kind.NOT_FITTED : i < 50_000 ? Kind.OUT_OF_LIMITS : Kind.PLAIN, lots[i], i, 1);
        }
        assertThat(list.kept(Kind.NOT_FITTED)).hasSize(100);
        assertThat(list.kept(Kind.OUT_OF_LIMITS)).isEqualTo(lowest(lots, 0, 800));
        assertThat(list.kept(Kind.PLAIN)).isEqualTo(lowest(lots, 50_000, 100));
    }

    private static List<Integer> lowest(double[] lots, int from, int count) {
        return IntStream.range(from, from + 50_000)
                .filter(i -> i % 1000 != 0)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> lots[i]))
                .limit(count)
                .toList();
    }
}
