package io.segfit;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Seeded curves of every awkward kind. */
record Data(double[] x, double[] y) {
    enum Grid {
        EVEN,
        IRREGULAR,
        TIED,
        SHUFFLED,
        TIMESTAMPS,
        BURSTS,
        LOGARITHMIC
    }

    enum Signal {
        CLEAR,
        WEAK,
        NOISE,
        SPIKE,
        HUGE_SPIKE,
        ROUNDED,
        NEARLY_EXACT,
        HINGE,
        SMOOTH,
        OFFSET,
        TINY,
        STEPS
    }

    static Data of(int n, Grid grid, Signal signal, long seed) {
        Random random = new Random(seed);
        double[] x = new double[n];
        Arrays.setAll(x, i -> switch (grid) {
            case EVEN -> 6.0 * i / n;
            case IRREGULAR, SHUFFLED -> 6 * random.nextDouble();
            case TIED -> random.nextInt(n / 2 + 4) * 6.0 / (n / 2.0 + 4);
            case TIMESTAMPS -> 1.7e9 + 0.25 * i;
            case BURSTS -> i + 1e4 * Math.floor(3.0 * i / n);
            case LOGARITHMIC -> Math.pow(10, 6.0 * i / n);
        });
        if (grid != Grid.SHUFFLED) {
            Arrays.sort(x);
        }
        boolean byRank = grid == Grid.TIMESTAMPS || grid == Grid.BURSTS || grid == Grid.LOGARITHMIC;
        int spike = random.nextInt(n);
        double[] y = new double[n];
        for (int i = 0; i < n; i++) {
            double t = byRank ? 6.0 * i / n : x[i];
            double mean = Math.min(Math.min(20 * t, 20), 120 - 20 * t);
            double noise = random.nextGaussian() * (t > 1 && t <= 5 ? 2.2 : 1.4);
            y[i] = switch (signal) {
                case CLEAR -> mean + noise;
                case WEAK -> 0.1 * mean + noise;
                case NOISE -> random.nextGaussian();
                case SPIKE -> mean + noise + (i == spike ? 60 : 0);
                case HUGE_SPIKE -> i == spike ? 9999999 : mean + noise;
                case ROUNDED -> Math.rint((mean + noise) / 3);
                case NEARLY_EXACT -> mean + 1e-5 * noise;
                case HINGE -> Math.abs(t - 3) * Math.PI;
                case SMOOTH -> 20 * Math.sin(t / 2) + 0.01 * noise;
                case OFFSET -> 1e7 + mean + noise;
                case STEPS -> Math.floor(t * (1 + spike % 3) / 4) % 2 * 3 + 0.2 * noise;
                case TINY -> 1e-30 * (mean + noise);
            };
        }
        return new Data(x, y);
    }

    static Data trapezoid(int n, long seed) {
        return of(n, Grid.EVEN, Signal.CLEAR, seed);
    }

    /** A few doses, each measured several times. */
    static Data doses(long seed) {
        Random random = new Random(seed * 7919);
        int replicates = 3 + random.nextInt(4);
        double[] x = IntStream.range(0, replicates * (3 + random.nextInt(5)))
                .mapToDouble(i -> Math.pow(2, Math.floorDiv(i, replicates)))
                .toArray();
        return new Data(
                x,
                Arrays.stream(x)
                        .map(dose -> 3 * Math.sin(dose) + random.nextGaussian())
                        .toArray());
    }

    static Data noise(int n, long seed) {
        return of(n, Grid.EVEN, Signal.NOISE, seed);
    }

    Data map(DoubleUnaryOperator ofX, DoubleUnaryOperator ofY) {
        return new Data(
                Arrays.stream(x).map(ofX).toArray(), Arrays.stream(y).map(ofY).toArray());
    }

    Curve curve() {
        return Curve.of(x, y);
    }
}
