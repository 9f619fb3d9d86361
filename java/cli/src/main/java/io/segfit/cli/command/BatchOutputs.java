package io.segfit.cli.command;

import io.segfit.analysis.CurveResult;
import io.segfit.analysis.CurveResult.Segment;
import io.segfit.analysis.batch.BatchOptions;
import io.segfit.analysis.batch.BatchSummary;
import io.segfit.analysis.batch.BatchTables;
import io.segfit.analysis.batch.FieldLimit;
import io.segfit.analysis.batch.Reading;
import io.segfit.analysis.batch.Verdict;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.option.Option;
import io.segfit.analysis.option.OptionTable;
import io.segfit.analysis.schema.Schema;
import io.segfit.cli.console.Console;
import io.segfit.cli.write.FitView;
import io.segfit.cli.write.Format;
import io.segfit.cli.write.Outputs;
import io.segfit.cli.write.RecordWriter;
import io.segfit.cli.write.RowView;
import io.segfit.cli.write.SummaryFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The tables of one run, which are its records, its segments and its summary; and the count of its verdicts. */
final class BatchOutputs {
    static final Option<Path> SUMMARY = Option.of("summary", Path.class, "FILE", BatchOptions.SUMMARY_HELP);

    private static final Option<Path> SEGMENTS =
            Option.of("segments-table", Path.class, "FILE", BatchOptions.SEGMENTS_HELP);

    static final OptionTable OPTIONS = new OptionTable().with(SEGMENTS, SUMMARY, BatchOptions.LIMIT);

    private final BatchTables batch;
    private final RecordWriter<CurveResult> writer;
    private final Map<String, Long> causes = new TreeMap<>();
    private long curves;
    private long failed;

    BatchOutputs(Arguments arguments, FitView view, Outputs outputs) {
        batch = view.batch();
        List<RecordWriter<CurveResult>> writers = new ArrayList<>();
        // What is opened first is delivered last. A summary on the screen follows the records, and files precede them.
        boolean onScreen = arguments.has(SUMMARY) && OutputOptions.file(arguments, SUMMARY) == null;
        if (onScreen) {
            writers.add(openSummary(arguments, outputs));
        }
        writers.add(OutputOptions.open(outputs, arguments, Format.TABLE, view));
        if (arguments.has(SUMMARY) && !onScreen) {
            writers.add(openSummary(arguments, outputs));
        }
        if (arguments.has(SEGMENTS)) {
            writers.add(openSegments(arguments, outputs));
        }
        writer = writers.stream().reduce(RecordWriter::and).orElseThrow();
    }

    RecordWriter<CurveResult> writer() {
        return writer;
    }

    void judge(CurveResult result) {
        if (batch.hasLimits()) {
            List<FieldLimit> broken = batch.broken(result);
            curves++;
            failed += Verdict.of(result, broken) == Verdict.PASS ? 0 : 1;
            broken.forEach(limit -> causes.merge("broke " + limit, 1L, Long::sum));
            if (!result.isOk()) {
                causes.merge("not fitted", 1L, Long::sum);
            }
        }
    }

    void report(Console console) {
        if (batch.hasLimits()) {
            String why = causes.entrySet().stream()
                    .map(cause -> Text.grouped(cause.getValue()) + " " + cause.getKey())
                    .collect(Collectors.joining(", ", " (", ")"));
            console.say("limits: " + Text.count(curves - failed, "curve") + " passed, " + Text.grouped(failed)
                    + " failed" + (failed > 0 ? why : ""));
        }
    }

    /** The exit status. */
    int status(int otherwise) {
        return failed > 0 ? Verdict.EXIT_STATUS : otherwise;
    }

    private RecordWriter<CurveResult> openSegments(Arguments arguments, Outputs outputs) {
        Path file = OutputOptions.file(arguments, SEGMENTS);
        Schema<Segment> schema = batch.segments();
        RecordWriter<Segment> rows = outputs.open(
                file,
                Format.of(file, file == null ? Format.TABLE : Format.CSV),
                new RowView<>(schema, schema.csvColumns()));
        return RecordWriter.ahead(results -> rows.prepare(
                results.stream().flatMap(result -> result.segments().stream()).toList()));
    }

    private RecordWriter<CurveResult> openSummary(Arguments arguments, Outputs outputs) {
        BatchSummary summary = batch.summary();
        SummaryFile.open(outputs, OutputOptions.file(arguments, SUMMARY), summary);
        return RecordWriter.ahead(results -> {
            List<Reading> readings = results.stream().map(summary::read).toList();
            return () -> readings.forEach(summary::add);
        });
    }
}
