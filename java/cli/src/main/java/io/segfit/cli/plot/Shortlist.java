package io.segfit.cli.plot;

import io.segfit.analysis.data.Caution;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;

/**
 * Keeps as many items as fit in some room. When it is full, the kind that is furthest over its share gives up the item
 * with the highest lot. So a rare kind is kept whole, and where lots are random any other is a random sample.
 */
final class Shortlist<T> {
    /** Why a curve might be wanted, with its claim on the room. */
    record Kind(String name, int share) {
        static final Kind NOT_FITTED = new Kind("not fitted", 16);
        static final Kind OUT_OF_LIMITS = new Kind("out of limits", 16);
        static final Kind UNUSUAL = new Kind("unusual", 8);
        static final Kind PLAIN = new Kind("plain", 2);

        /** Each warning has its own, so that a common one cannot crowd out a rare one. */
        static Kind warned(Caution warning) {
            return new Kind(warning.toString(), 1);
        }
    }

    private record Entry<T>(T item, double lot, long size) {}

    private static final class Pile<T> {
        final PriorityQueue<Entry<T>> entries = new PriorityQueue<>(Comparator.comparingDouble(entry -> -entry.lot()));
        long size;
        /** The lowest lot that was given up. To take a higher one later would favour late items. */
        double closedFrom = Double.POSITIVE_INFINITY;
    }

    private final Map<Kind, Pile<T>> piles = new LinkedHashMap<>();
    private long free;

    Shortlist(long room) {
        free = room;
    }

    boolean wants(Kind kind, double lot) {
        return lot < pile(kind).closedFrom;
    }

    void offer(Kind kind, double lot, T item, long size) {
        if (!wants(kind, lot)) {
            return;
        }
        pile(kind).entries.add(new Entry<>(item, lot, size));
        pile(kind).size += size;
        free -= size;
        while (free < 0) {
            Pile<T> fullest = pile(Collections.max(
                    piles.keySet(), Comparator.comparingDouble(k -> (double) pile(k).size / k.share())));
            Entry<T> last = fullest.entries.remove();
            fullest.closedFrom = last.lot();
            fullest.size -= last.size();
            free += last.size();
        }
    }

    /** The lowest lot first. */
    List<T> kept(Kind kind) {
        return pile(kind).entries.stream()
                .sorted(Comparator.comparingDouble(Entry::lot))
                .map(Entry::item)
                .toList();
    }

    private Pile<T> pile(Kind kind) {
        return piles.computeIfAbsent(kind, any -> new Pile<>());
    }
}
