package io.segfit.internal.methods.panel;

/** The weighted sums that a distribution is estimated from, taken about a centre so that little cancels. */
final class Sums {
    private final double centre;
    private double weight;
    private double deviations;
    private double squares;
    private double companions;

    Sums(double centre) {
        this.centre = centre;
    }

    void add(double w, double y, double companion) {
        double deviation = y - centre;
        weight += w;
        deviations += w * deviation;
        squares += w * deviation * deviation;
        companions += w * companion;
    }

    /** The other must have the same centre. */
    void add(Sums other) {
        weight += other.weight;
        deviations += other.deviations;
        squares += other.squares;
        companions += other.companions;
    }

    /** Whether the weights have all underflowed, or nearly. */
    boolean isEmpty() {
        return weight < 1e-200;
    }

    double mean() {
        return centre + deviations / weight;
    }

    double variance() {
        double gate = deviations / weight;
        return squares / weight - gate * gate;
    }

    double meanCompanion() {
        return companions / weight;
    }
}
