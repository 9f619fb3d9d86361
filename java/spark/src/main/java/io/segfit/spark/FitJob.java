package io.segfit.spark;

import io.segfit.analysis.data.Text;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.option.CommandSyntax;
import io.segfit.analysis.option.Option;
import io.segfit.analysis.option.OptionTable;
import io.segfit.analysis.option.UsageException;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Observation;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** The job for {@code spark-submit}: reads curves from Parquet or CSV, and writes their fits. */
public final class FitJob {
    private static final OptionTable OWN = new OptionTable();
    private static final Option<String> OUTPUT =
            OWN.add(Option.of("output", String.class, "FOLDER", "Where the fits go; it must not exist yet.")
                    .alias("o"));
    private static final Option<Format> INPUT_FORMAT =
            OWN.add(Option.choice("input-format", Format.class, "Default: csv if the files end in .csv or .csv.gz."));
    private static final Option<Format> FORMAT =
            OWN.add(Option.choice("format", Format.class, "Of the output. Default: likewise, by its name."));
    private static final Option<String> DELIMITER =
            OWN.add(Option.of("delimiter", String.class, "TEXT", "Of CSV input. Default: a comma."));

    private static final String METHOD_LIMIT = "spark.sql.codegen.hugeMethodLimit";
    private static final int FAILED = 1;
    private static final int WRONG_USAGE = 2;

    private enum Format {
        PARQUET,
        CSV
    }

    private final String[] inputs;
    private final String output;
    private final @Nullable Format inputFormat;
    private final boolean writesCsv;
    private final @Nullable String delimiter;
    private final AnalysisKind command;
    private final Arguments arguments;

    FitJob(String... words) {
        command = named(words).orElse(AnalysisKind.FIT);
        ParseResult parsed = commandLine(command)
                .parseArgs(Arrays.copyOfRange(words, named(words).isPresent() ? 1 : 0, words.length));
        arguments = CommandSyntax.arguments(parsed, new OptionTable(OWN, command.options()));
        arguments.require(arguments.has(OUTPUT), OUTPUT, "is needed; try --help");
        inputs = CommandSyntax.files(parsed).toArray(String[]::new);
        output = arguments.get(OUTPUT);
        inputFormat = arguments.find(INPUT_FORMAT);
        Format format = arguments.find(FORMAT);
        UsageException.require(
                format != null || !output.matches("(?i).*\\.(json|jsonl|orc|avro|tsv|xlsx)/?"),
                "the output can be parquet or csv, not what " + output + " says");
        writesCsv = isCsv(format, () -> output);
        delimiter = arguments.find(DELIMITER);
    }

    /**
     * Exits with 2 for wrong usage, and with 1 if the files cannot be read or written. Curves that fail are counted but
     * leave the status at 0, since a cluster manager would run a failed job again.
     */
    public static void main(String[] arguments) {
        if (List.of(arguments).contains("--help") || List.of(arguments).contains("-h")) {
            commandLine(named(arguments).orElse(AnalysisKind.FIT)).usage(System.out);
            return;
        }
        try {
            SparkVersion.requireSupported();
            FitJob job = new FitJob(arguments);
            try (SparkSession spark = SparkSession.builder().getOrCreate()) {
                System.err.println("segfit: " + job.run(spark));
            }
        } catch (IllegalArgumentException | ParameterException e) {
            exit(WRONG_USAGE, String.valueOf(e.getMessage()));
        } catch (Exception e) {
            exit(FAILED, describe(e));
        }
    }

    /** Returns a summary. */
    String run(SparkSession spark) throws IOException, InterruptedException {
        // The code that Spark generates for a row of fits is otherwise one method, too long for the JVM to compile.
        spark.conf().set(METHOD_LIMIT, spark.sparkContext().getConf().get(METHOD_LIMIT, "8000"));
        // Otherwise the folders id=007 and id=7 would hold one curve.
        spark.conf().set("spark.sql.sources.partitionColumnTypeInference.enabled", false);
        Dataset<Row> curves = read(spark);
        if (curves.isEmpty()) {
            throw new IOException("there are no curves in " + String.join(", ", inputs));
        }
        Plan plan = Plan.of(command, arguments.typed(command.options()), curves.schema(), writesCsv);
        Observation counts = new Observation();
        Column isOk = functions.col("status").equalTo("ok");
        Dataset<Row> fits = plan.run(curves)
                .observe(
                        counts,
                        functions.count_if(isOk).as("fitted"),
                        functions.count_if(functions.not(isOk)).as("failed"));
        if (writesCsv) {
            CsvFiles.write(fits, output);
        } else {
            // Fitted numbers never repeat, and finding that out takes a tenth of the job.
            fits.write().option("parquet.enable.dictionary", false).parquet(output);
        }
        Map<String, Object> counted = counts.getAsJava();
        return counted.get("fitted") + (command.isForEachCurve() ? " curves" : " panel") + " fitted, "
                + counted.get("failed") + " failed";
    }

    private Dataset<Row> read(SparkSession spark) {
        if (isCsv(inputFormat, () -> firstFile(spark))) {
            return CsvFiles.read(spark, inputs, Objects.requireNonNullElse(delimiter, ","), arguments);
        }
        UsageException.require(delimiter == null, "--delimiter is for CSV input");
        return spark.read().parquet(inputs);
    }

    /** Listing looks into folders and globs, and reads nothing. */
    private String firstFile(SparkSession spark) {
        String[] files = spark.read().text(inputs).inputFiles();
        return files.length > 0 ? files[0] : inputs[0];
    }

    private static Optional<AnalysisKind> named(String[] words) {
        return Stream.of(AnalysisKind.values())
                .filter(command -> words.length > 0 && Text.lowerCase(command).equals(words[0]))
                .findFirst();
    }

    static CommandLine commandLine(AnalysisKind command) {
        String job = "spark-submit segfit-spark-bundle.jar ";
        return new CommandLine(CommandSyntax.of(
                        "Run fit, detect or panel on Parquet or CSV files. The first word says which, and fit may be left out.",
                        "Files or folders of curves.",
                        new OptionTable(OWN, command.options()),
                        List.of(
                                job + "curves.parquet --segments LQL --output fits.parquet",
                                job + "detect curves.parquet --output changes.parquet"))
                .name(job + Text.lowerCase(command)));
    }

    private static boolean isCsv(@Nullable Format format, Supplier<String> path) {
        return format != null ? format == Format.CSV : path.get().matches("(?i).*\\.csv(\\.\\w+)?/?");
    }

    /** Spark wraps a task's failure several times over, and has logged it in full. */
    static String describe(Exception failure) {
        if (failure instanceof AnalysisException refusal && "PATH_ALREADY_EXISTS".equals(refusal.getCondition())) {
            return "the output already exists; remove it, or name another";
        }
        Throwable cause = failure;
        while (cause.getCause() != null) {
            cause = cause.getCause();
        }
        return Objects.requireNonNullElse(cause.getMessage(), cause.toString());
    }

    private static void exit(int status, String message) {
        System.err.println("segfit: " + message);
        System.exit(status);
    }
}
