package io.segfit;

/** Whether neighbouring segments meet. */
public enum Join {
    /** Neighbours have the same value at their change point. */
    CONTINUOUS,
    /** Each segment is fitted by itself, so the curve may jump. */
    FREE,
    /**
     * Neighbours have the same value and the same slope at their change point, so one of them must be a quadratic: QC
     * is the quadratic plateau, and LQL the bent cable.
     *
     * @since 0.2
     */
    SMOOTH
}
