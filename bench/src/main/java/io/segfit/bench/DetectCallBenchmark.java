package io.segfit.bench;

import io.segfit.BicDetector;
import io.segfit.Curve;
import io.segfit.Fitter;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Times a call that looks for steps in one short curve, and the same call with a hand-over to a pool. */
@State(Scope.Benchmark)
public class DetectCallBenchmark {
    public enum Place {
        CALLING_THREAD,
        HANDED_OVER
    }

    @Param
    public Place place = Place.CALLING_THREAD;

    private final Points points = Points.noise(1000, 100);
    private final BicDetector detector = BicDetector.of("C");
    private final ExecutorService pool = Executors.newFixedThreadPool(2);
    private final Fitter fitter = Fitter.create();
    private int next;

    @Benchmark
    public Object call() throws InterruptedException, ExecutionException {
        next = (next + 1) % points.count();
        Curve curve = points.curve(next);
        return place == Place.CALLING_THREAD
                ? detector.detect(fitter, curve)
                : pool.submit(() -> detector.detect(fitter, curve)).get();
    }

    @TearDown
    public void close() {
        fitter.close();
        pool.shutdown();
    }
}
