package io.segfit.cli.image;

/** One file cannot be measured. It gets a status, and the others go on. */
public final class Unusable extends Exception {
    private static final long serialVersionUID = 1;

    private final String status;

    public Unusable(String status, String message) {
        super(message);
        this.status = status;
    }

    public String status() {
        return status;
    }
}
