package io.segfit;

/** Native code was required and could not be loaded. The message says why. */
public final class EngineUnavailableException extends RuntimeException {
    private static final long serialVersionUID = 1;

    EngineUnavailableException(String message) {
        super(message);
    }
}
