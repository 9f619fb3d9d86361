package io.segfit.analysis.batch;

import io.segfit.Measures;
import io.segfit.Ranking;
import io.segfit.Spread;
import io.segfit.analysis.batch.Reading.Label;
import io.segfit.analysis.data.Axis;
import java.io.Serializable;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** What is known of the curves of one group. Its size is bounded, however many they are. */
final class Group implements Serializable {
    private static final long serialVersionUID = 1;

    final Spread[] spreads;
    final Ranking ranking;
    long curves;
    Axis axis = Axis.NUMBER;

    private final TreeMap<Label, Long> counts = new TreeMap<>();

    Group(int measures, Ranking ranking) {
        spreads = Stream.generate(Spread::new).limit(measures).toArray(Spread[]::new);
        this.ranking = ranking;
    }

    boolean add(Reading curve) {
        curves++;
        for (Label label : curve.labels()) {
            counts.merge(label, 1L, Long::sum);
        }
        Measures measures = curve.measures();
        if (measures == null) {
            return false;
        }
        axis = curve.axis();
        for (int m = 0; m < spreads.length; m++) {
            for (double value : curve.values()[m]) {
                spreads[m].add(value, curve.errors()[m]);
            }
        }
        return ranking.add(curve.id(), measures);
    }

    void addAll(Group other) {
        curves += other.curves;
        axis = other.axis == Axis.NUMBER ? axis : other.axis;
        other.counts.forEach((label, count) -> counts.merge(label, count, Long::sum));
        for (int m = 0; m < spreads.length; m++) {
            spreads[m].addAll(other.spreads[m]);
        }
        ranking.addAll(other.ranking);
    }

    Map<Label, Long> counts() {
        return Collections.unmodifiableMap(counts);
    }
}
