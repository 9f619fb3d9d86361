package io.segfit;

import io.segfit.internal.model.Limits;
import io.segfit.internal.model.Require;
import io.segfit.internal.monitor.Watch;
import io.segfit.internal.store.ByteReader;
import io.segfit.internal.store.ByteWriter;
import io.segfit.internal.store.Kind;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Watches one series for changes, a point at a time. It learns the level and the noise by itself, needs no {@link Fitter},
 * and keeps less than 4 KB however long it runs.
 *
 * <pre>{@code
 * Monitor monitor = Monitor.ofSteps(10_000);
 * monitor.add(x, y).ifPresent(change -> System.out.println(change.size() + " after " + change.position()));
 * }</pre>
 *
 * <p>It changes with each point, and is for one thread at a time. Two monitors are equal if their settings and states are,
 * and then raise the same alarms from the same points, on any machine.
 *
 * @since 0.2
 */
public final class Monitor implements Serializable {
    private static final long serialVersionUID = 1;
    /** Below this the approximation behind the threshold fails. */
    private static final double LEAST_EVERY = 20;

    private final transient boolean drift;
    private final transient double falseAlarmEvery;
    private final transient ChangeFilter filter;
    private final transient Watch watch;
    private transient long points;
    private transient long skipped;

    private Monitor(boolean drift, double falseAlarmEvery, ChangeFilter filter) {
        Require.that(
                falseAlarmEvery >= LEAST_EVERY && falseAlarmEvery <= Limits.LARGEST_COUNT,
                "the points between false alarms must number from 20 to 1e15, not " + falseAlarmEvery);
        this.drift = drift;
        this.falseAlarmEvery = falseAlarmEvery;
        this.filter = Objects.requireNonNull(filter, "filter");
        watch = new Watch(drift, falseAlarmEvery, filter);
    }

    /** Watches a level for steps, with at most one false alarm in so many points on average. */
    public static Monitor ofSteps(double falseAlarmEvery) {
        return new Monitor(false, falseAlarmEvery, ChangeFilter.all());
    }

    /** Watches a straight line, which may slope, for a drift away from it. */
    public static Monitor ofDrift(double falseAlarmEvery) {
        return new Monitor(true, falseAlarmEvery, ChangeFilter.all());
    }

    /**
     * Returns a new monitor, which has seen no points, and reports only the changes that pass a filter. A change that is
     * too small is followed until the next, and reported once it is clearly large enough.
     */
    public Monitor withFilter(ChangeFilter filter) {
        return new Monitor(drift, falseAlarmEvery, filter);
    }

    /** Returns a new monitor with the same settings, which has seen no points. */
    public Monitor fresh() {
        return withFilter(filter);
    }

    /**
     * Takes the next point, and returns the change if that raises an alarm. Its position is the last x before it, and
     * its two values are those at this point. Watching then goes on from the new course.
     *
     * <p>A point is counted and skipped if its x is not beyond {@link #lastX}, or if x or y is NaN or beyond ±1e100.
     */
    public Optional<Change> add(double x, double y) {
        if (!(Math.abs(x) <= Limits.LARGEST_SPAN && Math.abs(y) <= Limits.LARGEST_SPAN) || x <= watch.lastX()) {
            skipped++;
            return Optional.empty();
        }
        points++;
        return Optional.ofNullable(watch.add(x, y));
    }

    /** Returns the number of points that were taken. */
    public long points() {
        return points;
    }

    /** Returns the number of points that were skipped. */
    public long skipped() {
        return skipped;
    }

    /** Returns the x of the last point that was taken, or NaN if there is none. */
    public double lastX() {
        return watch.lastX();
    }

    /** Returns the settings and the state, in a form that later versions of segfit will read too. */
    public byte[] toBytes() {
        ByteWriter out = new ByteWriter(Kind.MONITOR).flag(drift).number(falseAlarmEvery);
        filter.write(out);
        watch.write(out.count(points).count(skipped));
        return out.finish();
    }

    /**
     * Restores a monitor, which goes on as if it had never stopped.
     *
     * @throws IllegalArgumentException if the bytes are damaged, hold something else, or come from a later version
     */
    public static Monitor fromBytes(byte[] bytes) {
        return ByteReader.read(bytes, Kind.MONITOR, in -> {
            Monitor monitor = new Monitor(in.flag(), in.number(), ChangeFilter.read(in));
            monitor.points = in.count(Long.MAX_VALUE);
            monitor.skipped = in.count(Long.MAX_VALUE);
            monitor.watch.read(in);
            return monitor;
        });
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Monitor that && Arrays.equals(toBytes(), that.toBytes());
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(toBytes());
    }

    @Override
    public String toString() {
        return "a monitor of " + (drift ? "drift" : "steps") + " with a false alarm every " + (long) falseAlarmEvery
                + " points" + filter.describe();
    }

    private Object writeReplace() {
        return new SerialForm(toBytes());
    }

    private void readObject(@SuppressWarnings("unused") ObjectInputStream in) throws InvalidObjectException {
        throw SerialForm.bypassed();
    }
}
