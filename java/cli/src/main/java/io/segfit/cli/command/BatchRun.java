package io.segfit.cli.command;

import io.segfit.analysis.Analysis;
import io.segfit.analysis.ColumnOptions;
import io.segfit.analysis.CurveResult;
import io.segfit.analysis.batch.BatchTables;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.schema.Schema;
import io.segfit.cli.console.Console;
import io.segfit.cli.plot.CurvePictures;
import io.segfit.cli.plot.FootprintImage;
import io.segfit.cli.plot.Pictures;
import io.segfit.cli.plot.Subject;
import io.segfit.cli.read.CurveReader;
import io.segfit.cli.read.CurveStream;
import io.segfit.cli.read.CurveStream.Batch;
import io.segfit.cli.read.CurveStream.Step;
import io.segfit.cli.read.source.InputSource;
import io.segfit.cli.read.table.ReadOptions;
import io.segfit.cli.write.FitView;
import io.segfit.cli.write.Outputs;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Takes curves from a source through an analysis to the outputs, and sums up. */
record BatchRun(Console console, Arguments arguments, List<InputSource> sources, Analysis analysis, FitView view) {
    /** Opens the source of the curves. */
    interface Reader {
        CurveStream open(ForkJoinPool pool, Consumer<String> notes);
    }

    /** Opens a command's own files. What it returns writes a result to them, and gives the curve's image if it has one. */
    interface OwnFiles {
        Function<CurveResult, @Nullable FootprintImage> open(Outputs outputs);
    }

    /** Runs on the curves of tables, and returns the exit status. */
    static int ofTables(Console console, Arguments arguments, List<String> files, Analysis analysis) {
        Schema<CurveResult> schema =
                ChangeLabels.addTo(analysis.schema(ColumnOptions.covariates(arguments)), arguments);
        FitView view = new FitView(new BatchTables(analysis, arguments, schema), analysis);
        List<InputSource> sources = InputSource.of(files, console.in());
        ReadOptions reading = InputOptions.read(arguments, false);
        return new BatchRun(console, arguments, sources, analysis, view)
                .run((pool, notes) -> new CurveReader(sources, reading, pool, notes), outputs -> result -> null);
    }

    /** Returns the exit status. */
    int run(Reader reader, OwnFiles own) {
        boolean live = arguments.has(InputOptions.STREAM);
        Notes notes = new Notes(console, live);
        boolean countsCurves = analysis.inference().refits();
        try (Workers workers = new Workers(console, arguments, analysis.fitter(), !countsCurves);
                CurveStream source = reader.open(workers.pool, notes)) {
            while (true) {
                try (Outputs outputs = new Outputs(console, sources, live)) {
                    RunSummary summary = new RunSummary();
                    BatchOutputs tables = new BatchOutputs(arguments, view, outputs);
                    Consumer<CurveResult> sink =
                            open(outputs, own, workers).andThen(summary::add).andThen(tables::judge);
                    sink = countsCurves ? sink.andThen(result -> workers.progress.advance(1)) : sink;
                    if (deliver(
                            source,
                            new BatchPipeline(analysis, workers, tables.writer(), sink, !live && !countsCurves),
                            outputs)) {
                        workers.progress.close();
                        outputs.commit();
                        if (outputs.isAbandoned()) {
                            return tables.status(Command.SUCCESS);
                        }
                        notes.sayAll();
                        int status = summary.report(console, workers.describe(), analysis::advice);
                        tables.report(console);
                        return tables.status(status);
                    }
                    workers.progress.restart();
                }
            }
        }
    }

    /** Returns false if the source has to start over. */
    private boolean deliver(CurveStream source, BatchPipeline pipeline, Outputs outputs) {
        try (pipeline) {
            for (Step step = source.next(); step != null; step = outputs.isAbandoned() ? null : source.next()) {
                if (!(step instanceof Batch batch)) {
                    return false;
                }
                pipeline.add(batch);
                outputs.flush();
            }
            pipeline.finish();
            return true;
        }
    }

    /** What is written and drawn beside the records. */
    private Consumer<CurveResult> open(Outputs outputs, OwnFiles own, Workers workers) {
        Function<CurveResult, @Nullable FootprintImage> images = own.open(outputs);
        FitOutputs files = new FitOutputs(arguments, analysis, outputs, workers);
        Pictures pictures = OutputOptions.openPictures(outputs, arguments, console, sources);
        CurvePictures drawn = pictures.areWanted() ? new CurvePictures(pictures, view) : null;
        if (drawn != null) {
            outputs.beforeCommit(drawn::draw);
        }
        return result -> {
            Subject subject = files.write(result, images.apply(result));
            if (drawn != null) {
                drawn.add(subject);
            }
        };
    }
}
