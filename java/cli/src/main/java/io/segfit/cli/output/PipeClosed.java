package io.segfit.cli.output;

/** Whoever was reading the output has stopped, which ends the command quietly. */
public final class PipeClosed extends RuntimeException {
    private static final long serialVersionUID = 1;
}
