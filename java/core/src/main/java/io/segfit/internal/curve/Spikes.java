package io.segfit.internal.curve;

/**
 * The points that a fit discounted.
 *
 * @param at their indexes among the sorted points, rising
 * @param values what was fitted in their place, on the model's scale
 */
public record Spikes(int[] at, double[] values) {
    public static final Spikes NONE = new Spikes(new int[0], new double[0]);

    /** The points themselves if there are no spikes, and else a sorted copy with the spikes replaced. */
    public CurveView replacedIn(CurveView points) {
        if (at.length == 0) {
            return points;
        }
        CurveView copy = points.sorted();
        for (int s = 0; s < at.length; s++) {
            copy.y()[at[s]] = values[s];
        }
        return copy;
    }
}
