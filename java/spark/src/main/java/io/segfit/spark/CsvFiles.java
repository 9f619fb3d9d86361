package io.segfit.spark;

import io.segfit.analysis.option.UsageException;
import io.segfit.analysis.schema.Field;
import io.segfit.analysis.schema.FieldPath;
import java.util.Map;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** Curves from CSV, and fits into the columns of the command line's CSV. */
final class CsvFiles {
    private static final String MALFORMED = "segfit_malformed_row";
    /** A quote within quotes is doubled, as RFC 4180 has it; Spark's default is a backslash. */
    private static final Map<String, String> DIALECT = Map.of("header", "true", "escape", "\"");

    /** An apostrophe in front keeps a spreadsheet from running such text, which is not a number. */
    private static final String FORMULA = "^(?=[-=+@\\t\\r])(?![-+]?[0-9.][-0-9.E ]*$)";

    private CsvFiles() {}

    /** Every cell stays text: an id keeps its zeros, and a bad number fails only its curve. */
    static Dataset<Row> read(SparkSession spark, String[] paths, String delimiter, SparkFitter fitter) {
        DataFrameReader reader = spark.read()
                .options(DIALECT)
                .option("sep", delimiter)
                .option("ignoreLeadingWhiteSpace", true)
                .option("ignoreTrailingWhiteSpace", true)
                .option("columnPruning", false)
                .option("columnNameOfCorruptRecord", MALFORMED);
        Dataset<Row> sample = reader.csv(paths);
        StructType header = sample.schema();
        // Several files must have the same header. Spark's check of that refuses a column with no name.
        reader.option("enforceSchema", sample.inputFiles().length == 1);
        UsageException.require(
                header.size() != 1, "the header has no '" + delimiter + "'; name the delimiter with --delimiter");
        String y = fitter.layout(header).name(1);
        // Spark would pad or cut a row with the wrong number of cells. In the place of y, it fails its curve.
        Column malformed = functions.concat(functions.lit(Points.MALFORMED_ROW), functions.col(MALFORMED));
        return reader.schema(header.add(MALFORMED, DataTypes.StringType))
                .csv(paths)
                .withColumn(y, functions.coalesce(malformed, InputColumns.column(y)))
                .drop(MALFORMED);
    }

    static void write(Dataset<Row> fits, Plan plan, String path) {
        fits.select(plan.schema().flat().stream()
                        .map(flat -> cell(flat.path()).as(flat.heading()))
                        .toArray(Column[]::new))
                .write()
                .option("compression", path.matches(".*\\.gz/?") ? "gzip" : "none")
                .options(DIALECT)
                .option("emptyValue", "")
                .option("timestampFormat", PositionType.INSTANT_FORMAT)
                .option("timestampNTZFormat", PositionType.LOCAL_TIME_FORMAT)
                .option("ignoreLeadingWhiteSpace", false)
                .option("ignoreTrailingWhiteSpace", false)
                .csv(path);
    }

    /** An element beyond the end is null, as when a line was chosen over a parabola. */
    private static Column cell(FieldPath path) {
        String name = ((Field) path.steps().get(0)).name();
        Column cell = functions.col(name);
        for (Object step : path.steps().subList(1, path.steps().size())) {
            cell = step instanceof Field field
                    ? cell.getField(field.name())
                    : step instanceof Integer index
                            ? functions.get(cell, functions.lit(index))
                            : functions.array_join(cell, " ");
        }
        return name.equals("id") ? functions.regexp_replace(cell, FORMULA, "'") : cell;
    }
}
