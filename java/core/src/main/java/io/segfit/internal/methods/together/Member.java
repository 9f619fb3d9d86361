package io.segfit.internal.methods.together;

import io.segfit.internal.curve.Bisection;
import io.segfit.internal.curve.SortedCurve;
import java.util.Arrays;

/** One of the curves, in units that keep its numbers near one, with a tree that sums up any stretch of its points. */
final class Member {
    private static final int BLOCK = 8;

    final SortedCurve sample;

    /** The sorted keys as they were given, before any logarithm. */
    final double[] keys;

    /** Of a weighted square of y. */
    final double unit;

    private final double centre;
    private final double perX;
    private final double perY;
    private final double perWeight;

    /** The blocks are its second half, and each node before them is the sum of two. */
    private final Run[] tree;

    Member(SortedCurve sample, double[] keys, int degree) {
        this.sample = sample;
        this.keys = keys;
        double width = SortedCurve.span(sample.x());
        centre = sample.x()[size() / 2];
        perX = width > 0 ? 1 / width : 1;
        perY = 1 / SortedCurve.span(sample.y());
        perWeight = 1 / sample.meanWeight();
        unit = sample.meanWeight() / (perY * perY);
        int blocks = size() / BLOCK;
        tree = new Run[2 * blocks];
        Arrays.setAll(tree, node -> new Run(degree));
        for (int node = tree.length - 1; node > 0; node--) {
            if (node >= blocks) {
                addEach(tree[node], (node - blocks) * BLOCK, (node - blocks + 1) * BLOCK);
            } else {
                tree[node].add(tree[2 * node], 1);
                tree[node].add(tree[2 * node + 1], 1);
            }
        }
    }

    int size() {
        return keys.length;
    }

    /** The number of points up to and including a key. */
    int breakAt(double key) {
        return Bisection.first(0, keys.length, point -> keys[point] > key);
    }

    /** For an x on the model's scale. */
    double t(double x) {
        return (x - centre) * perX;
    }

    double squaredResidual(Run fit, int point) {
        double residual = y(point) - fit.valueAt(t(sample.x()[point]));
        return sample.weights()[point] * perWeight * residual * residual;
    }

    /** Adds the points from {@code begin} up to {@code end}, if there are any, and returns the run. */
    Run addTo(Run run, int begin, int end) {
        int first = (begin + BLOCK - 1) / BLOCK;
        int last = end / BLOCK;
        if (first >= last) {
            addEach(run, begin, end);
            return run;
        }
        addEach(run, begin, first * BLOCK);
        for (int low = first + tree.length / 2, high = last + tree.length / 2; low < high; low /= 2, high /= 2) {
            if (low % 2 == 1) {
                run.add(tree[low++], 1);
            }
            if (high % 2 == 1) {
                run.add(tree[--high], 1);
            }
        }
        addEach(run, last * BLOCK, end);
        return run;
    }

    private void addEach(Run run, int begin, int end) {
        for (int point = begin; point < end; point++) {
            run.add(sample.weights()[point] * perWeight, t(sample.x()[point]), y(point));
        }
    }

    private double y(int point) {
        return (sample.y()[point] - sample.meanY()) * perY;
    }
}
