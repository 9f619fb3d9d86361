package io.segfit.spark;

import io.segfit.analysis.FitOptions;
import io.segfit.analysis.option.Arguments;
import java.io.Serializable;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;

/**
 * The steps from the curves of one schema to their results. It is all that travels to the executors.
 *
 * @param flat whether the results have the columns of CSV, and not the fields of JSON
 * @param tables those that the pass over the curves serves
 */
record Plan(AnalysisKind command, Map<String, String> options, InputColumns layout, boolean flat, Set<Table> tables)
        implements Serializable {
    static Plan of(
            AnalysisKind command, Map<String, String> options, StructType input, boolean flat, Set<Table> tables) {
        return new Plan(command, options, new InputColumns(command.options().parse(options, ""), input), flat, tables);
    }

    AnalysisKind.Work work() {
        Arguments arguments = command.options().parse(options, "");
        return command.work(arguments, layout.columns());
    }

    /** Whether one task must hold all the curves at once. */
    boolean gathersAll() {
        return !command.isForEachCurve() || command.options().parse(options, "").has(FitOptions.TOGETHER);
    }

    /** The pass that {@link Tables} selects from. */
    Dataset<Row> run(Dataset<Row> input) {
        StructType type = new Tables(this).type();
        Dataset<Row> curves = layout.withKey(layout.hasArrays() ? layout.select(input) : Fragments.of(input, layout));
        Column id = functions.col("key.id");
        if (gathersAll()) {
            curves = curves.repartition(1).sortWithinPartitions(id, functions.col("key"));
        } else if (!layout.hasArrays()) {
            curves = curves.repartition(id).sortWithinPartitions(id, functions.col("key"));
        }
        return InternalRows.map(curves, type, rows -> new Tables(this).pass(rows));
    }
}
