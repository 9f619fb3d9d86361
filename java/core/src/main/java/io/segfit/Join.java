package io.segfit;

/** Whether neighbouring segments meet. */
public enum Join {
    /** Neighbours have the same value at their change point. */
    CONTINUOUS,
    /** Each segment is fitted by itself, so the curve may jump. */
    FREE
}
