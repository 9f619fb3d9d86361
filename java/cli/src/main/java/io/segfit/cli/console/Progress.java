package io.segfit.cli.console;

import io.segfit.analysis.data.Text;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.DoubleAdder;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A bar on the terminal, for work that has lasted a second. */
public final class Progress implements AutoCloseable {
    private static final int WIDTH = 78;
    private static final int STEPS = 1000;
    private static final int REFRESH_MILLIS = 200;
    private static final String CLEAR_LINE = "\r\u001b[K";

    private final Console console;
    private final DoubleAdder doneInBatch = new DoubleAdder();
    private final @Nullable ScheduledExecutorService timer;
    private @Nullable ProgressBar bar;
    private volatile boolean closed;
    private double shareBefore;
    private double shareAfter;
    private long curvesBefore;
    private int curvesInBatch;

    public Progress(Console console) {
        this.console = console;
        timer = console.terminal() ? Executors.newSingleThreadScheduledExecutor() : null;
        if (timer != null) {
            var unused = timer.scheduleWithFixedDelay(this::show, 1000, REFRESH_MILLIS, TimeUnit.MILLISECONDS);
        }
    }

    /** Starts a batch that takes the work up to the given share of the whole, or NaN if that is unknown. */
    public synchronized void startBatch(int curves, double share) {
        curvesBefore += curvesInBatch;
        curvesInBatch = curves;
        shareBefore = Math.min(Double.isNaN(shareAfter) ? 0 : shareAfter, share);
        shareAfter = share;
        doneInBatch.reset();
    }

    public synchronized void restart() {
        startBatch(0, 0);
        curvesBefore = 0;
    }

    public void advance(double curves) {
        doneInBatch.add(curves);
    }

    @Override
    public synchronized void close() {
        boolean wasShown = bar != null && !closed;
        closed = true;
        if (timer != null) {
            timer.shutdownNow();
        }
        if (wasShown && bar != null) {
            bar.close();
            console.err().print(CLEAR_LINE);
        }
    }

    private synchronized void show() {
        if (closed) {
            return;
        }
        if (bar == null) {
            bar = new ProgressBarBuilder()
                    .setTaskName("segfit")
                    .setInitialMax(STEPS)
                    .setStyle(ProgressBarStyle.ASCII)
                    .startsFrom(0, Duration.ofSeconds(1))
                    .setUpdateIntervalMillis(REFRESH_MILLIS)
                    .continuousUpdate()
                    .setConsumer(new DelegatingProgressBarConsumer(this::draw, WIDTH))
                    .build();
        }
        double done = Math.min(doneInBatch.sum(), curvesInBatch);
        double share = shareBefore + (shareAfter - shareBefore) * done / Math.max(curvesInBatch, 1);
        bar.maxHint(Double.isNaN(share) ? -1 : STEPS).stepTo(Double.isNaN(share) ? 0 : Math.round(share * STEPS));
        bar.setExtraMessage(Text.count(curvesBefore + (long) done, "curve"));
    }

    /** The steps themselves mean nothing to the user. */
    private void draw(String line) {
        if (!closed) {
            console.err().print(CLEAR_LINE + line.replaceFirst(" +\\d+/(\\d+|\\?)", ""));
        }
    }
}
