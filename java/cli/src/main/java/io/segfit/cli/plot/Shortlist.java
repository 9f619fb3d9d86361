package io.segfit.cli.plot;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;

/**
 * Keeps as many items as fit in some room. When it is full, the kind that is furthest over its share gives up the item
 * with the highest lot. So a rare kind is kept whole, and where lots are random any other is a random sample.
 */
final class Shortlist<T> {
    /** Why a curve might be wanted, with its claim on the room. */
    enum Kind {
        NOT_FITTED(8),
        OUT_OF_LIMITS(8),
        UNUSUAL(4),
        WARNED(1),
        PLAIN(1);

        private final int share;

        Kind(int share) {
            this.share = share;
        }
    }

    private record Entry<T>(T item, double lot, long size) {}

    private static final class Pile<T> {
        final PriorityQueue<Entry<T>> entries = new PriorityQueue<>(Comparator.comparingDouble(entry -> -entry.lot()));
        long size;
        /** The lowest lot that was given up. To take a higher one later would favour late items. */
        double closedFrom = Double.POSITIVE_INFINITY;
    }

    private final Map<Kind, Pile<T>> piles = new EnumMap<>(Kind.class);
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
            Pile<T> fullest = pile(
                    Collections.max(piles.keySet(), Comparator.comparingDouble(k -> (double) pile(k).size / k.share)));
            Entry<T> last = fullest.entries.remove();
            fullest.closedFrom = last.lot();
            fullest.size -= last.size();
            free += last.size();
        }
    }

    /** The lowest lot first. */
    List<T> kept(Kind kind) {
        List<Entry<T>> entries = new ArrayList<>(pile(kind).entries);
        entries.sort(Comparator.comparingDouble(Entry::lot));
        return entries.stream().map(Entry::item).toList();
    }

    private Pile<T> pile(Kind kind) {
        return piles.computeIfAbsent(kind, any -> new Pile<>());
    }
}
