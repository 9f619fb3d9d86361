package io.segfit.analysis.batch;

import static io.segfit.analysis.schema.Schema.Section.INTERVALS;
import static io.segfit.analysis.schema.Schema.Section.MAIN;
import static io.segfit.analysis.schema.Schema.Section.MEASURES;
import static io.segfit.analysis.schema.Type.Scalar.COUNT;
import static io.segfit.analysis.schema.Type.Scalar.NUMBER;
import static io.segfit.analysis.schema.Type.Scalar.POSITION;
import static io.segfit.analysis.schema.Type.Scalar.TEXT;

import io.segfit.Interval;
import io.segfit.Quantity;
import io.segfit.Summary;
import io.segfit.analysis.CurveResult.Segment;
import io.segfit.analysis.Inference;
import io.segfit.analysis.Inferred.Ranges;
import io.segfit.analysis.WriteUp;
import io.segfit.analysis.schema.Schema;
import io.segfit.analysis.schema.Type;
import java.util.function.BiFunction;
import java.util.function.Function;

/** The table with a row for each segment. Its columns depend on the options, and never on the number of changes. */
final class SegmentFields {
    private static final Interval NONE = new Interval(Double.NaN, Double.NaN);

    private SegmentFields() {}

    static Schema<Segment> of(Inference inference) {
        Schema<Segment> schema = new Schema<Segment>()
                .add(MAIN, "id", TEXT, Segment::id)
                .add(MEASURES, "segment", COUNT, s -> s.index() + 1)
                .add(
                        MEASURES,
                        "shape",
                        TEXT,
                        s -> s.result().fit().model().segments().charAt(s.index()))
                .add(MEASURES, "from", POSITION, s -> s.piece().from())
                .add(MEASURES, "to", POSITION, s -> s.piece().to())
                .add(MEASURES, "span", NUMBER, s -> s.piece().to() - s.piece().from())
                .add(MEASURES, "points", COUNT, s -> s.piece().size())
                .add(MEASURES, "slope", NUMBER, Segment::slope)
                .add(MEASURES, "level", NUMBER, Segment::level)
                .add(MEASURES, "noise", NUMBER, Segment::noise);
        if (inference.givesIntervals() || inference.givesJointErrors()) {
            BiFunction<Segment, Integer, Interval> change = inference.givesIntervals()
                    ? SegmentFields::interval
                    : (s, index) ->
                            figure(s, summary -> summary.changePoint(index)).interval();
            addEnds(schema, "from", POSITION, s -> s.index() == 0 ? NONE : change.apply(s, s.index() - 1));
            addEnds(schema, "to", POSITION, s -> isLast(s) ? NONE : change.apply(s, s.index()));
        }
        if (inference.givesJointErrors()) {
            Function<Segment, Quantity> slope = s -> figure(s, summary -> summary.slope(s.index()));
            schema.add(INTERVALS, "slope_se", NUMBER, s -> slope.apply(s).standardError());
            addEnds(schema, "slope", NUMBER, slope.andThen(Quantity::interval));
        }
        if (inference.givesPercentChanges()) {
            Function<Segment, Quantity> change = s -> s.result().percentChange(s.index());
            schema.add(INTERVALS, "percent_change", NUMBER, s -> change.apply(s).estimate());
            addEnds(schema, "percent_change", NUMBER, change.andThen(Quantity::interval));
        }
        return schema;
    }

    private static void addEnds(Schema<Segment> schema, String name, Type type, Function<Segment, Interval> range) {
        schema.add(INTERVALS, name + "_lower", type, s -> range.apply(s).lower())
                .add(INTERVALS, name + "_upper", type, s -> range.apply(s).upper());
    }

    private static boolean isLast(Segment segment) {
        return segment.index() == segment.result().pieces().size() - 1;
    }

    /** There is none if time ran out. */
    private static Interval interval(Segment segment, int changePoint) {
        Ranges ranges = segment.result().inferred().intervals();
        return ranges == null ? NONE : ranges.changePoints().get(changePoint);
    }

    /** Unknown if the standard errors were left out. */
    private static Quantity figure(Segment segment, Function<Summary, Quantity> figure) {
        WriteUp writeUp = segment.result().inferred().writeUp();
        return writeUp == null ? new Quantity(Double.NaN, Double.NaN, NONE) : figure.apply(writeUp.summary());
    }
}
