package io.segfit.cli.read.source;

import io.segfit.analysis.data.Text;
import io.segfit.cli.console.FileException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** The files of a run, with the members of each zip archive in its place. */
public final class Inputs implements AutoCloseable {
    /** What archives hold beside their data. */
    private static final String NOT_DATA =
            "(?i)(.*/)?((read_?me|licen[cs]e|metadata_)[^/]*|thumbs\\.db|[^/]*\\.(md|pdf|docx?|html?|xml|ya?ml|ini|py|r))";

    private static final String HIDDEN = "(.*/)?(__MACOSX/.*|\\.[^/]*|_SUCCESS)";

    private final List<InputSource> sources = new ArrayList<>();
    private final List<Archive> archives = new ArrayList<>();

    /** A {@code live} stream is not looked into. */
    public Inputs(List<InputSource> named, boolean live, Consumer<String> notes) {
        for (InputSource source : named) {
            try {
                if ((live && !source.isStored())
                        || !source.startsLikeZip()
                        || !addMembers(source, named.size() > 1, notes)) {
                    sources.add(source);
                }
            } catch (IOException e) {
                sources.add(source.unreadable(new FileException("cannot read " + source, e)));
            } catch (FileException e) {
                sources.add(source.unreadable(e));
            }
        }
    }

    public List<InputSource> sources() {
        return sources;
    }

    /** Returns false for a workbook, which is a zip file too. */
    private boolean addMembers(InputSource source, boolean severalFiles, Consumer<String> notes) throws IOException {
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
        List<String> members =
                archive.members().stream().filter(name -> !name.matches(HIDDEN)).toList();
        List<String> others =
                members.stream().filter(name -> name.matches(NOT_DATA)).toList();
        if (others.size() == members.size()) {
            throw new FileException(source + " is a zip file with no data in it");
        }
        if (!others.isEmpty()) {
            notes.accept(source + ": skipped " + Text.count(others.size(), "file") + " without data, such as "
                    + Text.quote(others.get(0)));
        }
        sources.addAll(source.members(
                archive,
                members.stream().filter(name -> !name.matches(NOT_DATA)).toList(),
                severalFiles));
        return true;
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
