package io.segfit;

/**
 * How far a change took a curve from its old course. Both values are in the units of y, or are rates or probabilities
 * for counts, whatever the scale of the model.
 *
 * <p>For a step they are the two levels. Where segments slope, the old one is carried on under the new one, and both
 * are read where they lie farthest apart. After a bend that is the new segment's last point, so a fall that flattens is
 * a change upwards.
 *
 * @param position the change point
 * @param before where the curve would be without the change
 * @param after where it is
 * @since 0.3
 */
public record Change(double position, double before, double after) {
    /** Returns after less before. */
    public double size() {
        return after - before;
    }

    /** Returns the size as a percentage of the magnitude of before. It is infinite for a change from zero. */
    public double percent() {
        return size() == 0 ? 0 : 100 * size() / Math.abs(before);
    }
}
