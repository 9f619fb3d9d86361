package io.segfit.analysis.batch;

import static io.segfit.analysis.batch.BatchOptions.LIMIT;
import static io.segfit.analysis.schema.Type.Scalar.TEXT;

import io.segfit.analysis.Analysis;
import io.segfit.analysis.ColumnOptions;
import io.segfit.analysis.CurveResult;
import io.segfit.analysis.CurveResult.Segment;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.schema.Schema;
import io.segfit.analysis.schema.Schema.Section;
import java.util.ArrayList;
import java.util.List;

/** The tables of an analysis's results, with the keys and the limits that the {@link BatchOptions} ask for. Thread-safe. */
public final class BatchTables {
    private final Analysis analysis;
    private final Arguments arguments;
    private final Schema<CurveResult> records;
    private final List<String> keys;
    private final List<FieldLimit> limits;

    /** Adds its own fields to the schema of the records, which must have all its others. */
    public BatchTables(Analysis analysis, Arguments arguments, Schema<CurveResult> records) {
        this.analysis = analysis;
        this.arguments = arguments;
        this.records = records;
        keys = ColumnOptions.keys(arguments);
        limits = arguments.list(LIMIT).stream()
                .distinct()
                .map(text -> arguments.blame(LIMIT, () -> new FieldLimit(text, measures())))
                .toList();
        arguments.require(!arguments.has(LIMIT) || hasLimits(), LIMIT, "needs a field and a range");
        if (hasLimits()) {
            records.addAlways("verdict", TEXT, this::verdict)
                    .add("broken_limits", TEXT.list(), this::broken)
                    .columns(Section.BATCH, "verdict", "broken_limits");
        }
        Keys.add(records, Section.BATCH, keys, CurveResult::keys);
    }

    public Schema<CurveResult> records() {
        return records;
    }

    /** For the rows that {@link CurveResult#segments} gives. */
    public Schema<Segment> segments() {
        return Keys.add(
                SegmentFields.of(analysis.inference()),
                Section.MAIN,
                keys,
                segment -> segment.result().keys());
    }

    /** An empty one. */
    public BatchSummary summary() {
        return new BatchSummary(this, arguments, analysis);
    }

    /** An empty one that takes the batch as one group, whatever the options say. */
    public BatchSummary wholeSummary() {
        return new BatchSummary(this, arguments.without(BatchOptions.SUMMARY_BY), analysis);
    }

    /** The names of the keys, in the order of {@link CurveResult#keys}. */
    public List<String> keys() {
        return keys;
    }

    /** Those of them that are no part of the id. */
    public List<String> kept() {
        return arguments.list(ColumnOptions.KEEP);
    }

    public boolean hasLimits() {
        return !limits.isEmpty();
    }

    public Verdict verdict(CurveResult result) {
        return Verdict.of(result, broken(result));
    }

    /** Empty for a curve that was not fitted, though it fails. */
    public List<FieldLimit> broken(CurveResult result) {
        List<FieldLimit> broken = new ArrayList<>();
        for (FieldLimit limit : limits) {
            if (result.isOk() && !limit.holdsFor(result)) {
                broken.add(limit);
            }
        }
        return broken;
    }

    List<FieldLimit> limits() {
        return limits;
    }

    NumericFields measures() {
        return new NumericFields(analysis, records);
    }
}
