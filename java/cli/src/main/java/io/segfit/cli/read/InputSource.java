package io.segfit.cli.read;

import io.segfit.analysis.option.UsageException;
import io.segfit.cli.console.FileException;
import java.io.ByteArrayInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.jspecify.annotations.Nullable;

/** A file or a stream that was named on the command line. */
public final class InputSource {
    /** A stream that ends within this many bytes is kept, and so can be read again like a file. */
    private static final int KEPT_BYTES = 8 << 20;

    private final String argument;
    private final InputStream standardInput;
    private String curveName;
    private byte @Nullable [] head;
    private @Nullable InputStream rest;

    private InputSource(String argument, InputStream standardInput) {
        this.argument = argument;
        this.standardInput = standardInput;
        Path last = argument.equals("-") ? null : Path.of(argument).getFileName();
        curveName = last == null ? "stdin" : last.toString().replaceFirst("(?i)(?<=.)(\\.[a-z]\\w{0,4})?(\\.gz)?$", "");
    }

    /** Checks that all the files are there before any work is done. */
    public static List<InputSource> of(List<String> arguments, InputStream standardInput) {
        if (arguments.indexOf("-") != arguments.lastIndexOf("-")) {
            throw new UsageException("standard input (-) can be named only once");
        }
        List<InputSource> sources =
                arguments.stream().map(a -> new InputSource(a, standardInput)).toList();
        var namesakes = sources.stream().collect(Collectors.groupingBy(InputSource::curveName, Collectors.counting()));
        for (InputSource source : sources) {
            Path file = source.file();
            if (file != null && (!Files.exists(file) || Files.isDirectory(file))) {
                throw new FileException(
                        "cannot read " + source + (Files.exists(file) ? ": it is a folder" : ": no such file"));
            }
            if (namesakes.getOrDefault(source.curveName, 0L) > 1) {
                source.curveName = source.argument;
            }
        }
        return sources;
    }

    /** Null for standard input. */
    public @Nullable Path file() {
        return argument.equals("-") ? null : Path.of(argument);
    }

    /** The file's name without folder and extension, unless another file shares that. */
    public String curveName() {
        return curveName;
    }

    /** Once it has been opened. */
    boolean canBeReadAgain() {
        return head == null || head.length < KEPT_BYTES;
    }

    /** In bytes, once it has been opened; 0 if that is not known. */
    long size() throws IOException {
        if (head != null) {
            return canBeReadAgain() ? head.length : 0;
        }
        return Files.size(Path.of(argument));
    }

    /** A stream can be opened again as long as no more than its kept bytes have been read. */
    public InputStream open() throws IOException {
        Path file = file();
        if (file != null && Files.isRegularFile(file)) {
            return Files.newInputStream(file);
        }
        if (head == null || rest == null) {
            rest = file != null ? new FileInputStream(file.toFile()) : standardInput;
            head = rest.readNBytes(KEPT_BYTES);
        }
        InputStream kept = new ByteArrayInputStream(head);
        return canBeReadAgain() ? kept : new SequenceInputStream(kept, CloseShieldInputStream.wrap(rest));
    }

    /** The start of a message about one line. */
    String at(long line) {
        return this + ", line " + line + ": ";
    }

    @Override
    public String toString() {
        return argument.equals("-") ? "standard input" : argument;
    }
}
