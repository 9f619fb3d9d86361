package io.segfit.engine;

/** The curves of a batch. */
public interface Source {
    int count();

    /** Moves the window onto a curve, and returns it. */
    Series show(int curve, Series window);

    /** Whether every curve has the same array of x, and no further columns. */
    default boolean sharesX() {
        return false;
    }
}
