package io.segfit.internal.ffi;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Lends out things that are costly to make, the most recently used first, since it is warmest. */
final class ObjectPool<T> {
    private final Supplier<T> maker;
    private final Deque<T> idle = new ArrayDeque<>();

    ObjectPool(Supplier<T> maker) {
        this.maker = maker;
    }

    void lend(Consumer<T> borrower) {
        T kept = take();
        T item = kept != null ? kept : maker.get();
        try {
            borrower.accept(item);
        } finally {
            put(item);
        }
    }

    /** Nothing may be on loan. */
    synchronized void empty(Consumer<T> disposal) {
        idle.forEach(disposal);
        idle.clear();
    }

    private synchronized @Nullable T take() {
        return idle.poll();
    }

    private synchronized void put(T item) {
        idle.push(item);
    }
}
