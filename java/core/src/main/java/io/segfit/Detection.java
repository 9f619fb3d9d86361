package io.segfit;

import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * The change points found in one curve, or the reason why it could not be examined. Immutable. A curve without
 * change, even a flat one, is a success with a fit of one piece.
 *
 * @param <E> the detector's evidence
 */
public final class Detection<E> {
    private final Status status;
    private final String message;
    private final OptionalInt culprit;
    private final @Nullable Fit fit;
    private final @Nullable E evidence;

    private Detection(Status status, String message, OptionalInt culprit, @Nullable Fit fit, @Nullable E evidence) {
        this.status = status;
        this.message = message;
        this.culprit = culprit;
        this.fit = fit;
        this.evidence = evidence;
    }

    static <E> Detection<E> of(Fit fit, E evidence) {
        return fit.isOk() ? new Detection<>(Status.OK, "", OptionalInt.empty(), fit, evidence) : failed(fit);
    }

    static <E> Detection<E> failed(Fit fit) {
        return new Detection<>(fit.status(), fit.message(), fit.culprit(), null, null);
    }

    static <E> Detection<E> failed(Status status, String message) {
        return new Detection<>(status, message, OptionalInt.empty(), null, null);
    }

    Detection<E> withFlags(int more) {
        return of(fit().withFlags(more), evidence());
    }

    /** Returns whether the curve was examined, or why not. */
    public Status status() {
        return status;
    }

    /** Returns whether the curve was examined. */
    public boolean isOk() {
        return status == Status.OK;
    }

    /** Returns why the curve was not examined, or the empty string. */
    public String message() {
        return message;
    }

    /**
     * Returns the point that a failure is about, counted from 0 as given, if it is about one.
     *
     * @since 0.2
     */
    public OptionalInt culprit() {
        return culprit;
    }

    /**
     * Returns the fit at the change points that were found. Its model has their shapes but not their places.
     *
     * @throws IllegalStateException unless {@link #isOk}
     */
    public Fit fit() {
        return present(fit);
    }

    /**
     * Returns the grounds for the change points.
     *
     * @throws IllegalStateException unless {@link #isOk}
     */
    public E evidence() {
        return present(evidence);
    }

    @Override
    public String toString() {
        return "Detection[" + (isOk() ? fit : status + ": " + message) + "]";
    }

    private <T> T present(@Nullable T value) {
        if (value == null) {
            throw new IllegalStateException("the curve was not examined: " + message);
        }
        return value;
    }
}
