package io.segfit.internal.inference;

import java.util.List;
import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.Gamma;

/**
 * The cut-off at which a change point's interval misses the truth as often as its level allows.
 *
 * <p>At each place, the evidence for the change is the squared length of a Gaussian vector Z, with an entry for each
 * thing that changes. An interval with the cut-off D misses if |Z| is z at the truth and crosses C = sqrt(z² + D)
 * elsewhere. Given z, the chance of that does not depend on the size of the change, and it is close to the expected
 * number of crossings (Knowles, Siegmund and Zhang, 1991). That number is Rice's where Z moves smoothly, as it does for
 * a bend, and Durbin's (1985) where Z moves by a random step at each point, as it does when the mean or the variance
 * jumps. Both are the density of |Z| at C times its mean rise there, so one sum serves for any mixture.
 *
 * <p>For a marked change the sum gives the textbook cut-offs: at 95%, 3.84 for a bend and 7.4 for a jump.
 */
final class Crossings {
    /** From here on, the leading term of a Bessel function is within 2% of it. */
    private static final double CONCENTRATED = 25;

    private static final double TOLERANCE = 1e-3;
    private static final int MOST_ROUNDS = 50;
    private static final double ROOT_OF_TWO_PI = Math.sqrt(2 * Math.PI);

    /**
     * A short run of places.
     *
     * @param distance one less the correlation of Z there with Z at the truth
     * @param growth of the distance across the cell, away from the truth
     * @param smoothGrowth the part of that which comes from the smooth motion
     * @param surplus what |Z|² gains on average there from an entry that forgets the truth faster than the distance says
     * @param surplusGrowth of that across the cell
     */
    record Cell(
            double distance,
            double growth,
            double smoothGrowth,
            double surplus,
            double surplusGrowth,
            Motion smooth,
            Motion rough) {}

    /**
     * The variance of Z's move across a cell.
     *
     * @param along in the direction of the fitted change
     * @param total summed over all its entries
     */
    record Motion(double along, double total) {}

    private final List<Cell> cells;
    private final double evidence;
    private final int entries;
    private final double normaliser;

    /** The evidence is |Z|² at the fitted place, which stands in for the truth. */
    Crossings(List<Cell> cells, double evidence, int entries) {
        this.cells = cells;
        this.evidence = evidence;
        this.entries = entries;
        normaliser = Math.pow(2, entries / 2.0 - 1) * Gamma.value(entries / 2.0);
    }

    /** The count falls about as exp(-D / 2), which gives each round its step. */
    double cutoff(double misses, double least) {
        double cutoff = least;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            double before = cutoff;
            cutoff = Math.max(least, cutoff + 2 * Math.log(expected(cutoff) / misses));
            if (Math.abs(cutoff - before) < TOLERANCE) {
                break;
            }
        }
        return cutoff;
    }

    /** For a truth at the very edge of the interval. */
    private double expected(double cutoff) {
        double z = Math.sqrt(Math.max(evidence - cutoff, 0));
        double count = 0;
        for (Cell cell : cells) {
            count += cell.distance > 0 ? expected(cell, z, Math.max(cutoff - cell.surplus, TOLERANCE)) : 0;
        }
        return count;
    }

    private double expected(Cell cell, double z, double cutoff) {
        double c = Math.sqrt(z * z + cutoff);
        double climb = cutoff / (c + z);
        double r = 1 - cell.distance;
        double v = cell.distance * (1 + r);
        double excess = climb + cell.distance * z;

        // |Z| has a noncentral chi distribution. Given it, Z's direction has that of von Mises and Fisher, whose
        // mean cosine is 1 - slack, and whose variance in each direction across the mean is scatter.
        double concentration = c * r * z / v;
        double density;
        double slack;
        double scatter;
        if (concentration > CONCENTRATED) {
            density = normal(excess / Math.sqrt(v)) * Math.sqrt(power(c / (r * z), entries - 1) / v);
            slack = (entries - 1) / (2 * concentration);
            scatter = (1 - slack) / concentration;
        } else {
            double sum = 0;
            double weighted = 0;
            double term = 1;
            for (int j = 0; term > 1e-9 * sum; j++) {
                sum += term;
                term /= entries + 2 * j;
                weighted += term;
                term *= concentration * concentration / (2 * j + 2);
            }
            density = sum
                    * Math.exp(-(c * c + r * r * z * z) / (2 * v))
                    * power(c / Math.sqrt(v), entries)
                    / (c * normaliser);
            scatter = weighted / sum;
            slack = 1 - concentration * scatter;
        }
        double aligned = 1 - entries * scatter;
        double rough = aligned * cell.rough.along + scatter * cell.rough.total;
        double smooth = aligned * cell.smooth.along + scatter * cell.smooth.total;

        double rise = (rough / 2 * (excess + r * z * slack) + cell.growth * (climb - cell.distance * c + z * slack)) / v
                + cell.surplusGrowth / (2 * c);
        double spread = Math.sqrt(Math.max(smooth - cell.smoothGrowth * cell.smoothGrowth / v, 0));
        return density * meanPositivePart(rise, spread);
    }

    private static double meanPositivePart(double mean, double deviation) {
        return deviation > 0
                ? deviation * normal(mean / deviation) + mean * Erfc.value(-mean / deviation / Math.sqrt(2)) / 2
                : Math.max(mean, 0);
    }

    private static double normal(double z) {
        return Math.exp(-z * z / 2) / ROOT_OF_TWO_PI;
    }

    private static double power(double base, int exponent) {
        return exponent == 0 ? 1 : base * power(base, exponent - 1);
    }
}
