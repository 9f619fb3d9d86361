package io.segfit;

import io.segfit.internal.model.Require;
import io.segfit.internal.store.ByteReader;
import io.segfit.internal.store.ByteWriter;
import java.util.Objects;
import java.util.function.Predicate;

/**
 * Chooses the changes that matter, by their direction and size. It has no say in what is found or fitted. Immutable.
 *
 * <p>Each {@code with} method returns a changed copy, or throws {@link IllegalArgumentException}.
 *
 * @since 0.2
 */
public final class ChangeFilter implements Predicate<Change> {
    /** The sign of a change's {@link Change#size}. */
    public enum Direction {
        ANY,
        UP,
        DOWN
    }

    private final Direction direction;
    private final double minSize;
    private final double minPercent;

    private ChangeFilter(Direction direction, double minSize, double minPercent) {
        this.direction = direction;
        this.minSize = minSize;
        this.minPercent = minPercent;
    }

    /** Returns the filter that every change passes. */
    public static ChangeFilter all() {
        return new ChangeFilter(Direction.ANY, 0, 0);
    }

    /** Keeps only the changes that go this way. */
    public ChangeFilter withDirection(Direction direction) {
        return new ChangeFilter(Objects.requireNonNull(direction, "direction"), minSize, minPercent);
    }

    /** Keeps only the changes whose {@link Change#size} is at least this, up or down. */
    public ChangeFilter withMinSize(double size) {
        return new ChangeFilter(direction, least(size), minPercent);
    }

    /** Keeps only the changes whose {@link Change#percent} is at least this, up or down. */
    public ChangeFilter withMinPercent(double percent) {
        return new ChangeFilter(direction, minSize, least(percent));
    }

    /** Returns whether the change matters. */
    @Override
    public boolean test(Change change) {
        boolean goesThatWay =
                switch (direction) {
                    case ANY -> true;
                    case UP -> change.size() > 0;
                    case DOWN -> change.size() < 0;
                };
        return goesThatWay && Math.abs(change.size()) >= minSize && Math.abs(change.percent()) >= minPercent;
    }

    void write(ByteWriter out) {
        out.choice(direction).number(minSize).number(minPercent);
    }

    static ChangeFilter read(ByteReader in) {
        return new ChangeFilter(in.choice(Direction.class), least(in.number()), least(in.number()));
    }

    /** Words to follow a description of what it filters; none if it passes everything. */
    String describe() {
        return (direction == Direction.ANY ? "" : direction == Direction.UP ? ", upwards" : ", downwards")
                + (minSize > 0 ? ", by at least " + minSize : "")
                + (minPercent > 0 ? ", by at least " + minPercent + "%" : "");
    }

    private static double least(double value) {
        Require.that(
                value >= 0 && Double.isFinite(value),
                "the least change must be a finite number, 0 or more, not " + value);
        return value;
    }
}
