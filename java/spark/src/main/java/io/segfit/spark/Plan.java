package io.segfit.spark;

import io.segfit.Knots;
import io.segfit.analysis.ColumnOptions;
import io.segfit.analysis.CurveResult;
import io.segfit.analysis.EngineOptions;
import io.segfit.analysis.FitAnalysis;
import io.segfit.analysis.FitEvidence;
import io.segfit.analysis.FitOptions;
import io.segfit.analysis.data.Role;
import io.segfit.analysis.option.OptionTable;
import io.segfit.analysis.schema.Schema;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.api.java.function.MapGroupsFunction;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoder;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** The steps from the curves of one schema to their fits. It is all that travels to the executors. */
record Plan(Map<String, String> options, InputColumns layout) implements Serializable {
    /** Those of a fit on the command line, but for its files. Nobody would see an executor fall back, so it must not. */
    static final OptionTable OPTIONS = new OptionTable(
                    ColumnOptions.BASIC, FitOptions.COLUMNS, FitOptions.TABLE, EngineOptions.TABLE)
            .with(FitOptions.BREAKS, EngineOptions.ENGINE.orElse("native"));

    FitAnalysis analysis() {
        return new FitAnalysis(OPTIONS.parse(options, ""));
    }

    Schema<CurveResult<FitEvidence>> schema() {
        return analysis().schema(layout.columns().names(Role.COVARIATES));
    }

    Dataset<Row> fit(Dataset<Row> input) {
        PositionType position = positionType();
        StructType emitted = new ResultRows(this, position.emittedType()).type();
        Dataset<Row> fits = curves(input)
                .mapPartitions(
                        (MapPartitionsFunction<Object, Row>) curves -> new PartitionFits(this, curves),
                        Encoders.row(emitted));
        return fits.select(Arrays.stream(
                        new ResultRows(this, position.shownType()).type().fields())
                .map(field ->
                        InputColumns.column(field.name()).cast(field.dataType()).as(field.name()))
                .toArray(Column[]::new));
    }

    /** Change points can fall between two dates, and so can their means and the ends of their intervals. */
    PositionType positionType() {
        FitAnalysis analysis = analysis();
        boolean between = analysis.model().knots() == Knots.ANYWHERE || analysis.givesIntervals();
        return layout.positionType() == PositionType.DATE && between
                ? PositionType.TIME_OF_DATE
                : layout.positionType();
    }

    /** The optimiser passes the objects straight on to the next step, so they are never in fact serialised. */
    private Dataset<Object> curves(Dataset<Row> input) {
        Dataset<Row> selected = input.select(layout.selection());
        Encoder<Object> asObject = Encoders.javaSerialization(Object.class);
        if (layout.hasArrays()) {
            return selected.map((MapFunction<Row, Object>) row -> Points.ofArrays(layout, row), asObject);
        }
        StructField key = selected.schema().fields()[0];
        return selected.groupBy(InputColumns.column(key.name()))
                .as(Encoders.row(new StructType().add(key)), Encoders.row(selected.schema()))
                .mapGroups(
                        (MapGroupsFunction<Row, Row, Object>)
                                (group, rows) -> Points.ofRows(layout, group.getStruct(0), rows),
                        asObject);
    }
}
