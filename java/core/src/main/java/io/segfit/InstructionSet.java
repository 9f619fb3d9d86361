package io.segfit;

/** The builds of the native kernels, slowest first. All give the same bits. */
public enum InstructionSet {
    /** SSE2 on x86-64, NEON on aarch64. */
    BASELINE,
    /** AVX2 with FMA. */
    AVX2,
    /** AVX-512 F, DQ and VL. */
    AVX512
}
