package io.segfit.internal.solver;

/** What a method written in Java makes of one curve. */
public sealed interface Result permits Estimate, Result.Refusal {
    /** No fit, for the reason that a {@code StatusCode} gives. */
    record Refusal(int status) implements Result {}
}
