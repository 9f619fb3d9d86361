package io.segfit.cli.read.source;

import io.segfit.analysis.option.UsageException;
import io.segfit.cli.console.FileException;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A file or a stream that was named on the command line, a member of such a zip file, or a table in several of these. */
public final class InputSource {
    /** A stream that ends within this many bytes is kept, and so can be read again like a file. */
    private static final int KEPT_BYTES = 8 << 20;

    private final String name;
    private final @Nullable Path file;
    private final Opener opener;
    private String curveName;
    private @Nullable Path plainFile;
    private long memberBytes = -1;

    /** Within its folder or zip file, or else as it was named. */
    private String path;

    private List<InputSource> parts = List.of();
    private boolean holdsColumns;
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
        path = name;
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
            if (!Files.exists(file)) {
                throw new FileException("cannot read " + argument + ": no such file");
            }
            sources.add(Files.isDirectory(file) ? ofFolder(file) : ofFile(argument, file));
        }
        tellApart(sources, arguments);
        return sources;
    }

    private static InputSource ofFile(String name, Path file) {
        return new InputSource(name, stem(String.valueOf(file.getFileName())), file, () -> new FileInputStream(name));
    }

    private static InputSource ofFolder(Path folder) {
        if (Files.exists(folder.resolve("_delta_log"))) {
            throw new FileException(folder
                    + " is a Delta table, whose files also hold rows that were deleted; write it as plain Parquet");
        }
        List<InputSource> parts = new ArrayList<>();
        try (Stream<Path> files = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                InputSource part = ofFile(file.toString(), file);
                part.path = folder.relativize(file).toString().replace(File.separatorChar, '/');
                parts.add(part);
            }
        } catch (IOException e) {
            throw new FileException("cannot read " + folder, e);
        } catch (UncheckedIOException e) {
            throw new FileException("cannot read " + folder, Objects.requireNonNull(e.getCause()));
        }
        tellApart(parts, parts.stream().map(InputSource::path).toList());
        InputSource whole = new InputSource(
                folder.toString(),
                stem(String.valueOf(folder.toAbsolutePath().normalize().getFileName())),
                folder,
                InputStream::nullInputStream);
        return whole.madeOf(parts, false);
    }

    /** One table of the same name, with some of its rows in each part, or else with a column in each. */
    InputSource madeOf(List<InputSource> newParts, boolean columns) {
        InputSource table = new InputSource(name, curveName, file, InputStream::nullInputStream);
        table.parts = newParts;
        table.holdsColumns = columns;
        table.memberBytes = 0;
        return table;
    }

    /** The files that were named, as one table. */
    static InputSource joined(List<InputSource> parts) {
        Path folder = Path.of(parts.get(0).path).toAbsolutePath().normalize().getParent();
        while (String.valueOf(folder == null ? null : folder.getFileName()).contains("=")) {
            folder = Objects.requireNonNull(folder).getParent();
        }
        String name = folder == null ? "parts" : stem(Objects.toString(folder.getFileName(), "parts"));
        return new InputSource(name, name, null, InputStream::nullInputStream).madeOf(parts, false);
    }

    boolean isFolder() {
        return file != null && Files.isDirectory(file);
    }

    /** Empty unless it is a table in several files. */
    public List<InputSource> parts() {
        return parts;
    }

    public boolean holdsColumns() {
        return holdsColumns;
    }

    String path() {
        return path;
    }

    /** The columns that the folders around a part stand for, such as year=2024. */
    public Map<String, String> partition() {
        Map<String, String> columns = new LinkedHashMap<>();
        for (String folder : path.substring(0, path.lastIndexOf('/') + 1).split("/", -1)) {
            int sign = folder.indexOf('=');
            if (sign > 0) {
                String value = Inputs.unescaped(folder.substring(sign + 1));
                columns.put(
                        Inputs.unescaped(folder.substring(0, sign)),
                        value.equals("__HIVE_DEFAULT_PARTITION__") ? "" : value);
            }
        }
        return columns;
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

    List<InputSource> members(Archive archive, List<String> names) {
        List<InputSource> members = new ArrayList<>();
        for (String path : names) {
            InputSource member = new InputSource(
                    path + " in " + name,
                    stem(path.substring(path.lastIndexOf('/') + 1)),
                    null,
                    () -> archive.open(path));
            member.memberBytes = Math.max(0, archive.size(path));
            member.path = path;
            members.add(member);
        }
        tellApart(members, names);
        return members;
    }

    /** Among several files, those in a folder or a zip file are named after that too. */
    void lendName(List<InputSource> members) {
        members.forEach(
                member -> member.curveName = members.size() == 1 ? curveName : curveName + "/" + member.curveName);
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
