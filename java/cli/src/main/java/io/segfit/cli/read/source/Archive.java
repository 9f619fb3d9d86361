package io.segfit.cli.read.source;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** A zip file, whose members are checked against their stated sizes and checksums as they are read. */
public final class Archive implements Closeable {
    private final ZipFile zip;
    private final long packedBytes;
    private final Map<String, ZipArchiveEntry> byPlainName = new HashMap<>();

    /** Takes over the channel. */
    public Archive(FileChannel file) throws IOException {
        try {
            packedBytes = file.size();
            zip = ZipFile.builder().setSeekableByteChannel(file).get();
            Collections.list(zip.getEntries()).forEach(entry -> byPlainName.putIfAbsent(plain(entry.getName()), entry));
        } catch (IOException | RuntimeException e) {
            file.close();
            throw new IOException("it is a zip file that is cut short or damaged", e);
        }
    }

    /** Those that are files. */
    List<String> members() {
        return Collections.list(zip.getEntries()).stream()
                .filter(entry -> !entry.isDirectory())
                .map(ZipArchiveEntry::getName)
                .distinct()
                .toList();
    }

    public boolean has(String member) {
        return find(member) != null;
    }

    long size(String member) {
        return zip.getEntry(member).getSize();
    }

    public long packedBytes() {
        return packedBytes;
    }

    public double unpackedBytes() {
        return members().stream().mapToDouble(this::size).sum();
    }

    public InputStream open(String member) throws IOException {
        ZipArchiveEntry entry = find(member);
        if (entry == null || !zip.canReadEntryData(entry)) {
            throw new IOException(
                    entry == null ? "it lacks " + member : "it is encrypted, or packed in a way that is not supported");
        }
        return new CheckedInputStream(zip.getInputStream(entry), new CRC32()) {
            private long left = entry.getSize();

            @Override
            public int read(byte[] bytes, int offset, int length) throws IOException {
                int read = super.read(bytes, offset, length);
                left -= Math.max(read, 0);
                if (left < 0
                        || ((read < 0 || left == 0)
                                && (left != 0 || getChecksum().getValue() != entry.getCrc()))) {
                    throw new IOException("it is damaged: its size or checksum is not as stated");
                }
                return read;
            }
        };
    }

    /** The parts of a workbook may be named in any letter case, and with escapes. */
    private @Nullable ZipArchiveEntry find(String member) {
        ZipArchiveEntry exact = zip.getEntry(member);
        return exact != null ? exact : byPlainName.get(plain(member));
    }

    private static String plain(String name) {
        return Inputs.unescaped(name)
                .replace('\\', '/')
                .replaceAll("^/|[^/]+/\\.\\./|(?<![^/])\\./", "")
                .toLowerCase(Locale.ROOT);
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }
}
