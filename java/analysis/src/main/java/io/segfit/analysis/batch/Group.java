package io.segfit.analysis.batch;

import io.segfit.Spread;
import io.segfit.analysis.batch.Reading.Label;
import io.segfit.analysis.data.Axis;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** What is known of the curves of one group. Its size is bounded, however many they are. */
final class Group implements Serializable {
    private static final long serialVersionUID = 1;

    final Spread[] spreads;
    long curves;
    Axis axis = Axis.NUMBER;

    private final TreeMap<Label, Long> counts = new TreeMap<>();
    private final Trait[] traits;

    Group(int measures, List<Trait> traits) {
        spreads = Stream.generate(Spread::new).limit(measures).toArray(Spread[]::new);
        this.traits = traits.stream().map(Trait::empty).toArray(Trait[]::new);
    }

    boolean add(Reading curve) {
        curves++;
        for (Label label : curve.labels()) {
            counts.merge(label, 1L, Long::sum);
        }
        if (curve.values().length == 0) {
            return false;
        }
        axis = curve.axis();
        for (int m = 0; m < spreads.length; m++) {
            for (double value : curve.values()[m]) {
                spreads[m].add(value, curve.errors()[m]);
            }
        }
        boolean isExtreme = false;
        for (Trait trait : traits) {
            isExtreme |= trait.add(curve);
        }
        return isExtreme;
    }

    void addAll(Group other) {
        curves += other.curves;
        axis = other.axis == Axis.NUMBER ? axis : other.axis;
        other.counts.forEach((label, count) -> counts.merge(label, count, Long::sum));
        for (int m = 0; m < spreads.length; m++) {
            spreads[m].addAll(other.spreads[m]);
        }
        for (int t = 0; t < traits.length; t++) {
            traits[t].addAll(other.traits[t]);
        }
    }

    Map<Label, Long> counts() {
        return Collections.unmodifiableMap(counts);
    }

    Optional<Unusual> judge(Reading curve) {
        return Arrays.stream(traits)
                .filter(trait -> curve.values().length > 0)
                .flatMap(trait -> trait.judge(curve).stream())
                .max(Comparator.comparingDouble(Unusual::score));
    }

    Stream<Reading> extremes() {
        return Arrays.stream(traits).flatMap(Trait::extremes).distinct();
    }

    /** The most unusual first. */
    List<Unusual> ranking() {
        return extremes()
                .flatMap(curve -> judge(curve).stream())
                .sorted(Comparator.comparingDouble(Unusual::score).reversed().thenComparing(Unusual::id))
                .limit(Trait.RANKED)
                .toList();
    }
}
