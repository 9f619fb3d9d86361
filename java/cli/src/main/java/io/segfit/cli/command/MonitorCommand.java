package io.segfit.cli.command;

import io.segfit.analysis.data.InputCurve;
import io.segfit.analysis.data.Problem;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.monitor.Alarm;
import io.segfit.analysis.monitor.MonitorOptions;
import io.segfit.analysis.monitor.Monitors;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.option.Option;
import io.segfit.analysis.option.OptionTable;
import io.segfit.analysis.schema.Schema;
import io.segfit.cli.console.Console;
import io.segfit.cli.read.CurveReader;
import io.segfit.cli.read.CurveStream;
import io.segfit.cli.read.CurveStream.Batch;
import io.segfit.cli.read.source.InputSource;
import io.segfit.cli.write.Format;
import io.segfit.cli.write.Outputs;
import io.segfit.cli.write.RecordWriter;
import io.segfit.cli.write.RowView;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** {@code segfit monitor}. */
public final class MonitorCommand implements Command {
    private static final Option<Path> STATE =
            Option.of("state", Path.class, "FILE", "Go on from the monitors in this file, and keep them there.");

    private long alarms;
    private boolean someUnread;

    @Override
    public Syntax syntax() {
        return new Syntax(
                "Watch series as their points arrive, and raise an alarm at each change.",
                InputOptions.FILES,
                new OptionTable(
                        new OptionTable(MonitorOptions.TABLE).with(STATE),
                        InputOptions.IN_PIECES,
                        OutputOptions.RECORDS),
                List.of(
                        "segfit monitor examples/synthetic-sensor.csv --false-alarm-every 10000",
                        "tail -n +1 -f log.csv | segfit monitor - --by sensor --state log.state --format json"));
    }

    @Override
    public int run(Console console, Arguments arguments, List<String> files) {
        Monitors monitors = new Monitors(MonitorOptions.monitor(arguments));
        List<InputSource> sources = InputSource.of(files, console.in());
        Path stored = arguments.find(STATE);
        // A state must never be ahead of the alarms that were delivered.
        boolean live = stored != null || !sources.stream().allMatch(InputSource::isStored);
        Notes notes = new Notes(console, live);
        Schema<Alarm> schema = Alarm.schema();
        try (Outputs outputs = new Outputs(console, sources, live);
                CurveStream source =
                        new CurveReader(sources, InputOptions.inPieces(arguments), ForkJoinPool.commonPool(), notes)) {
            if (stored != null) {
                outputs.reserve(stored);
            }
            RecordWriter<Alarm> writer =
                    OutputOptions.open(outputs, arguments, Format.TABLE, new RowView<>(schema, schema.csvColumns()));
            try (StateFile state = stored == null ? null : new StateFile(stored, monitors, console)) {
                long points = monitors.points();
                long skipped = monitors.skipped();
                if (!watch(source, monitors, state, writer, outputs, console)) {
                    return SUCCESS;
                }
                outputs.commit();
                notes.sayAll();
                console.say(summary(monitors.size(), monitors.points() - points, monitors.skipped() - skipped));
                return someUnread ? SOME_CURVES_FAILED : SUCCESS;
            }
        }
    }

    /** Returns false if nobody reads the alarms any more. */
    private boolean watch(
            CurveStream source,
            Monitors monitors,
            @Nullable StateFile state,
            RecordWriter<Alarm> writer,
            Outputs outputs,
            Console console) {
        while (source.next() instanceof Batch batch) {
            BooleanSupplier step = () -> {
                batch.curves().forEach(piece -> take(piece, monitors, writer, console));
                outputs.flush();
                return !outputs.isAbandoned();
            };
            if (!(state == null ? step.getAsBoolean() : state.change(step))) {
                return false;
            }
        }
        return true;
    }

    private void take(InputCurve piece, Monitors monitors, RecordWriter<Alarm> writer, Console console) {
        Problem problem = piece.problem();
        if (problem != null) {
            console.say(problem.message());
            someUnread = true;
            return;
        }
        monitors.add(piece, alarm -> {
            writer.write(alarm);
            alarms++;
        });
    }

    private String summary(int series, long points, long skipped) {
        return Text.count(alarms, "alarm") + " in " + Text.count(points, "point") + " of " + Text.grouped(series)
                + " series"
                + (skipped > 0
                        ? "; skipped " + Text.count(skipped, "point") + " out of order or without a finite value"
                        : "");
    }
}
