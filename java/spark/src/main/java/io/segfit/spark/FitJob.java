package io.segfit.spark;

import io.segfit.analysis.batch.BatchOptions;
import io.segfit.analysis.batch.Verdict;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.option.CommandSyntax;
import io.segfit.analysis.option.Option;
import io.segfit.analysis.option.OptionTable;
import io.segfit.analysis.option.UsageException;
import java.io.IOException;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Observation;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.storage.StorageLevel;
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

    private static final Option<String> SEGMENTS =
            Option.of("segments-table", String.class, "FOLDER", BatchOptions.SEGMENTS_HELP);
    private static final Option<String> SUMMARY =
            Option.of("summary", String.class, "FOLDER", BatchOptions.SUMMARY_HELP);

    private static final String METHOD_LIMIT = "spark.sql.codegen.hugeMethodLimit";
    private static final int FAILED = 1;
    private static final int WRONG_USAGE = 2;

    private enum Format {
        PARQUET,
        CSV
    }

    private final String[] inputs;
    private final Map<Table, String> outputs = new EnumMap<>(Table.class);
    private final @Nullable Format inputFormat;
    private final @Nullable Format format;
    private final @Nullable String delimiter;
    private final AnalysisKind command;
    private final Arguments arguments;

    FitJob(String... words) {
        command = named(words).orElse(AnalysisKind.FIT);
        ParseResult parsed = commandLine(command)
                .parseArgs(Arrays.copyOfRange(words, named(words).isPresent() ? 1 : 0, words.length));
        arguments = CommandSyntax.arguments(parsed, options(command));
        arguments.require(arguments.has(OUTPUT), OUTPUT, "is needed; try --help");
        inputs = CommandSyntax.files(parsed).toArray(String[]::new);
        Map.of(Table.RECORDS, OUTPUT, Table.SEGMENTS, SEGMENTS, Table.SUMMARY, SUMMARY)
                .forEach((table, option) -> outputs.compute(table, (any, none) -> arguments.find(option)));
        UsageException.require(
                Set.copyOf(outputs.values()).size() == outputs.size(), "each table needs a folder of its own");
        inputFormat = arguments.find(INPUT_FORMAT);
        format = arguments.find(FORMAT);
        for (String output : outputs.values()) {
            UsageException.require(
                    format != null || !output.matches("(?i).*\\.(json|jsonl|orc|avro|tsv|xlsx)/?"),
                    "the output can be parquet or csv, not what " + output + " says");
        }
        delimiter = arguments.find(DELIMITER);
    }

    /** What to say of a run, and its exit status. */
    record Ending(String message, int status) {}

    /**
     * Exits with 2 for wrong usage, and with 1 if the files cannot be read or written. Curves that fail are counted but
     * leave the status at 0, since a cluster manager would run a failed job again. Only limits that were asked for
     * and not met give 4.
     */
    public static void main(String[] arguments) {
        if (List.of(arguments).contains("--help") || List.of(arguments).contains("-h")) {
            commandLine(named(arguments).orElse(AnalysisKind.FIT)).usage(System.out);
            return;
        }
        try {
            SparkVersion.requireSupported();
            FitJob job = new FitJob(arguments);
            Ending ending;
            try (SparkSession spark = SparkSession.builder().getOrCreate()) {
                ending = job.run(spark);
            }
            end(ending.status(), ending.message());
        } catch (IllegalArgumentException | ParameterException e) {
            end(WRONG_USAGE, String.valueOf(e.getMessage()));
        } catch (Exception e) {
            end(FAILED, describe(e));
        }
    }

    Ending run(SparkSession spark) throws IOException, InterruptedException {
        // The code that Spark generates for a row of fits is otherwise one method, too long for the JVM to compile.
        spark.conf().set(METHOD_LIMIT, spark.sparkContext().getConf().get(METHOD_LIMIT, "8000"));
        // Otherwise the folders id=007 and id=7 would hold one curve.
        spark.conf().set("spark.sql.sources.partitionColumnTypeInference.enabled", false);
        Dataset<Row> curves = read(spark);
        if (curves.isEmpty()) {
            throw new IOException("there are no curves in " + String.join(", ", inputs));
        }
        Map<String, String> options = arguments.typed(command.options());
        if (arguments.has(SUMMARY)) {
            options.put(AnalysisKind.TABLE.name(), Text.lowerCase(Table.SUMMARY));
        }
        boolean flat = isCsv(format, () -> arguments.get(OUTPUT));
        Plan plan = Plan.of(command, options, curves.schema(), flat, Set.copyOf(outputs.keySet()));
        Tables tables = new Tables(plan);
        // No curve is fitted twice.
        Dataset<Row> pass = outputs.size() > 1 ? plan.run(curves).persist(StorageLevel.DISK_ONLY()) : plan.run(curves);
        Observation counts = new Observation();
        Column isOk = functions.col("status").equalTo("ok");
        boolean hasLimits = arguments.has(BatchOptions.LIMIT);
        Column isRejected = hasLimits ? functions.col("verdict").equalTo("fail") : functions.lit(false);
        outputs.forEach((table, folder) -> write(
                table != Table.RECORDS
                        ? tables.select(table, pass)
                        : tables.select(table, pass)
                                .observe(
                                        counts,
                                        functions.count_if(isOk).as("fitted"),
                                        functions.count_if(functions.not(isOk)).as("failed"),
                                        functions.count_if(isRejected).as("rejected")),
                folder));
        pass.unpersist();
        Map<String, Object> counted = counts.getAsJava();
        return new Ending(
                counted.get("fitted") + (command.isForEachCurve() ? " curves" : " panel") + " fitted, "
                        + counted.get("failed") + " failed"
                        + (hasLimits ? "; " + counted.get("rejected") + " did not meet the limits" : ""),
                Objects.equals(counted.get("rejected"), 0L) ? 0 : Verdict.EXIT_STATUS);
    }

    private void write(Dataset<Row> table, String folder) {
        if (isCsv(format, () -> folder)) {
            CsvFiles.write(table, folder);
        } else {
            // Fitted numbers never repeat, and finding that out takes a tenth of the job.
            table.write().option("parquet.enable.dictionary", false).parquet(folder);
        }
    }

    static OptionTable options(AnalysisKind command) {
        OptionTable table = new OptionTable(OWN, command.options(SUMMARY.given()));
        return command.isForEachCurve() ? table.with(SEGMENTS, SUMMARY) : table;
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
                        options(command),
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

    private static void end(int status, String message) {
        System.err.println("segfit: " + message);
        if (status != 0) {
            System.exit(status);
        }
    }
}
