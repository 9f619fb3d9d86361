package io.segfit.internal.methods.auto;

import io.segfit.AutoDetector.Shape;

/**
 * A kind of explanation, whatever its breaks.
 *
 * @param correlated whether the errors follow a first-order autoregression
 * @param separate whether each segment has a variance of its own
 */
public record Form(Shape shape, boolean correlated, boolean separate) {
    /** With independent errors of one variance. */
    static Form plain(Shape shape) {
        return new Form(shape, false, false);
    }

    Form withCorrelation() {
        return new Form(shape, true, separate);
    }

    Form withSeparateVariances() {
        return new Form(shape, correlated, true);
    }

    /** Whether each segment has a slope of its own. */
    boolean sloped() {
        return joined() || shape == Shape.FREE_LINES;
    }

    boolean joined() {
        return shape == Shape.JOINED_LINES;
    }

    /** The places and coefficients of its curve. */
    int numbers(int changes) {
        return (shape == Shape.LEVELS ? 1 : 2) + changes * (shape == Shape.FREE_LINES ? 3 : 2);
    }

    /** How many numbers a further segment brings. */
    int ownNumbers() {
        return (shape == Shape.FREE_LINES ? 2 : 1) + (separate ? 1 : 0);
    }
}
