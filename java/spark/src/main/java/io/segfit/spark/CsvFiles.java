package io.segfit.spark;

import io.segfit.analysis.data.Key;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.option.UsageException;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** Curves from CSV, and results into it. */
final class CsvFiles {
    private static final String MALFORMED = "segfit_malformed_row";
    /** A quote within quotes is doubled, as RFC 4180 has it; Spark's default is a backslash. */
    private static final Map<String, String> DIALECT = Map.of("header", "true", "escape", "\"");

    /** An apostrophe in front keeps a spreadsheet from running such text, which is not a number. */
    private static final String FORMULA = "^(?=[-=+@\\t\\r])(?![-+]?[0-9.][-0-9.E ]*$)";

    private CsvFiles() {}

    /** Every cell stays text: an id keeps its zeros, and a bad number fails only its curve. */
    static Dataset<Row> read(SparkSession spark, String[] paths, String delimiter, Arguments arguments) {
        DataFrameReader reader = spark.read()
                .options(DIALECT)
                .option("sep", delimiter)
                .option("ignoreLeadingWhiteSpace", true)
                .option("ignoreTrailingWhiteSpace", true)
                .option("multiLine", mayBreakLinesInCells(spark, paths))
                .option("columnPruning", false)
                .option("columnNameOfCorruptRecord", MALFORMED);
        Dataset<Row> sample = reader.csv(paths);
        StructType header = sample.schema();
        if (header.isEmpty()) {
            return sample;
        }
        // Several files must have the same header. Spark's check of that refuses a column with no name.
        reader.option("enforceSchema", sample.inputFiles().length == 1);
        UsageException.require(
                header.size() != 1, "the header has no '" + delimiter + "'; name the delimiter with --delimiter");
        String y = new InputColumns(arguments, header).name(1);
        // Spark would pad or cut a row with the wrong number of cells. In the place of y, it fails its curve.
        Column malformed = functions.concat(functions.lit(Points.MALFORMED_ROW), functions.col(MALFORMED));
        return reader.schema(header.add(MALFORMED, DataTypes.StringType))
                .csv(paths)
                .withColumn(y, functions.coalesce(malformed, InputColumns.column(y)))
                .drop(MALFORMED);
    }

    /** Spark cannot share such a file among tasks, so it is worth a pass to find out. */
    private static boolean mayBreakLinesInCells(SparkSession spark, String[] paths) {
        Column line = functions.col("value");
        Column quotes = functions
                .octet_length(line)
                .minus(functions.octet_length(functions.replace(line, functions.lit("\""))));
        return !spark.read()
                .text(paths)
                .select(line)
                .where(quotes.mod(2).equalTo(1))
                .isEmpty();
    }

    static void write(Dataset<Row> results, String path) {
        Column[] harmless = Stream.of(results.schema().fields())
                .map(field -> {
                    Column column = InputColumns.column(field.name());
                    String formula = field.name().equals("id") ? FORMULA : Key.FORMULA.pattern();
                    return field.dataType().equals(DataTypes.StringType)
                            ? functions.regexp_replace(column, formula, "'").as(field.name())
                            : column;
                })
                .toArray(Column[]::new);
        results.select(harmless)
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
}
