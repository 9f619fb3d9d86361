package io.segfit.spark;

import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.execution.ColumnarToRowExec;
import org.apache.spark.sql.execution.InputAdapter;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.WholeStageCodegenExec;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import scala.jdk.javaapi.CollectionConverters;

/**
 * {@link InternalRows#map} for columns that come straight from files such as Parquet. Spark reads those in batches, and
 * copying a row out of them for every point would take a quarter of the job.
 */
final class ColumnarScan {
    private ColumnarScan() {}

    /** Empty if anything stands between the files and the columns but new names. */
    static Optional<Dataset<Row>> map(Dataset<Row> input, StructType output, InternalRows.Mapping mapping) {
        if (input.isStreaming()
                || !(input.queryExecution().executedPlan() instanceof WholeStageCodegenExec stage
                        && stage.child() instanceof ProjectExec names
                        && names.child() instanceof ColumnarToRowExec toRows
                        && toRows.child() instanceof InputAdapter adapter)) {
            return Optional.empty();
        }
        SparkPlan scan = adapter.child();
        List<?> scanned = CollectionConverters.asJava(scan.output()).stream()
                .map(Attribute::exprId)
                .toList();
        int[] places = CollectionConverters.asJava(names.projectList()).stream()
                .mapToInt(column -> column instanceof Alias alias && alias.child() instanceof Attribute source
                        ? scanned.indexOf(source.exprId())
                        : -1)
                .toArray();
        if (!scan.children().isEmpty() || Arrays.stream(places).anyMatch(place -> place < 0)) {
            return Optional.empty();
        }
        var batches = scan.executeColumnar();
        JavaRDD<InternalRow> mapped = JavaRDD.fromRDD(batches, batches.elementClassTag())
                .mapPartitions(part -> mapping.map(rowsOf(part, places)));
        return Optional.of(input.queryExecution().sparkSession().internalCreateDataFrame(mapped.rdd(), output, false));
    }

    private static Iterator<InternalRow> rowsOf(Iterator<ColumnarBatch> batches, int[] places) {
        return new Iterator<>() {
            private Iterator<InternalRow> rows = Collections.emptyIterator();

            @Override
            public boolean hasNext() {
                while (!rows.hasNext() && batches.hasNext()) {
                    ColumnarBatch batch = batches.next();
                    var columns = Arrays.stream(places).mapToObj(batch::column).toArray(ColumnVector[]::new);
                    rows = new ColumnarBatch(columns, batch.numRows()).rowIterator();
                }
                return rows.hasNext();
            }

            @Override
            public InternalRow next() {
                return rows.next();
            }
        };
    }
}
