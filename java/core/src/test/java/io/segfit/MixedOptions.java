package io.segfit;

import io.segfit.Data.Grid;
import io.segfit.Data.Signal;
import io.segfit.internal.inference.Counts;
import io.segfit.internal.inference.Randomness;
import io.segfit.internal.model.Noise;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** A seeded model that mixes families, constraints and kinds of join, and a curve for it. */
record MixedOptions(Model model, Curve curve) {
    enum Errors {
        NORMAL,
        AUTOREGRESSIVE,
        POISSON,
        BINOMIAL,
        STUDENT,
        UNKNOWN_AUTOCORRELATION
    }

    private static final List<String> SHAPES =
            List.of("L", "LL", "LC", "CL", "LL", "LLL", "LCL", "LLL", "QL", "LQL", "LLLL");
    private static final List<String> SMOOTH_SHAPES = List.of("QC", "QL", "CQ", "QQ", "LQL", "LQC");
    private static final List<String> SPARSE_SHAPES = List.of("LL", "LL", "QL", "LQ", "CL", "LC", "LLL");
    private static final List<Grid> GRIDS =
            List.of(Grid.EVEN, Grid.IRREGULAR, Grid.TIED, Grid.SHUFFLED, Grid.TIMESTAMPS);
    private static final List<Signal> SIGNALS = List.of(
            Signal.CLEAR,
            Signal.WEAK,
            Signal.NOISE,
            Signal.SPIKE,
            Signal.STEPS,
            Signal.SMOOTH,
            Signal.NEARLY_EXACT,
            Signal.OFFSET);

    static MixedOptions of(Errors errors, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Join join = pick(random, List.of(Join.CONTINUOUS, Join.CONTINUOUS, Join.FREE, Join.SMOOTH));
        Model model = Model.of(pick(random, join == Join.SMOOTH ? SMOOTH_SHAPES : SHAPES))
                .withJoin(join);
        int segments = model.segments().length();
        model = model.withVariance(
                pick(random, segments == 3 ? List.of(Variance.values()) : List.of(Variance.COMMON, Variance.SEPARATE)));
        model = switch (errors) {
            case NORMAL -> model;
            case AUTOREGRESSIVE -> model.withAutocorrelation(random.nextDouble(-0.9, 0.95));
            case POISSON -> model.withFamily(Family.POISSON);
            case BINOMIAL -> model.withFamily(Family.BINOMIAL);
            case STUDENT -> model.withFamily(Family.STUDENT);
            case UNKNOWN_AUTOCORRELATION -> model.withEstimatedAutocorrelation();
        };
        int n = 4 * segments + random.nextInt(4, segments > 3 ? 7 : segments > 2 ? 12 : 40);
        List<Signal> signals = model.inside().hasCounts() ? SIGNALS.subList(0, 6) : SIGNALS;
        Data data = Data.of(n, pick(random, GRIDS), pick(random, signals), seed);
        Curve curve = model.inside().hasCounts() ? counts(random, data, model.family()) : data.curve();
        if (!model.inside().hasCounts() && random.nextInt(4) == 0) {
            curve = curve.withWeights(random.doubles(n, 0.2, 5).toArray());
        }
        if (random.nextInt(5) == 0) {
            curve = curve.withCovariate("z", random.doubles(n, 1, 3).toArray());
        }
        return new MixedOptions(constrained(random, model, data), curve);
    }

    /**
     * Counts with stretches of zeros or of nothing but successes, whose coefficients run off, under several constraints
     * at once.
     */
    static MixedOptions sparse(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Join join = pick(random, List.of(Join.CONTINUOUS, Join.CONTINUOUS, Join.FREE, Join.SMOOTH));
        Model model = Model.of(pick(random, join == Join.SMOOTH ? List.of("QC", "QL", "LQ") : SPARSE_SHAPES))
                .withJoin(join)
                .withFamily(pick(random, List.of(Family.POISSON, Family.POISSON, Family.BINOMIAL)));
        int n = model.segments().length() > 2 ? random.nextInt(12, 16) : random.nextInt(12, 31);
        int from = random.nextInt(n - 2);
        int to = random.nextBoolean() ? n : random.nextInt(from + 1, n);
        double rate = pick(random, List.of(0.1, 0.5, 15.0));
        Noise likelihood = Noise.of(model.family());
        var generator = Randomness.stream(random.nextLong(), 0);
        double[] x = IntStream.rangeClosed(1, n).asDoubleStream().toArray();
        double[] sizes = random.ints(n, 15, 17).asDoubleStream().toArray();
        double[] y = new double[n];
        Arrays.setAll(y, i -> i < from || i >= to ? 0 : Counts.draw(generator, likelihood.family(), sizes[i], rate, 1));
        y[from] = Math.max(y[from], 1);
        if (join == Join.CONTINUOUS
                && model.segments().length() == 2
                && model.inside().allowsKnotsAnywhere()
                && random.nextBoolean()) {
            model = model.withKnots(Knots.ANYWHERE);
        }
        if (random.nextInt(3) > 0) {
            model = withSlopes(random, model, 0.1);
        }
        if (random.nextInt(3) > 0) {
            model = model.withThrough(pick(random, List.of(1.0, n * 0.45, n + 2.0)), pick(random, List.of(0.003, 0.4)));
        }
        return new MixedOptions(model, Curve.of(x, y).withWeights(sizes));
    }

    private static Model withSlopes(SplittableRandom random, Model model, double steepest) {
        List<Slope> slopes = List.of(Slope.ANY, Slope.UP, Slope.DOWN, Slope.of(random.nextDouble(-1, 1) * steepest));
        return model.withSlopes(model.segments()
                .chars()
                .mapToObj(shape -> shape == 'L' ? pick(random, slopes) : Slope.ANY)
                .toArray(Slope[]::new));
    }

    private static Model constrained(SplittableRandom random, Model free, Data data) {
        double first = Arrays.stream(data.x()).min().orElseThrow();
        double span = Arrays.stream(data.x()).max().orElseThrow() - first;
        int changes = free.segments().length() - 1;
        double[] places = IntStream.rangeClosed(1, changes)
                .mapToDouble(c -> first + span * (c + random.nextDouble(-0.2, 0.2)) / (changes + 1))
                .toArray();
        Model model = free;
        if (random.nextInt(8) == 0) {
            model = model.withChangePoints(places);
        } else if (random.nextInt(4) == 0) {
            model = model.withRanges(Arrays.stream(places)
                    .mapToObj(place ->
                            new Interval(place - span * random.nextDouble(0.2), place + span * random.nextDouble(0.2)))
                    .toArray(Interval[]::new));
        }
        if (places.length <= 2 && model.inside().allowsKnotsAnywhere() && random.nextBoolean()) {
            model = model.withKnots(Knots.ANYWHERE);
        }
        if (random.nextInt(3) == 0) {
            model = withSlopes(random, model, 3 / span);
        }
        if (random.nextInt(4) == 0) {
            model = model.withThrough(
                    first + span * random.nextDouble(-0.1, 1.1), model.inside().hasCounts() ? 0.4 : data.y()[3]);
        }
        return model;
    }

    /** From single trials and rare events up to thousands. */
    private static Curve counts(SplittableRandom random, Data data, Family family) {
        var range = Arrays.stream(data.y()).summaryStatistics();
        int most = pick(random, List.of(1, 6, 100, 20_000));
        double[] sizes =
                random.ints(data.y().length, 1, most + 1).asDoubleStream().toArray();
        Noise likelihood = Noise.of(family);
        var generator = Randomness.stream(random.nextLong(), 0);
        double[] y = new double[sizes.length];
        for (int i = 0; i < y.length; i++) {
            double predictor = 3 * (data.y()[i] - range.getAverage()) / (range.getMax() - range.getMin());
            y[i] = Counts.draw(generator, likelihood.family(), sizes[i], sizes[i] * likelihood.mean(predictor), 1);
        }
        return most == 1 ? Curve.of(data.x(), y) : Curve.of(data.x(), y).withWeights(sizes);
    }

    private static <T> T pick(SplittableRandom random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
