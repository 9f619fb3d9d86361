package io.segfit.cli.read.source;

import io.segfit.analysis.data.Text;
import io.segfit.cli.console.FileException;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The files of a run, with the contents of each folder and zip file in its place, and the parts of a table joined. */
public final class Inputs implements AutoCloseable {
    /** What archives hold beside their data. */
    private static final String NOT_DATA =
            "(?i)(.*/)?((read_?me|licen[cs]e|metadata_)[^/]*|thumbs\\.db|[^/]*\\.(md|pdf|docx?|html?|xml|ya?ml|ini|py|r))";

    private static final String HIDDEN = "(.*/)?(__MACOSX/.*|\\.[^/]*|_SUCCESS|[^/]*\\.crc)";

    /** In a table's folder, Hadoop and Arrow pass over these too. */
    private static final String BOOKKEEPING = "(.*/)?(\\.[^/]*|_[^/=]*)(/.*)?";

    /** As Spark, Dask and Arrow name the parts of a table, with the number of the part. */
    private static final Pattern PART = Pattern.compile("(?:.*/)?(?:part[-.]|\\p{XDigit}{32}-)(\\d+)[^/]*");

    private final List<InputSource> sources = new ArrayList<>();
    private final List<Archive> archives = new ArrayList<>();

    private final Consumer<String> notes;
    private final @Nullable Predicate<List<String>> areColumns;

    /** For pictures, of which each file has its own. */
    public Inputs(List<InputSource> named, Consumer<String> notes) {
        this(named, false, null, notes);
    }

    /**
     * For tables. A {@code live} stream is not looked into.
     *
     * @param areColumns tells from their names whether the arrays of an .npz file make one table
     */
    public Inputs(
            List<InputSource> named,
            boolean live,
            @Nullable Predicate<List<String>> areColumns,
            Consumer<String> notes) {
        this.notes = notes;
        this.areColumns = areColumns;
        List<InputSource> files = named.stream()
                .filter(file -> !file.path().matches("(.*/)?(_SUCCESS|_(common_)?metadata)"))
                .toList();
        if (files.size() > 1 && areParts(files) && files.stream().allMatch(file -> file.plainFile() != null)) {
            addTable(InputSource.joined(files), files);
            return;
        }
        for (InputSource source : named) {
            try {
                if (source.isFolder()) {
                    addContents(source, source.parts(), named.size() > 1);
                } else if ((live && !source.isStored())
                        || !source.startsLikeZip()
                        || !addMembers(source, named.size() > 1)) {
                    sources.add(source);
                }
            } catch (IOException e) {
                sources.add(source.unreadable(new FileException("cannot read " + source, e)));
            } catch (FileException e) {
                sources.add(source.unreadable(e));
            }
        }
    }

    /** Undoes escapes such as %20. A name in which a percent sign starts none is left as it is. */
    static String unescaped(String name) {
        try {
            return URLDecoder.decode(name.replace("+", "%2B"), StandardCharsets.UTF_8);
        } catch (IllegalArgumentException e) {
            return name;
        }
    }

    public List<InputSource> sources() {
        return sources;
    }

    /** Returns false for a workbook, which is a zip file too. */
    private boolean addMembers(InputSource source, boolean severalFiles) throws IOException {
        if (!source.canBeReadAgain()) {
            source.keepCopy();
        }
        Archive archive = new Archive(new Content(source, false).seekable());
        if (archive.has("[Content_Types].xml") || archive.has("mimetype")) {
            archive.close();
            return false;
        }
        archives.add(archive);
        if (archive.unpackedBytes() > (double) InputLimits.unpacked(archive.packedBytes())) {
            throw InputLimits.unpacksTooFar(source);
        }
        addContents(
                source,
                source.members(
                        archive,
                        archive.members().stream()
                                .filter(name -> !name.matches(HIDDEN))
                                .toList()),
                severalFiles);
        return true;
    }

    private void addContents(InputSource source, List<InputSource> all, boolean severalFiles) {
        List<InputSource> shown =
                all.stream().filter(file -> !file.path().matches(HIDDEN)).toList();
        List<InputSource> data =
                shown.stream().filter(file -> !file.path().matches(NOT_DATA)).toList();
        List<InputSource> parts =
                data.stream().filter(file -> !file.path().matches(BOOKKEEPING)).toList();
        if ((source.isFolder() ? parts : data).isEmpty()) {
            throw new FileException(
                    source + " is a " + (source.isFolder() ? "folder" : "zip file") + " with no data in it");
        }
        shown.stream()
                .filter(file -> file.path().matches(NOT_DATA))
                .findFirst()
                .ifPresent(other -> notes.accept(source + ": skipped " + Text.count(shown.size() - data.size(), "file")
                        + " without data, such as " + Text.quote(other.path())));
        boolean arrays = areColumns != null
                && !source.isFolder()
                && data.stream().allMatch(file -> file.path().endsWith(".npy"));
        if (areColumns != null
                && arrays
                && areColumns.test(data.stream().map(InputSource::curveName).toList())) {
            sources.add(source.madeOf(data, true));
        } else if (areColumns != null && (source.isFolder() || (parts.size() > 1 && areParts(parts)))) {
            addTable(source, parts);
        } else {
            if (arrays && data.size() > 1) {
                notes.accept(source + ": each array is read apart; if they are columns, name them with --x and --y");
            }
            if (severalFiles) {
                source.lendName(data);
            }
            sources.addAll(source.isFolder() ? inOrder(parts) : data);
        }
    }

    private void addTable(InputSource table, List<InputSource> parts) {
        if (parts.size() > 1) {
            notes.accept(table + ": " + Text.count(parts.size(), "file") + " are read as one table"
                    + (areParts(parts) ? "" : "; to keep them apart, name the files instead"));
        }
        sources.add(table.madeOf(inOrder(parts), false));
    }

    /** Programs count their parts from 0, and people who measure parts do not. */
    private boolean areParts(List<InputSource> files) {
        List<Matcher> names =
                files.stream().map(file -> PART.matcher(file.path())).toList();
        return areColumns != null
                && names.stream().allMatch(Matcher::matches)
                && names.stream().anyMatch(name -> name.group(1).matches("0+"));
    }

    /** By name, with part-10 after part-9. */
    private static List<InputSource> inOrder(List<InputSource> files) {
        Pattern number = Pattern.compile("\\d+");
        Map<InputSource, String> keys = new HashMap<>();
        files.forEach(file -> keys.put(
                file,
                number.matcher(file.path())
                        .replaceAll(digits ->
                                "0".repeat(Math.max(0, 20 - digits.group().length())) + digits.group())));
        return files.stream()
                .sorted(Comparator.comparing((InputSource file) -> keys.getOrDefault(file, ""))
                        .thenComparing(InputSource::path))
                .toList();
    }

    @Override
    public void close() {
        for (Archive archive : archives) {
            try {
                archive.close();
            } catch (IOException e) {
                throw new FileException("cannot close a zip file", e);
            }
        }
    }
}
