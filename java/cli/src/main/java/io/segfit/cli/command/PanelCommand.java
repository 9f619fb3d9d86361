package io.segfit.cli.command;

import io.segfit.Engine;
import io.segfit.Fitter;
import io.segfit.analysis.PanelAnalysis;
import io.segfit.analysis.PanelResult;
import io.segfit.analysis.PanelSchema;
import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.InputCurve;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.option.Option;
import io.segfit.analysis.option.OptionTable;
import io.segfit.cli.console.Console;
import io.segfit.cli.console.FileException;
import io.segfit.cli.plot.Pictures;
import io.segfit.cli.read.CurveReader;
import io.segfit.cli.read.CurveStream;
import io.segfit.cli.read.layout.Asides;
import io.segfit.cli.read.source.InputSource;
import io.segfit.cli.read.table.ReadOptions;
import io.segfit.cli.write.Format;
import io.segfit.cli.write.Outputs;
import io.segfit.cli.write.PanelView;
import io.segfit.cli.write.RecordWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** {@code segfit panel}. */
public final class PanelCommand implements Command {
    private static final Option<Path> SERIES =
            Option.of("series", Path.class, "FILE", "Write a row for each series, as CSV, JSON or Parquet.");

    @Override
    public Syntax syntax() {
        return new Syntax(
                "Estimate the distribution of change times across many series.",
                InputOptions.FILES,
                new OptionTable(PanelAnalysis.OPTIONS, InputOptions.TABLE, OutputOptions.WITH_PICTURES)
                        .with(SERIES, Workers.THREADS),
                List.of(
                        "segfit panel examples/counts.csv",
                        "segfit panel examples/counts.csv --allow-no-change --series series.csv"));
    }

    @Override
    public int run(Console console, Arguments arguments, List<String> files) {
        PanelAnalysis analysis = new PanelAnalysis(arguments, console::say);
        // Every iteration needs every series, so the rows are held anyway.
        ReadOptions reading = InputOptions.read(arguments, true);
        List<InputSource> sources = InputSource.of(files, console.in());
        Notes notes = new Notes(console, true);
        PanelView view = new PanelView(PanelSchema.panel());
        try (Workers workers = new Workers(console, arguments, Fitter.builder().engine(Engine.REFERENCE), true);
                CurveStream source = new CurveReader(sources, reading, workers.pool, notes);
                Outputs outputs = new Outputs(console, sources)) {
            RecordWriter<PanelResult> writer = OutputOptions.open(outputs, arguments, Format.TABLE, view);
            Path seriesFile = arguments.find(SERIES);
            RecordWriter<PanelResult.Series> rows = seriesFile == null
                    ? null
                    : outputs.open(seriesFile, Format.of(seriesFile, Format.CSV), PanelView.series());
            Pictures pictures = OutputOptions.openPictures(outputs, arguments, console, sources);
            List<InputCurve> series = new ArrayList<>();
            while (source.next() instanceof CurveStream.Batch batch) {
                series.addAll(Asides.withoutTotals(batch.curves(), notes));
            }
            notes.sayAll();
            PanelResult panel = analysis.run(
                    workers.fitter(),
                    sources.size() == 1 ? sources.get(0).curveName() : "panel",
                    sharedAxis(series),
                    series);
            writer.write(panel);
            pictures.draw(panel, view);
            if (rows != null) {
                panel.series().forEach(rows::write);
            }
            outputs.commit();
            return outputs.isAbandoned() ? SUCCESS : report(console, panel, workers.pool.getParallelism());
        } catch (OutOfMemoryError e) {
            throw new FileException("out of memory: a panel holds all its series at once; "
                    + "allow more with SEGFIT_JAVA_OPTS=-Xmx8g, or use fewer series or a coarser grid of x");
        }
    }

    private static Axis sharedAxis(List<InputCurve> series) {
        List<Axis> axes = series.stream()
                .filter(one -> one.keys().length > 0)
                .map(InputCurve::axis)
                .distinct()
                .toList();
        if (axes.size() > 1) {
            throw new FileException(
                    "the files differ in what x is, a number, a date or a time, so they share no positions");
        }
        return axes.isEmpty() ? Axis.NUMBER : axes.get(0);
    }

    private static int report(Console console, PanelResult panel, int threads) {
        RunSummary summary = new RunSummary();
        panel.series().forEach(summary::add);
        int status = summary.report(console, Text.count(threads, "thread"), PanelAnalysis::advice);
        panel.warnings().forEach(warning -> console.say(warning + ": " + PanelAnalysis.advice(warning)));
        if (!panel.isOk()) {
            console.say(panel.fit().message());
        }
        return panel.isOk() ? status : SOME_CURVES_FAILED;
    }
}
