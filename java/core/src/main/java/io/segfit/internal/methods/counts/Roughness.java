package io.segfit.internal.methods.counts;

import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.model.Noise;

/** The dispersion of counts, judged without a fit: by how far each rate lies from the line through its neighbours. */
public final class Roughness {
    private Roughness() {}

    /** It is 0 if no three neighbours vary. */
    public static double of(Noise noise, SortedCurve sample) {
        double[] x = sample.x();
        double squares = 0;
        double expected = 0;
        for (int i = 0; i + 2 < sample.size(); i++) {
            double[] contrast = {x[i + 2] - x[i + 1], x[i] - x[i + 2], x[i + 1] - x[i]};
            double gap = 0;
            double scale = 0;
            double pooled = 0;
            for (int j = 0; j < contrast.length; j++) {
                double size = sample.weights()[i + j];
                double rate = sample.y()[i + j] / size;
                gap += contrast[j] * rate;
                scale += contrast[j] * contrast[j] / size;
                pooled += contrast[j] * contrast[j] / size * rate;
            }
            if (scale > 0) {
                squares += gap * gap / scale;
                expected += noise.slope(noise.link(pooled / scale));
            }
        }
        return expected > 0 ? squares / expected : 0;
    }
}
