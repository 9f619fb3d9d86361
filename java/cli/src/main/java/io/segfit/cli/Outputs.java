package io.segfit.cli;

import io.segfit.cli.common.Failure;
import io.segfit.cli.input.Origin;
import io.segfit.cli.output.Destination;
import java.io.Flushable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Everything that one run writes: delivered together at the end, or discarded. */
final class Outputs implements AutoCloseable {
    private final Console console;
    private final List<Origin> inputs;
    private final List<Path> files = new ArrayList<>();
    private final List<Destination> destinations = new ArrayList<>();
    private final List<Flushable> writers = new ArrayList<>();

    Outputs(Console console, List<Origin> inputs) {
        this.console = console;
        this.inputs = inputs;
    }

    /** Opens a file, or standard output for null. */
    <W extends Flushable> W open(@Nullable Path file, Function<Destination, W> format) {
        if (file != null) {
            for (Origin input : inputs) {
                // The shell may have made a file standard input.
                Path read = input.file() != null ? input.file() : Path.of("/dev/stdin");
                Usage.require(
                        !Files.isRegularFile(file) || !isSame(file, read),
                        file + " is an input, and will not be overwritten");
            }
            Usage.require(files.stream().noneMatch(other -> isSame(file, other)), file + " is named for two outputs");
            files.add(file);
        }
        // Reading may have to start over, and a stream cannot take back what it has passed on.
        Destination destination = Destination.open(file, console.out(), !inputs.isEmpty());
        destinations.add(destination);
        W writer = format.apply(destination);
        writers.add(writer);
        return writer;
    }

    /** The first to be opened goes last: if it is a pipe that has closed, the files are safe by then. */
    void commit() {
        try {
            for (Flushable writer : writers) {
                writer.flush();
            }
        } catch (IOException e) {
            throw Failure.io("cannot write the output", e);
        }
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
            throw Failure.io("cannot examine " + a, e);
        }
    }
}
