package io.segfit.internal.solver;

/**
 * The places for one change point with the points from {@code from} up to {@code to} last before it. If it may lie
 * anywhere, it is also kept from {@code low} to {@code high}, which must overlap the gap after each of those points.
 */
public record Places(int changePoint, int from, int to, double low, double high) {
    public Places(int changePoint, int from, int to) {
        this(changePoint, from, to, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    public Places part(int first, int end) {
        return new Places(changePoint, from + first, from + end, low, high);
    }

    public int count() {
        return to - from;
    }
}
