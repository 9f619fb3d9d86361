package io.segfit.internal.solver;

import io.segfit.Knots;
import io.segfit.internal.model.Spec;

/** How far some vectors of breaks reach: the least and greatest of each break, and of the length. */
public final class Extent {
    private final double[] key;
    private final int gap;
    private final int[] first;
    private final int[] last;
    private double shortest = Double.POSITIVE_INFINITY;
    private double longest;

    /** Starts from the breaks of the best fit. */
    public Extent(Spec spec, double[] sortedKey, int[] breaks) {
        key = sortedKey;
        gap = spec.knots() == Knots.ANYWHERE ? 1 : 0;
        first = breaks.clone();
        last = breaks.clone();
        add(breaks);
    }

    /** Entries beyond the last change point are ignored. */
    public void add(int[] breaks) {
        for (int c = 0; c < first.length; c++) {
            addBreak(c, breaks[c]);
        }
        addEnds(breaks[0], breaks[first.length - 1]);
    }

    public void addBreak(int changePoint, int at) {
        first[changePoint] = Math.min(first[changePoint], at);
        last[changePoint] = Math.max(last[changePoint], at);
    }

    /** A change point that may lie anywhere counts with the whole of its gap. */
    public void addEnds(int firstBreak, int lastBreak) {
        addLengths(key[lastBreak - 1] - key[firstBreak - 1 + gap], key[lastBreak - 1 + gap] - key[firstBreak - 1]);
    }

    public void addLengths(double low, double high) {
        shortest = Math.min(shortest, low);
        longest = Math.max(longest, high);
    }

    public int first(int changePoint) {
        return first[changePoint];
    }

    public int last(int changePoint) {
        return last[changePoint];
    }

    public double shortest() {
        return shortest;
    }

    public double longest() {
        return longest;
    }
}
