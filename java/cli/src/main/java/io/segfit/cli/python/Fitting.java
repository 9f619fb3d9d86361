package io.segfit.cli.python;

import io.segfit.Fitter;
import io.segfit.analysis.Analysis;
import io.segfit.analysis.ColumnOptions;
import io.segfit.analysis.CurveResult;
import io.segfit.analysis.batch.BatchOptions;
import io.segfit.analysis.batch.BatchSummary;
import io.segfit.analysis.batch.BatchTables;
import io.segfit.analysis.columns.ColumnCurves;
import io.segfit.analysis.columns.FittedCurves;
import io.segfit.analysis.columns.InputColumn;
import io.segfit.analysis.columns.Job;
import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.InputCurve;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.option.UsageException;
import io.segfit.cli.command.FitCommand;
import io.segfit.cli.command.FootprintCommand;
import io.segfit.cli.console.LibraryLog;
import io.segfit.cli.plot.Pictures;
import io.segfit.cli.plot.Subject;
import io.segfit.cli.read.CurveStream.Batch;
import io.segfit.cli.read.image.FootprintReader;
import io.segfit.cli.read.image.FootprintReader.Measuring;
import io.segfit.cli.read.image.Levels;
import io.segfit.cli.read.source.InputSource;
import io.segfit.cli.write.FitView;
import java.io.InputStream;
import java.lang.ref.Cleaner;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** Python's {@code fit}, {@code detect} and {@code footprint}. Safe for many threads. */
public final class Fitting {
    /** A part of a batch has about so many points, so that the engine gets many curves in each call. */
    private static final int PART = 1 << 21;

    /** Work of this length would have to be 500 times as slow on the next curve to hold up an interrupt for a second. */
    private static final long BRIEF_NANOSECONDS = 2_000_000;

    /** What the library has logged, such as a fallback. It is said with the next answer. */
    private static final Queue<String> LOGGED = new ConcurrentLinkedQueue<>();

    private static final Cleaner CLEANER = Cleaner.create();

    static {
        LibraryLog.sendTo(LOGGED::add);
    }

    private final Call call;
    private final Analysis analysis;
    private final FitView view;
    private final @Nullable Measuring measuring;
    private final List<String> notes = new ArrayList<>();

    /** A curve of up to so many points has been brief work with these options. */
    private volatile int briefPoints = -1;

    /** For brief work alone, since a fitter holds on to the memory of its longest curve. */
    private @Nullable Fitter kept;

    /** Refuses options that do not go together. */
    public Fitting(String command, Call call) {
        this.call = call;
        Arguments arguments = call.arguments;
        boolean footprint = command.equals("footprint");
        analysis = footprint
                ? FootprintCommand.analysis(notes::add, arguments)
                : command.equals("fit") ? FitCommand.analysis(notes::add, arguments) : Analysis.detect(arguments);
        measuring = footprint ? FootprintCommand.measuring(arguments) : null;
        view = new FitView(
                new BatchTables(
                        analysis,
                        arguments,
                        footprint
                                ? FootprintCommand.schema(analysis)
                                : analysis.schema(ColumnOptions.covariates(arguments))),
                analysis);
        if (arguments.has(BatchOptions.SUMMARY_BY)) {
            view.batch().summary();
        }
    }

    /** On the call's columns. For a footprint, the matrix is one picture. */
    public Job<Answer<CurveResult>> run(int width, String types, ByteBuffer... buffers) {
        if (measuring != null) {
            return new Job<>(
                    false,
                    () -> fit(
                            List.of(measure(Buffers.column(types, buffers[0]), width, measuring)),
                            Axis.NUMBER,
                            1,
                            true,
                            false));
        }
        boolean lone = width == ColumnCurves.NO_WIDTH && call.keys() == 0;
        // A float takes the fewest bytes.
        int points = lone ? buffers[0].capacity() / Float.BYTES : Integer.MAX_VALUE;
        boolean brief = points <= briefPoints;
        return new Job<>(brief, () -> {
            long start = System.nanoTime();
            ColumnCurves curves = call.curves(width, types, buffers, true);
            int part = (int) (1 + (long) PART * curves.size() / (curves.points() + 1L));
            Answer<CurveResult> answer = fit(curves, curves.axis(), part, curves.isSingle(), brief);
            if (lone) {
                boolean wasBrief = System.nanoTime() - start < BRIEF_NANOSECONDS;
                briefPoints = wasBrief ? Math.max(briefPoints, points) : Math.min(briefPoints, points - 1);
            }
            return answer;
        });
    }

    /** Footprints in files. A file that is {@code lone} and has one picture gives a single result. */
    public Job<Answer<CurveResult>> read(String[] files, boolean lone) {
        return new Job<>(false, () -> {
            List<InputCurve> curves = new ArrayList<>();
            List<String> said = new ArrayList<>();
            try (FootprintReader reader = new FootprintReader(
                    InputSource.of(List.of(files), InputStream.nullInputStream()),
                    FootprintCommand.measuring(call.arguments),
                    said::add)) {
                while (reader.next() instanceof Batch batch) {
                    Job.throwIfCancelled();
                    curves.addAll(batch.curves());
                }
            }
            Answer<CurveResult> answer = fit(curves, Axis.NUMBER, 1, lone && curves.size() == 1, false);
            said.stream().distinct().forEach(answer::warn);
            return answer;
        });
    }

    private static InputCurve measure(InputColumn pixels, int width, Measuring measuring) {
        UsageException.require(
                width > 0 && pixels.size() > 0 && pixels.labels() == null && pixels.axis() == Axis.NUMBER,
                "a footprint is a file, or an array of pressures with two dimensions");
        UsageException.require(
                measuring.scale() == null && measuring.fullScale() == null,
                "an array holds pressures already, so --full-scale and --colour-scale do not apply");
        float[] levels = new float[pixels.size()];
        for (int i = 0; i < levels.length; i++) {
            levels[i] = (float) pixels.cell(i);
        }
        return FootprintReader.measure("footprint", new Levels(levels, width, null), measuring);
    }

    /** Several parts are in hand at once, so that the work in Java on one overlaps the search of another. */
    private Answer<CurveResult> fit(List<InputCurve> curves, Axis axis, int mostInPart, boolean single, boolean brief) {
        CurveResult[] results = new CurveResult[curves.size()];
        try (Fitter own = brief ? null : call.fitter(analysis.fitter())) {
            Fitter fitter = own != null ? own : kept();
            int part = analysis.isTogether() ? results.length : Math.min(mostInPart, results.length / call.threads + 1);
            Job.inParts(results.length, part, call.threads, (from, to) -> {
                int[] next = {from};
                analysis.run(fitter, new ArrayList<>(curves.subList(from, to)), result -> {
                    Job.throwIfCancelled();
                    results[next[0]++] = result;
                });
            });
        }
        return answer(Arrays.asList(results), axis, single);
    }

    private synchronized Fitter kept() {
        if (kept == null) {
            kept = call.fitter(analysis.fitter());
            CLEANER.register(this, kept::close);
        }
        return kept;
    }

    private Answer<CurveResult> answer(List<CurveResult> results, Axis axis, boolean single) {
        BatchTables batch = view.batch();
        Answer<CurveResult> answer = new Answer<>(view, results, axis, call.threads, single);
        for (String logged = LOGGED.poll(); logged != null; logged = LOGGED.poll()) {
            answer.warn(logged);
        }
        notes.forEach(answer::warn);
        if (single) {
            CurveResult only = results.get(0);
            UsageException.require(only.isOk(), String.valueOf(only.message()));
            only.warnings().forEach(warning -> answer.warn(warning + ": " + analysis.advice(warning)));
        }
        return answer.with(
                        "segments",
                        () -> answer.table(
                                batch.segments(),
                                results.stream()
                                        .flatMap(result -> result.segments().stream())
                                        .toList()))
                .with("summary", () -> {
                    BatchSummary summary = batch.summary();
                    results.forEach(result -> summary.add(summary.read(result)));
                    return answer.table(summary.schema(), summary.rows().toList());
                })
                .with("_curves", () -> FittedCurves.of(results, batch.keys(), axis, call.threads))
                .with(
                        "_svg",
                        () -> Pictures.svgOf(results.stream().map(this::subject).toList()));
    }

    private Subject subject(CurveResult result) {
        return new Subject(
                result, null, FootprintCommand.image(result, call.arguments), () -> analysis.criteriaToDraw(result));
    }
}
