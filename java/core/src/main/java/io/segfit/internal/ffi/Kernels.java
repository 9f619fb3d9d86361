package io.segfit.internal.ffi;

import java.util.concurrent.CancellationException;

/** The functions of {@code segfit.h}, mapped directly. Pointers pass as 64-bit addresses. */
final class Kernels {
    static final int ABI_VERSION = 4;

    private static final int STOPPED = -1;
    private static final int NO_MEMORY = -2;

    private Kernels() {}

    static native int abiVersion();

    static native int bestIsa();

    static native long workspaceNew(int isa);

    static native void workspaceFree(long workspace);

    static native int workspaceIsa(long workspace);

    static native int fit(long workspace, long model, long curves, long stop, long records);

    static native int searchOpen(long owner, long model, long curve, long stop);

    static native int searchTile(long owner, long worker, int tile);

    static native int searchFinish(long owner, long record);

    static native int posterior(long workspace, long margins, int size);

    static native int profile(long workspace, long model, long curve, long stop, long places, long logLikelihoods);

    static native int extent(long workspace, long model, long curve, long stop, double logLikelihood, long extent);

    static native int choiceOpen(long workspace, long model, long curve, long stop, long choice);

    static native int choiceStep(long workspace);

    static native int choiceResult(long workspace, long result, int room);

    /** The C name of a method: {@code searchOpen} is {@code segfit_search_open}. */
    static String symbol(String method) {
        StringBuilder symbol = new StringBuilder("segfit_");
        for (int i = 0; i < method.length(); i++) {
            char letter = method.charAt(i);
            symbol.append(Character.isUpperCase(letter) ? "_" : "").append(Character.toLowerCase(letter));
        }
        return symbol.toString();
    }

    /** Passes a call's result on, unless it is an error. */
    static int check(int result) {
        if (result >= 0) {
            return result;
        }
        switch (result) {
            case STOPPED -> throw new CancellationException("the fit was stopped");
            case NO_MEMORY -> throw outOfMemory();
            default ->
                throw new IllegalStateException("the native kernels refused their arguments (error " + result + ")");
        }
    }

    static OutOfMemoryError outOfMemory() {
        return new OutOfMemoryError("no native memory is left for the fit");
    }
}
