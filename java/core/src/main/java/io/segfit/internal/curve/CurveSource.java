package io.segfit.internal.curve;

/** The curves of a batch. */
public interface CurveSource {
    /** From this size on, a curve with no structure takes long enough to be worth sharing among threads. */
    int LONG_CURVE = 1024;

    int count();

    default int size(int curve) {
        return show(curve, new CurveView()).size();
    }

    /** Whether other threads have nothing to add, so that handing the work over would only cost time. */
    default boolean isOneShortCurve() {
        return count() == 1 && size(0) < LONG_CURVE;
    }

    /** Moves the window onto a curve, and returns it. */
    CurveView show(int curve, CurveView window);

    /** Whether every curve has the same x, and no further columns. */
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
