package io.segfit;

/** What does the arithmetic. Where both engines prove a fit, it is the same. */
public enum Engine {
    /** The native engine or, with a logged warning, the reference where that cannot load. */
    AUTO,
    /** Vector kernels with a pruned search. */
    NATIVE,
    /** Plain Java that tries every vector of breaks. It is far slower, and judges the other. */
    REFERENCE
}
