package io.segfit;

import io.segfit.internal.model.Require;
import io.segfit.internal.spread.Trait;
import io.segfit.internal.spread.Trait.Extreme;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds the twenty curves of a batch that are least like the rest, and says in what. It takes them one at a time, in memory
 * that does not grow with their number, and parts of a batch can be merged. Not thread-safe. Its serialized form carries
 * parts between JVMs that run one version of segfit, and is not for storage.
 *
 * <p>Curves are compared in their length, their slopes, and the logarithms of their noise and misfit. A curve's score is its
 * greatest distance from the median, in units of the {@linkplain Spread#robustDeviation robust deviation}.
 *
 * @since 0.2
 */
public final class Ranking implements Serializable {
    private static final long serialVersionUID = 1;

    /** 0 where the curves may differ in it. */
    private final int segments;

    private final ArrayList<Compared> compared = new ArrayList<>();

    /**
     * How unlike the others a curve is, and in what.
     *
     * @param id as it was added
     * @param measure the one in which it lies furthest from the median, such as {@code length} or {@code slope_2}
     * @param value its own in that measure
     * @param score that distance, in robust standard deviations
     */
    public record Unusual(String id, String measure, double value, double score) {}

    private enum Kind {
        LENGTH,
        CHANGE_POINT,
        CHANGES,
        SLOPE,
        NOISE,
        MISFIT
    }

    /** A measure, with the number of its segment or change point from 1, or else 0. */
    private record Compared(Kind kind, int number, Trait<Measures> trait) implements Serializable {
        String name() {
            return kind.name().toLowerCase(Locale.ROOT) + (number > 0 ? "_" + number : "");
        }

        double[] of(Measures curve) {
            return switch (kind) {
                case LENGTH -> new double[] {curve.length};
                case CHANGE_POINT -> new double[] {curve.onlyChangePoint};
                case CHANGES -> new double[] {curve.changes};
                case SLOPE -> number > 0 ? new double[] {curve.slope(number - 1)} : curve.slopes.clone();
                case NOISE -> number > 0 ? new double[] {curve.noise(number - 1)} : curve.noises.clone();
                case MISFIT -> new double[] {curve.misfit()};
            };
        }

        /** Half the noise is as odd as twice. */
        double scaled(double value) {
            return kind == Kind.NOISE || kind == Kind.MISFIT ? Math.log(value) : value;
        }

        boolean add(String id, Measures curve) {
            double[] values = of(curve);
            for (int i = 0; i < values.length; i++) {
                values[i] = scaled(values[i]);
            }
            // Most values may be equal, for lying on the points of x or for being whole numbers.
            double step = kind == Kind.LENGTH || kind == Kind.CHANGE_POINT ? curve.step : kind == Kind.CHANGES ? 1 : 0;
            return trait.add(id, curve, values, step);
        }
    }

    private Ranking(int segments) {
        this.segments = segments;
        compare(segments == 2 ? Kind.CHANGE_POINT : Kind.LENGTH, segments == 2 ? 1 : 0);
        if (segments == 0) {
            compare(Kind.CHANGES, 0);
        }
        for (Kind kind : List.of(Kind.SLOPE, Kind.NOISE)) {
            for (int number = Math.min(segments, 1); number <= segments; number++) {
                compare(kind, number);
            }
        }
        compare(Kind.MISFIT, 0);
    }

    /** For fits of a model, which are compared segment by segment. A lone change point stands in for the length. */
    public static Ranking ofFits(Model model) {
        return new Ranking(model.segments().length());
    }

    /** For detections, which are compared in their number of changes too. All their segments are taken as alike. */
    public static Ranking ofDetections() {
        return new Ranking(0);
    }

    /** Adds a curve, and returns whether it is among the {@link #candidates} so far. Ids settle ties. */
    public boolean add(String id, Measures curve) {
        requireSegments(curve);
        boolean isCandidate = false;
        for (Compared measure : compared) {
            isCandidate |= measure.add(id, curve);
        }
        return isCandidate;
    }

    /** Adds all the curves of another of the same kind. The order of adding does not change the result. */
    public void addAll(Ranking other) {
        Require.that(other.segments == segments && other != this, "a ranking can only take in another of its own kind");
        for (int m = 0; m < compared.size(); m++) {
            compared.get(m).trait.addAll(other.compared.get(m).trait);
        }
    }

    /** Returns up to twenty curves, the most unusual first. It takes three curves to show which is the odd one. */
    public List<Unusual> mostUnusual() {
        Set<List<Object>> seen = new HashSet<>();
        return extremes()
                .filter(extreme -> seen.add(List.of(extreme.id(), extreme.curve())))
                .flatMap(extreme -> judge(extreme.id(), extreme.curve()).stream())
                .sorted(Comparator.comparingDouble(Unusual::score).reversed().thenComparing(Unusual::id))
                .limit(Trait.RANKED)
                .toList();
    }

    /** Compares any curve, such as the next off a production line, with those so far. Empty if they are too few. */
    public Optional<Unusual> judge(String id, Measures curve) {
        requireSegments(curve);
        Unusual most = null;
        for (Compared measure : compared) {
            for (double value : measure.of(curve)) {
                double score = measure.trait.score(measure.scaled(value));
                if (Double.isFinite(score) && (most == null || score > most.score)) {
                    most = new Unusual(id, measure.name(), value, score);
                }
            }
        }
        return Optional.ofNullable(most);
    }

    /**
     * Returns the ids of the twenty lowest and highest in each measure. No other curve so far can end up among the most
     * unusual, so a caller that will want their points need keep only these.
     */
    public Set<String> candidates() {
        return extremes().map(Extreme::id).collect(Collectors.toUnmodifiableSet());
    }

    private Stream<Extreme<Measures>> extremes() {
        return compared.stream().flatMap(measure -> measure.trait.extremes());
    }

    private void compare(Kind kind, int number) {
        compared.add(new Compared(kind, number, new Trait<>()));
    }

    private void requireSegments(Measures curve) {
        Require.that(
                segments == 0 || curve.slopes.length == segments,
                "the fit and the ranking's model differ in their number of segments");
    }
}
