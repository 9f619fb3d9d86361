package io.segfit.cli.command;

import io.segfit.analysis.Analysis;
import io.segfit.analysis.CurveResult;
import io.segfit.analysis.option.Arguments;
import io.segfit.cli.console.Console;
import io.segfit.cli.plot.CurvePictures;
import io.segfit.cli.plot.Pictures;
import io.segfit.cli.plot.Subject;
import io.segfit.cli.read.CurveReader;
import io.segfit.cli.read.CurveStream;
import io.segfit.cli.read.CurveStream.Batch;
import io.segfit.cli.read.CurveStream.Step;
import io.segfit.cli.read.source.InputSource;
import io.segfit.cli.read.table.ReadOptions;
import io.segfit.cli.write.Format;
import io.segfit.cli.write.Outputs;
import io.segfit.cli.write.RecordWriter;
import io.segfit.cli.write.View;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Consumer;
import java.util.function.Function;

/** Takes curves from a source through an analysis to the outputs, and sums up. */
record BatchRun<E>(
        Console console,
        Arguments arguments,
        List<InputSource> sources,
        Analysis<E> analysis,
        View<CurveResult<E>> view) {
    /** Opens the source of the curves. */
    interface Reader {
        CurveStream open(ForkJoinPool pool, Consumer<String> notes);
    }

    /** Opens a command's own files. What it returns writes a result to them, and says what to draw of it. */
    interface OwnFiles<E> {
        Function<CurveResult<E>, Subject<E>> open(Outputs outputs, Workers workers);
    }

    /** For the curves of tables. */
    int run(OwnFiles<E> own, boolean slowFiles) {
        ReadOptions reading = InputOptions.read(arguments, false);
        return run((pool, notes) -> new CurveReader(sources, reading, pool, notes), own, slowFiles);
    }

    /**
     * Returns the exit status.
     *
     * @param slowFiles whether the command's own files take longer than the fits
     */
    int run(Reader reader, OwnFiles<E> own, boolean slowFiles) {
        boolean live = arguments.has(InputOptions.STREAM);
        Notes notes = new Notes(console, live);
        boolean countsCurves = slowFiles || analysis.refits();
        try (Workers workers = new Workers(console, arguments, analysis.fitter(), !countsCurves);
                CurveStream source = reader.open(workers.pool, notes)) {
            while (true) {
                try (Outputs outputs = new Outputs(console, sources, live)) {
                    RunSummary summary = new RunSummary();
                    RecordWriter<CurveResult<E>> writer = OutputOptions.open(outputs, arguments, Format.TABLE, view);
                    Consumer<CurveResult<E>> sink = open(outputs, own, workers).andThen(summary::add);
                    sink = countsCurves ? sink.andThen(result -> workers.progress.advance(1)) : sink;
                    if (deliver(
                            source,
                            new BatchPipeline<>(analysis, workers, writer, sink, !live && !countsCurves),
                            outputs)) {
                        workers.progress.close();
                        outputs.commit();
                        if (outputs.isAbandoned()) {
                            return Command.SUCCESS;
                        }
                        notes.sayAll();
                        return summary.report(console, workers.describe(), analysis::advice);
                    }
                    workers.progress.restart();
                }
            }
        }
    }

    /** Returns false if the source has to start over. */
    private boolean deliver(CurveStream source, BatchPipeline<E> pipeline, Outputs outputs) {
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
    private Consumer<CurveResult<E>> open(Outputs outputs, OwnFiles<E> own, Workers workers) {
        Function<CurveResult<E>, Subject<E>> files = own.open(outputs, workers);
        Pictures pictures = OutputOptions.openPictures(outputs, arguments);
        CurvePictures<E> drawn = pictures.areWanted() ? new CurvePictures<>(pictures, view) : null;
        if (drawn != null) {
            outputs.beforeCommit(drawn::draw);
        }
        return result -> {
            Subject<E> subject = files.apply(result);
            if (drawn != null) {
                drawn.add(subject);
            }
        };
    }
}
