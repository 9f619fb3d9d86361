package io.segfit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.segfit.internal.concurrent.TaskGroup;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.stream.IntStream;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The work that these tests cut short would take hours; the timeout only keeps a failure from hanging. */
@Timeout(120)
class ConcurrencyTest {
    private static final Model LLL = Model.of("LLL");

    @Test
    void theAnswerDoesNotDependOnTheThreads() {
        List<Curve> curves = new ArrayList<>();
        for (Data.Signal signal : Data.Signal.values()) {
            curves.add(Data.of(100, Data.Grid.TIED, signal, 1).curve());
            curves.add(Data.of(1500, Data.Grid.IRREGULAR, signal, 1).curve());
        }
        try (Fitter one = Fitter.builder().threads(1).build();
                Fitter five = Fitter.builder().threads(5).build()) {
            FitBatch expected = one.fitAll(LLL, CurveBatch.of(curves));
            FitBatch actual = five.fitAll(LLL, CurveBatch.of(curves));
            for (int c = 0; c < curves.size(); c++) {
                Engines.assertIdentical(actual.get(c), expected.get(c));
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"NATIVE", "REFERENCE"})
    void interruptingTheCallerStopsTheWork(Engine engine) throws InterruptedException {
        Thread caller = Thread.currentThread();
        // The short curve reports progress once the long one is under way, or about to be.
        CurveBatch endless = CurveBatch.of(List.of(
                Data.trapezoid(20, 1).curve(),
                Data.noise(engine == Engine.NATIVE ? 3_000_000 : 100_000, 1).curve()));
        CountDownLatch started = new CountDownLatch(1);
        Thread interrupter = new Thread(() -> {
            try {
                started.await();
                Thread.sleep(300);
                caller.interrupt();
            } catch (InterruptedException e) {
                throw new AssertionError(e);
            }
        });
        interrupter.start();
        try (Fitter fitter = Fitter.builder()
                .engine(engine)
                .onProgress(done -> started.countDown())
                .build()) {
            assertThatThrownBy(() -> fitter.fitAll(LLL, endless)).isInstanceOf(CancellationException.class);
            assertThat(Thread.interrupted()).isTrue();
            assertThat(fitter.fit(LLL, Data.trapezoid(30, 1).curve()).isOk()).isTrue();
        }
        interrupter.join();
    }

    @Test
    void oneShortCurveNeverLeavesTheCallingThread() {
        Curve curve = Data.trapezoid(60, 1).curve();
        ForkJoinPool pool = new ForkJoinPool(1);
        try (Fitter fitter = Fitter.builder().pool(pool).build()) {
            assertThat(fitter.fit(Model.of("LLLL").withAutocorrelation(0.2), curve)
                            .isOk())
                    .isTrue();
            assertThat(List.<Detector<?>>of(
                            AutoDetector.create(),
                            BicDetector.of("L"),
                            DifferenceDetector.create(),
                            PartitionDetector.create()))
                    .allMatch(detector -> detectsAndChecks(fitter, detector, curve));
        }
        assertThat(pool.getPoolSize()).isZero();
        pool.shutdown();
    }

    @Test
    void anInterruptStopsWorkOnTheCallingThreadThatCannotLookForIt() {
        Thread interrupter = new Thread(Thread.currentThread()::interrupt);
        Semaphore stopped = new Semaphore(0);
        assertThatThrownBy(() -> TaskGroup.runHere(tasks -> tasks.stoppably(stopped::release, () -> {
                    interrupter.start();
                    stopped.acquireUninterruptibly();
                })))
                .isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();
    }

    @ParameterizedTest
    @EnumSource(names = {"NATIVE", "REFERENCE"})
    void aTimeLimitGivesTheBestSoFarAndSaysSo(Engine engine) {
        try (Fitter fitter =
                Fitter.builder().engine(engine).timeLimit(Duration.ofMillis(1)).build()) {
            Fit fit = fitter.fit(
                    LLL,
                    Data.noise(engine == Engine.NATIVE ? 2_000_000 : 100_000, 1).curve());
            assertThat(fit.isExact()).isFalse();
            assertThat(fit.warnings()).contains(Warning.TIME_LIMIT);
            assertThat(fit.logLikelihood()).isFinite();
        }
    }

    @Test
    void progressAddsUpToTheNumberOfCurves() {
        DoubleAdder done = new DoubleAdder();
        try (Fitter fitter = Fitter.builder().onProgress(done::add).build()) {
            fitter.fitAll(
                    LLL,
                    CurveBatch.of(List.of(
                            Data.noise(3000, 1).curve(),
                            Data.noise(30, 1).curve(),
                            Data.noise(3, 1).curve())));
        }
        assertThat(done.sum()).isBetween(3 - 1e-9, 3 + 1e-9);
    }

    @Test
    void aBorrowedPoolIsLeftRunningAndMayCallIn() throws Exception {
        ForkJoinPool pool = new ForkJoinPool(1);
        try (Fitter fitter = Fitter.builder().pool(pool).build()) {
            assertThat(pool.submit(() ->
                                    fitter.fitAll(LLL, Simulation.trapezoid().batch(50, 60, 1)))
                            .get())
                    .allMatch(Fit::isOk);
        }
        assertThat(pool.isShutdown()).isFalse();
        pool.shutdown();
    }

    @RepeatedTest(30)
    void shuttingAPoolDownNeverLeavesFitsUnfilled() {
        CurveBatch batch = CurveBatch.of(
                IntStream.range(0, 16).mapToObj(c -> Data.noise(900, c).curve()).toList());
        ForkJoinPool pool = new ForkJoinPool(4);
        try (Fitter fitter = Fitter.builder()
                .pool(pool)
                .onProgress(done -> pool.shutdownNow())
                .build()) {
            assertThat(fitter.fitAll(LLL, batch).lengths())
                    .isEqualTo(Engines.NATIVE.fitAll(LLL, batch).lengths());
        }
    }

    @Test
    void aCheckedExceptionFromAListenerIsNotLost() {
        IOException lost = new IOException("the console is gone");
        AtomicInteger calls = new AtomicInteger();
        try (Fitter fitter = Fitter.builder()
                .threads(4)
                .onProgress(done -> {
                    if (calls.incrementAndGet() == 20) {
                        ConcurrencyTest.<RuntimeException>throwUndeclared(lost);
                    }
                })
                .build()) {
            assertThatIllegalStateException()
                    .isThrownBy(() -> fitter.fitAll(LLL, Simulation.trapezoid().batch(2000, 60, 1)))
                    .havingCause()
                    .isSameAs(lost);
        }
    }

    @Test
    void sixteenThreadsShareAFitterWhileAnotherClosesIt() throws Exception {
        Set<Thread> workers = ConcurrentHashMap.newKeySet();
        CurveBatch batch = Simulation.trapezoid().batch(100, 60, 1);
        double[] expected = Engines.NATIVE.fitAll(LLL, batch).lengths();
        Fitter fitter = Fitter.builder()
                .threads(3)
                .onProgress(done -> workers.add(Thread.currentThread()))
                .build();
        CountDownLatch busy = new CountDownLatch(16);
        ExecutorService callers = Executors.newFixedThreadPool(16);
        List<Future<?>> calls = new ArrayList<>();
        for (int i = 0; i < 16; i++) {
            calls.add(callers.submit(() -> assertThatIllegalStateException()
                    .isThrownBy(() -> {
                        for (boolean first = true; ; first = false) {
                            assertThat(fitter.fitAll(LLL, batch).lengths()).isEqualTo(expected);
                            if (first) {
                                busy.countDown();
                            }
                        }
                    })
                    .withMessageContaining("closed")));
        }
        busy.await();
        fitter.close();
        assertThat(workers).isNotEmpty().noneMatch(Thread::isAlive);
        for (Future<?> call : calls) {
            call.get();
        }
        callers.shutdown();
        fitter.close();
    }

    @Test
    void callsStartInTheOrderOfTheirArrival() throws Exception {
        ForkJoinPool pool = new ForkJoinPool(1);
        Semaphore held = new Semaphore(0);
        pool.execute(held::acquireUninterruptibly);
        List<Integer> sizes = IntStream.rangeClosed(2, 17).boxed().toList();
        List<Integer> started = new CopyOnWriteArrayList<>();
        try (Fitter fitter = Fitter.builder()
                .pool(pool)
                .onProgress(curves -> started.add((int) curves))
                .build()) {
            for (int size : sizes) {
                CurveBatch batch = Simulation.trapezoid().batch(size, 30, 1);
                Thread caller = new Thread(() -> fitter.fitAll(LLL, batch));
                caller.start();
                while (caller.getState() != Thread.State.WAITING) {
                    Thread.sleep(1);
                }
            }
            held.release();
        }
        assertThat(started).isEqualTo(sizes);
        pool.shutdown();
    }

    @Test
    void aBatchAllocatesNoObjectForEachCurve() {
        var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        CurveBatch batch = Simulation.trapezoid().batch(20_000, 30, 1);
        try (Fitter fitter = Fitter.builder().threads(1).build()) {
            FitBatch fits = fitter.fitAll(LLL, batch);
            long[] ids = threads.getAllThreadIds();
            long before = Arrays.stream(threads.getThreadAllocatedBytes(ids)).sum();
            fitter.fitAll(LLL, batch, fits);
            long allocated = Arrays.stream(threads.getThreadAllocatedBytes(ids)).sum() - before;
            // The smallest object takes sixteen bytes.
            assertThat(allocated).isLessThan(4L * batch.size());
        }
    }

    private static <E> boolean detectsAndChecks(Fitter fitter, Detector<E> detector, Curve curve) {
        List<Detection<E>> found = List.of(detector.detect(fitter, curve));
        return Checks.run(fitter, detector, found, CurveBatch.of(List.of(curve)))
                .get(0)
                .isOk();
    }

    @SuppressWarnings("unchecked")
    private static <E extends Throwable> void throwUndeclared(Throwable checked) throws E {
        throw (E) checked;
    }
}
