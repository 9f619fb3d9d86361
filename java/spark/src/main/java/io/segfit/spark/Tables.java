package io.segfit.spark;

import io.segfit.analysis.CurveResult;
import io.segfit.analysis.batch.BatchSummary;
import io.segfit.analysis.data.Outcome;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.Objects;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Makes several tables from one pass over the curves. Each row of that pass has a curve's record and its segments, and
 * the last of a partition also has that partition's part of the summary.
 */
final class Tables {
    private final Plan plan;
    private final ResultRows records;
    private final @Nullable ResultRows segments;
    private final @Nullable BatchSummary summary;
    private final AnalysisKind.Work work;

    Tables(Plan plan) {
        this.plan = plan;
        work = plan.work();
        records = ResultRows.ofRecords(plan, work);
        segments = plan.tables().contains(Table.SEGMENTS)
                ? ResultRows.of(plan, work, Objects.requireNonNull(work.batch()).segments())
                : null;
        summary = plan.tables().contains(Table.SUMMARY)
                ? Objects.requireNonNull(work.batch()).summary()
                : null;
    }

    /** Of the pass. If only the records are wanted, they are its rows. */
    StructType type() {
        return isPlain()
                ? records.type()
                : new StructType()
                        .add("record", records.type())
                        .add(
                                "segments",
                                DataTypes.createArrayType(segments == null ? DataTypes.NullType : segments.type()))
                        .add("partition", DataTypes.IntegerType)
                        .add("part", DataTypes.BinaryType);
    }

    /** The pass over one partition's curves. */
    Iterator<InternalRow> pass(Iterator<InternalRow> curves) {
        return new PartitionResults(plan, work, curves, this::row);
    }

    Dataset<Row> select(Table table, Dataset<Row> pass) {
        Plan shipped = plan;
        return switch (table) {
            case RECORDS -> isPlain() ? pass : pass.select("record.*");
            case SEGMENTS -> pass.select(functions.inline(functions.col("segments")));
            case SUMMARY ->
                InternalRows.map(
                        pass.where("part is not null")
                                .select("partition", "part")
                                .repartition(1)
                                .sortWithinPartitions("partition"),
                        summaryRows().type(),
                        parts -> new Tables(shipped).merge(parts));
        };
    }

    private boolean isPlain() {
        return segments == null && summary == null;
    }

    private InternalRow row(Outcome outcome, boolean isLast) {
        if (isPlain()) {
            return records.row(outcome);
        }
        CurveResult result = (CurveResult) outcome;
        if (summary != null) {
            summary.add(summary.read(result));
        }
        return new GenericInternalRow(new Object[] {
            plan.tables().contains(Table.RECORDS) ? records.row(result) : null,
            segments == null
                    ? null
                    : new GenericArrayData(
                            result.segments().stream().map(segments::row).toArray()),
            TaskContext.getPartitionId(),
            summary != null && isLast ? bytes(summary.part()) : null
        });
    }

    private Iterator<InternalRow> merge(Iterator<InternalRow> parts) {
        BatchSummary whole = Objects.requireNonNull(summary);
        parts.forEachRemaining(part -> whole.addAll(part(part.getBinary(1))));
        return whole.rows().map(summaryRows()::row).iterator();
    }

    private static byte[] bytes(BatchSummary.Part part) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(part);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    /** Classes are sought by the caller's loader, and a library of Spark's own could not see the bundle's. */
    private static BatchSummary.Part part(byte[] bytes) {
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
            return (BatchSummary.Part) in.readObject();
        } catch (IOException | ClassNotFoundException e) {
            throw new IllegalStateException("a part of the summary cannot be read", e);
        }
    }

    private ResultRows summaryRows() {
        return ResultRows.of(plan, work, Objects.requireNonNull(summary).schema());
    }
}
