package io.segfit.cli.command;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import io.segfit.analysis.monitor.Monitors;
import io.segfit.cli.console.Console;
import io.segfit.cli.console.FileException;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;

/**
 * Keeps monitors in a file, which is only ever replaced by a whole new one. It is saved while the input is awaited, at
 * the end, and when the process is told to stop, but never ahead of the alarms that have been written.
 */
final class StateFile implements AutoCloseable {
    private static final long PAUSE_NANOS = TimeUnit.SECONDS.toNanos(1);
    /** Many series are saved less often, so that it takes at most a tenth of the time. */
    private static final int PAUSE_IN_SAVES = 9;
    /** A process that is told to stop waits no longer than this for an output that is blocked. */
    private static final long PATIENCE_SECONDS = 5;

    private final Path file;
    private final Monitors monitors;
    private final Console console;
    private final FileChannel claim;
    private final ReentrantLock lock = new ReentrantLock(true);
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    private final Thread onStop = new Thread(this::stop);
    private boolean unsaved;
    private boolean ended;

    /** Reads the file into the monitors, unless it is missing or empty. */
    StateFile(Path named, Monitors monitors, Console console) {
        this.monitors = monitors;
        this.console = console;
        try {
            boolean exists = Files.exists(named);
            if (exists && !Files.isRegularFile(named)) {
                throw new IOException("it is not a regular file");
            }
            file = exists ? named.toRealPath() : named;
            claim = FileChannel.open(beside(".lock"), CREATE, WRITE);
            load(named);
        } catch (IOException e) {
            throw new FileException("cannot use the state " + named, e);
        }
        Runtime.getRuntime().addShutdownHook(onStop);
        saveAfter(PAUSE_NANOS);
    }

    /** Runs a step that changes the monitors. Unless it returns that its alarms were delivered, nothing more is saved. */
    boolean change(BooleanSupplier step) {
        lock.lock();
        try {
            boolean goesOn = !ended;
            ended = true;
            unsaved = false;
            unsaved = goesOn && step.getAsBoolean();
            ended = !unsaved;
            return unsaved;
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void close() {
        lock.lock();
        try (claim) {
            timer.shutdownNow();
            save();
            Runtime.getRuntime().removeShutdownHook(onStop);
        } catch (IOException e) {
            throw new FileException("cannot write the state " + file, e);
        } catch (IllegalStateException e) {
            // The process is already stopping.
        } finally {
            unsaved = false;
            lock.unlock();
        }
    }

    private void load(Path named) throws IOException {
        try {
            if (claim.tryLock() == null) {
                throw new IOException("another monitor is using it");
            }
            if (Files.exists(file) && Files.size(file) > 0) {
                try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
                    monitors.read(in, named.toString());
                }
            }
        } catch (IOException | RuntimeException e) {
            claim.close();
            throw e;
        }
    }

    private void saveAfter(long nanos) {
        var unused = timer.schedule(this::saveAndGoOn, nanos, TimeUnit.NANOSECONDS);
    }

    private void saveAndGoOn() {
        lock.lock();
        try {
            long start = System.nanoTime();
            saveOrWarn();
            if (!timer.isShutdown()) {
                saveAfter(Math.max(PAUSE_NANOS, PAUSE_IN_SAVES * (System.nanoTime() - start)));
            }
        } finally {
            lock.unlock();
        }
    }

    private void stop() {
        try {
            if (lock.tryLock(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
                try {
                    ended = true;
                    saveOrWarn();
                } finally {
                    lock.unlock();
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** A full disk is no reason to stop watching. */
    private void saveOrWarn() {
        try {
            save();
        } catch (IOException e) {
            console.say(String.valueOf(new FileException("cannot write the state " + file, e).getMessage()));
        }
    }

    private void save() throws IOException {
        if (!unsaved) {
            return;
        }
        Path partial = beside(".partial");
        try (FileChannel channel = FileChannel.open(partial, CREATE, WRITE, TRUNCATE_EXISTING)) {
            monitors.write(new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16));
            channel.force(true);
        }
        Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
        unsaved = false;
    }

    private Path beside(String ending) {
        return file.resolveSibling("." + file.getFileName() + ending);
    }
}
