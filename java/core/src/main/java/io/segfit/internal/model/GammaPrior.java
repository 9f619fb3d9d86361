package io.segfit.internal.model;

/** MMP's prior on a precision. A rate of 0 has it centred on the pooled variance. */
public record GammaPrior(double shape, double rate) {
    static final GammaPrior DEFAULT = new GammaPrior(2, 0);

    /** As {@link ModelParser} reads it. */
    String text(String shapeKey, String rateKey) {
        return shapeKey + "=" + shape + (rate > 0 ? "," + rateKey + "=" + rate : "");
    }
}
