package io.segfit.internal.model;

import io.segfit.internal.store.ByteReader;
import io.segfit.internal.store.ByteWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The sines and cosines of x that stand for a season. They are covariates like any other, except that they are known at
 * every x.
 *
 * @param first the index of the first wave among a curve's covariates
 */
public record Season(List<Wave> waves, int first) {
    public static final Season NONE = new Season(List.of(), 0);

    /** The root mean square below which a wave of unit height is rounding error. Any covariate is collinear from there. */
    private static final double VANISHING = 1e-6;

    /** The sine or the cosine of 2 pi harmonic x / period. */
    public record Wave(double period, int harmonic, boolean isSine) {
        public String name() {
            return "season_" + (isSine ? "sin_" : "cos_") + harmonic;
        }

        public double at(double x) {
            // The remainder is exact, so a large x, such as a time in seconds, costs no digits.
            double angle = 2 * Math.PI * harmonic * (x % period / period);
            return isSine ? StrictMath.sin(angle) : StrictMath.cos(angle);
        }

        public double[] at(double[] x) {
            return Arrays.stream(x).map(this::at).toArray();
        }
    }

    /**
     * The waves up to a harmonic, less those that at these x are made of a constant and the earlier ones. On whole x and a
     * period of 12, those are the sixth sine and all that follow the sixth cosine.
     */
    public static List<Wave> wavesSeenAt(double[] x, double period, int harmonics) {
        double[] constant = new double[x.length];
        Arrays.fill(constant, 1 / Math.sqrt(x.length));
        List<double[]> basis = new ArrayList<>(List.of(constant));
        List<Wave> seen = new ArrayList<>();
        for (int w = 0; w < 2 * harmonics; w++) {
            Wave wave = new Wave(period, w / 2 + 1, w % 2 == 0);
            double[] rest = wave.at(x);
            for (double[] earlier : basis) {
                double overlap = dot(rest, earlier);
                Arrays.setAll(rest, i -> rest[i] - overlap * earlier[i]);
            }
            double length = Math.sqrt(dot(rest, rest));
            if (length > VANISHING * Math.sqrt(x.length)) {
                Arrays.setAll(rest, i -> rest[i] / length);
                basis.add(rest);
                seen.add(wave);
            }
        }
        return List.copyOf(seen);
    }

    public boolean exists() {
        return !waves.isEmpty();
    }

    /** Spares curves without a season the record's own equals, whose first call adds a twentieth to a short run. */
    public boolean isSameAs(Season other) {
        return exists() ? equals(other) : !other.exists();
    }

    public boolean includes(int covariate) {
        return covariate >= first && covariate < first + waves.size();
    }

    /** All of so many covariates at x, with those that are not the season's at zero. */
    public double[] covariatesAt(double x, int covariates) {
        double[] values = new double[covariates];
        Arrays.setAll(values, c -> includes(c) ? waves.get(c - first).at(x) : 0);
        return values;
    }

    public ByteWriter write(ByteWriter out) {
        return out.list(
                        waves,
                        wave -> out.number(wave.period()).count(wave.harmonic()).flag(wave.isSine()))
                .count(first);
    }

    /** Of a curve with so many covariates in all. */
    public static Season read(ByteReader in, int covariates) {
        List<Wave> waves = in.list(() -> new Wave(Require.positive("the period", in.number()), in.size(), in.flag()));
        ByteReader.require(covariates <= Spec.MAX_COVARIATES, "there are too many covariates");
        return new Season(waves, (int) in.count(covariates - waves.size()));
    }

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }
}
