package io.segfit.internal.curve;

/** The curves of a batch. */
public interface CurveSource {
    int count();

    /** Moves the window onto a curve, and returns it. */
    CurveView show(int curve, CurveView window);

    /** Whether every curve has the same array of x, and no further columns. */
    default boolean sharesX() {
        return false;
    }

    /** A batch of one curve. */
    static CurveSource of(CurveView points) {
        return new CurveSource() {
            @Override
            public int count() {
                return 1;
            }

            @Override
            public CurveView show(int curve, CurveView window) {
                return window.show(points);
            }
        };
    }
}
