package io.segfit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.segfit.ChangeFilter.Direction;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ChangeFilterTest {
    @Test
    void choosesByDirectionAmountAndPercentage() {
        ChangeFilter all = ChangeFilter.all();
        assertEquals(List.of(1, 2, 3, 4, 5), kept(all));
        assertEquals(List.of(1, 3, 4), kept(all.withDirection(Direction.UP)));
        assertEquals(List.of(2), kept(all.withDirection(Direction.DOWN)));
        assertEquals(List.of(1, 2), kept(all.withMinSize(4)));
        assertEquals(List.of(1, 3, 4), kept(all.withMinPercent(5)));
        assertEquals(List.of(3, 4), kept(all.withMinPercent(20).withDirection(Direction.UP)));
    }

    @Test
    void refusesASignedOrMissingSize() {
        assertThrows(IllegalArgumentException.class, () -> ChangeFilter.all().withMinSize(-1));
        assertThrows(IllegalArgumentException.class, () -> ChangeFilter.all().withMinPercent(Double.NaN));
    }

    private static List<Integer> kept(ChangeFilter filter) {
        return Stream.of(
                        new Change(1, 100, 105),
                        new Change(2, 100, 96),
                        new Change(3, -10, -8),
                        new Change(4, 0, 1),
                        new Change(5, 0, 0))
                .filter(filter)
                .map(change -> (int) change.position())
                .toList();
    }
}
