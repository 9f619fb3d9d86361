package io.segfit.cli.write;

import io.segfit.analysis.option.UsageException;
import io.segfit.cli.console.Console;
import io.segfit.cli.console.FileException;
import io.segfit.cli.read.source.InputSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Everything that one run writes: delivered together at the end, or discarded. */
public final class Outputs implements AutoCloseable {
    private final Console console;
    private final List<InputSource> inputs;
    private final List<Path> files = new ArrayList<>();
    private final List<Destination> destinations = new ArrayList<>();
    private final List<Runnable> finishers = new ArrayList<>();

    private final List<Runnable> flushers = new ArrayList<>();
    private final boolean live;

    public Outputs(Console console, List<InputSource> inputs) {
        this(console, inputs, false);
    }

    /** If {@code live}, records are delivered at each {@link #flush} instead. */
    public Outputs(Console console, List<InputSource> inputs, boolean live) {
        this.live = live;
        this.console = console;
        this.inputs = inputs.stream()
                .flatMap(input -> Stream.concat(Stream.of(input), input.parts().stream()))
                .toList();
    }

    /** Refuses a file that is an input or another output. */
    public void reserve(@Nullable Path file) {
        if (file != null) {
            for (InputSource input : inputs) {
                // The shell may have made a file standard input.
                Path read = input.file() != null ? input.file() : Path.of("/dev/stdin");
                UsageException.require(
                        !Files.isRegularFile(file) || !isSame(file, read),
                        file + " is an input, and will not be overwritten");
            }
            boolean replaced =
                    !Files.exists(file) || (Files.isRegularFile(file) && !Destination.isStandardStream(file));
            UsageException.require(
                    !replaced || files.stream().noneMatch(other -> isSame(file, other)),
                    file + " is named for two outputs");
            files.add(file);
        }
    }

    /** Opens a file, or standard output for null. */
    public Destination open(@Nullable Path file) {
        reserve(file);
        // Reading may have to start over, and a stream cannot take back what it has passed on.
        Destination destination = new Destination(file, console, !inputs.isEmpty());
        destinations.add(destination);
        return destination;
    }

    public <T> RecordWriter<T> open(@Nullable Path file, Format format, View<T> view) {
        UsageException.require(
                !live || format != Format.PARQUET,
                "records that are written as they come cannot be Parquet, which is readable only once it is whole");
        RecordWriter<T> writer = format.writer(open(file), view);
        onFlush(writer::flush);
        beforeCommit(writer::finish);
        return writer;
    }

    void onFlush(Runnable flush) {
        flushers.add(flush);
    }

    public void flush() {
        if (live) {
            flushers.forEach(Runnable::run);
            destinations.forEach(Destination::release);
        }
    }

    /** For whatever can be written only once all is known. */
    public void beforeCommit(Runnable finish) {
        finishers.add(finish);
    }

    /** Whether one of the outputs is a pipe that nobody reads any more. */
    public boolean isAbandoned() {
        return destinations.stream().anyMatch(Destination::isAbandoned);
    }

    /** The first to be opened goes last: if it is a pipe that has closed, the files are safe by then. */
    public void commit() {
        finishers.forEach(Runnable::run);
        for (int i = destinations.size() - 1; i >= 0; i--) {
            destinations.get(i).commit();
        }
    }

    @Override
    public void close() {
        destinations.forEach(Destination::close);
    }

    private static boolean isSame(Path a, Path b) {
        try {
            return (Files.exists(a) && Files.exists(b))
                    ? Files.isSameFile(a, b)
                    : a.toAbsolutePath().normalize().equals(b.toAbsolutePath().normalize());
        } catch (IOException e) {
            throw new FileException("cannot examine " + a, e);
        }
    }
}
