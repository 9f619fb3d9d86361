package io.segfit.cli.read.source;

import io.segfit.analysis.option.UsageException;
import io.segfit.cli.console.FileException;
import java.io.ByteArrayInputStream;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A file or a stream that was named on the command line, or a member of such a zip file. */
public final class InputSource {
    /** A stream that ends within this many bytes is kept, and so can be read again like a file. */
    private static final int KEPT_BYTES = 8 << 20;

    private final String name;
    private final @Nullable Path file;
    private final Opener opener;
    private String curveName;
    private @Nullable Path plainFile;
    private long memberBytes = -1;
    private byte @Nullable [] head;
    private @Nullable InputStream rest;

    private interface Opener {
        InputStream open() throws IOException;
    }

    private InputSource(String name, String curveName, @Nullable Path file, Opener opener) {
        this.name = name;
        this.curveName = curveName;
        this.file = file;
        this.opener = opener;
        plainFile = file != null && Files.isRegularFile(file) ? file : null;
    }

    /** Checks that all the files are there before any work is done. */
    public static List<InputSource> of(List<String> arguments, InputStream standardInput) {
        if (arguments.indexOf("-") != arguments.lastIndexOf("-")) {
            throw new UsageException("standard input (-) can be named only once");
        }
        List<InputSource> sources = new ArrayList<>();
        for (String argument : arguments) {
            if (argument.equals("-")) {
                sources.add(new InputSource("standard input", "stdin", null, () -> standardInput));
                continue;
            }
            Path file = Path.of(argument);
            if (!Files.exists(file) || Files.isDirectory(file)) {
                throw new FileException(
                        "cannot read " + argument + (Files.exists(file) ? ": it is a folder" : ": no such file"));
            }
            sources.add(new InputSource(
                    argument, stem(String.valueOf(file.getFileName())), file, () -> new FileInputStream(argument)));
        }
        tellApart(sources, arguments);
        return sources;
    }

    /** Null for standard input. */
    public @Nullable Path file() {
        return file;
    }

    /** The file's name without folder and extension, unless another file shares that. */
    public String curveName() {
        return curveName;
    }

    /** A stream can be opened again as long as no more than its kept bytes have been read. */
    public InputStream open() throws IOException {
        if (isStored()) {
            return plainFile != null ? Files.newInputStream(plainFile) : opener.open();
        }
        if (head == null || rest == null) {
            rest = opener.open();
            head = rest.readNBytes(KEPT_BYTES);
        }
        InputStream kept = new ByteArrayInputStream(head);
        return canBeReadAgain() ? kept : new SequenceInputStream(kept, leftOpen(rest));
    }

    /** A stream, with nothing read ahead and nothing kept. */
    InputStream openLive() throws IOException {
        return opener.open();
    }

    /** Whether it is all there already, unlike a pipe. */
    public boolean isStored() {
        return plainFile != null || memberBytes >= 0;
    }

    /** Null unless its bytes lie in a file of their own. */
    @Nullable
    Path plainFile() {
        return plainFile;
    }

    /** Once it has been opened. */
    public boolean canBeReadAgain() {
        return isStored() || (head != null && head.length < KEPT_BYTES);
    }

    /** In bytes, once it has been opened; 0 if that is not known. */
    long size() throws IOException {
        if (isStored()) {
            return plainFile != null ? Files.size(plainFile) : memberBytes;
        }
        return head != null && canBeReadAgain() ? head.length : 0;
    }

    boolean startsLikeZip() throws IOException {
        try (InputStream in = open()) {
            return Arrays.equals(in.readNBytes(4), new byte[] {'P', 'K', 3, 4});
        }
    }

    /** Moves a long stream into a temporary file. */
    void keepCopy() throws IOException {
        Path copy = Files.createTempFile("segfit", ".input");
        copy.toFile().deleteOnExit();
        try (InputStream in = open();
                OutputStream out = Files.newOutputStream(copy)) {
            in.transferTo(out);
        }
        plainFile = copy;
    }

    /** Among several files, a member is named after its archive too. */
    List<InputSource> members(Archive archive, List<String> names, boolean severalFiles) {
        List<InputSource> members = new ArrayList<>();
        for (String path : names) {
            InputSource member = new InputSource(
                    path + " in " + name,
                    stem(path.substring(path.lastIndexOf('/') + 1)),
                    null,
                    () -> archive.open(path));
            member.memberBytes = Math.max(0, archive.size(path));
            members.add(member);
        }
        tellApart(members, names);
        for (InputSource member : members) {
            member.curveName = !severalFiles
                    ? member.curveName
                    : names.size() == 1 ? curveName : curveName + "/" + member.curveName;
        }
        return members;
    }

    /** One that fails when its turn comes. */
    InputSource unreadable(FileException problem) {
        InputSource failing = new InputSource(name, curveName, null, () -> {
            throw problem;
        });
        failing.memberBytes = 0;
        return failing;
    }

    /** The start of a message about one line. */
    public String at(long line) {
        return this + ", line " + line + ": ";
    }

    @Override
    public String toString() {
        return name;
    }

    private static String stem(String fileName) {
        return fileName.replaceFirst(
                "(?i)(?<=.)((\\.snappy|\\.zstd|\\.gz)?\\.parquet|\\.ndjson|(\\.[a-z]\\w{0,4})?(\\.(gz|bz2|zst))?)$",
                "");
    }

    private static void tellApart(List<InputSource> sources, List<String> fullNames) {
        Map<String, Integer> namesakes = new HashMap<>();
        for (InputSource source : sources) {
            namesakes.put(source.curveName, namesakes.getOrDefault(source.curveName, 0) + 1);
        }
        for (int s = 0; s < sources.size(); s++) {
            if (namesakes.getOrDefault(sources.get(s).curveName, 0) > 1) {
                sources.get(s).curveName = fullNames.get(s);
            }
        }
    }

    private static InputStream leftOpen(InputStream stream) {
        return new FilterInputStream(stream) {
            @Override
            public void close() {}
        };
    }
}
