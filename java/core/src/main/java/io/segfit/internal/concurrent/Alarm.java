package io.segfit.internal.concurrent;

import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** A moment at which work is stopped outright, for work that is worth nothing unless it is finished. */
public final class Alarm {
    private final long start = System.nanoTime();
    private final long nanos;

    /** Rings so long from now. */
    public Alarm(Duration limit) {
        nanos = TimeUnit.NANOSECONDS.convert(limit);
    }

    /** Never 0, which as a time limit means none. */
    public double secondsLeft() {
        return Math.max(nanosLeft(), 1) * 1e-9;
    }

    public boolean hasRung() {
        return nanosLeft() <= 0;
    }

    /** The same work, which throws a {@link CancellationException} if the alarm rings before its end. */
    public Consumer<TaskGroup> over(Consumer<TaskGroup> work) {
        return tasks -> {
            if (hasRung()) {
                throw lateness();
            }
            CompletableFuture<Boolean> finished =
                    new CompletableFuture<Boolean>().completeOnTimeout(false, nanosLeft(), TimeUnit.NANOSECONDS);
            var unused = finished.thenAccept(inTime -> {
                if (!inTime) {
                    tasks.stop(lateness());
                }
            });
            try {
                work.accept(tasks);
            } finally {
                finished.complete(true);
            }
        };
    }

    private long nanosLeft() {
        return Math.max(nanos, 0) - (System.nanoTime() - start);
    }

    private static CancellationException lateness() {
        return new CancellationException("the time limit has passed");
    }
}
