package io.segfit.cli.read;

import io.segfit.cli.console.FileException;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.apache.commons.io.input.ReaderInputStream;
import org.jspecify.annotations.Nullable;

/** A file as text in UTF-8 or a one-byte code page, whatever it was packed or encoded in. */
final class DecodedText implements Closeable {
    private static final int PEEK = 512;

    private final InputSource source;
    private final Counted raw;
    private final long size;
    private InputStream text;
    private long delivered;

    private static final class Counted extends FilterInputStream {
        private long count;

        Counted(InputStream in) {
            super(in);
        }

        @Override
        public int read(byte[] bytes, int offset, int length) throws IOException {
            int read = in.read(bytes, offset, length);
            count += Math.max(read, 0);
            return read;
        }
    }

    /** Opens a file, and unpacks it if it is gzip. */
    DecodedText(InputSource source) throws IOException {
        this.source = source;
        raw = new Counted(source.open());
        try {
            size = source.size();
            text = new BufferedInputStream(raw);
            if (startsWith(peek(), 0x1f, 0x8b)) {
                // The JDK's own stream can stop silently between the members of a piped file.
                text = new BufferedInputStream(GzipCompressorInputStream.builder()
                        .setInputStream(text)
                        .setDecompressConcatenated(true)
                        .get());
            }
        } catch (IOException | RuntimeException e) {
            raw.close();
            throw e;
        }
    }

    /** The unpacked bytes, if they start with the signature of some binary format; else null. */
    @Nullable
    InputStream bytesStartingWith(int... signature) throws IOException {
        return startsWith(peek(), signature) ? text : null;
    }

    /** Fills the array from {@code at} unless the text ends first, and returns how much it holds then. */
    int fill(byte[] bytes, int at) throws IOException {
        int read = text.readNBytes(bytes, at, bytes.length - at);
        delivered += read;
        if (delivered > Math.max(InputLimits.UNPACKED_BYTES, InputLimits.PACKING_RATIO * raw.count)) {
            throw new FileException(source + " unpacks to over " + InputLimits.PACKING_RATIO
                    + " times its size, which measurements never do; unpack it first if it is genuine");
        }
        return at + read;
    }

    /** How much has been read, from 0 to 1; NaN if the size is not known. */
    double share() {
        return size > 0 ? Math.min(1, (double) raw.count / size) : Double.NaN;
    }

    @Override
    public void close() throws IOException {
        text.close();
    }

    /** Settles the encoding, before the first {@link #fill}: by a byte-order mark, as given, or by the look of it. */
    void decode(@Nullable Charset given) throws IOException {
        byte[] head = peek();
        BOMInputStream marked = BOMInputStream.builder()
                .setInputStream(text)
                .setByteOrderMarks(
                        ByteOrderMark.UTF_8,
                        ByteOrderMark.UTF_16LE,
                        ByteOrderMark.UTF_16BE,
                        ByteOrderMark.UTF_32LE,
                        ByteOrderMark.UTF_32BE)
                .get();
        Charset charset = marked.hasBOM()
                ? Charset.forName(marked.getBOMCharsetName())
                : given != null ? given : wideCharset(head);
        if (charset == null) {
            refuseBinary(head);
        }
        text = charset == null || marked.hasBOM(ByteOrderMark.UTF_8)
                ? marked
                : ReaderInputStream.builder()
                        .setReader(new InputStreamReader(marked, charset))
                        .setCharset(StandardCharsets.UTF_8)
                        .get();
    }

    private void refuseBinary(byte[] head) {
        if (startsWith(head, 0xd0, 0xcf, 0x11, 0xe0)) {
            throw new FileException(source + " is an old or encrypted Office file; save it as xlsx or CSV");
        }
        for (byte b : head) {
            if (b == 0) {
                throw new FileException(source + " is not text: it holds zero bytes");
            }
        }
    }

    /** Tables are mostly ASCII, so UTF-16 shows in where the zero bytes fall. */
    private static @Nullable Charset wideCharset(byte[] head) {
        int[] zeros = new int[2];
        for (int i = 0; i < head.length; i++) {
            zeros[i % 2] += head[i] == 0 ? 1 : 0;
        }
        if (zeros[1] > head.length / 3 && zeros[0] == 0) {
            return StandardCharsets.UTF_16LE;
        }
        return zeros[0] > head.length / 3 && zeros[1] == 0 ? StandardCharsets.UTF_16BE : null;
    }

    private byte[] peek() throws IOException {
        text.mark(PEEK);
        byte[] head = text.readNBytes(PEEK);
        text.reset();
        return head;
    }

    private static boolean startsWith(byte[] head, int... signature) {
        for (int i = 0; i < signature.length; i++) {
            if (i >= head.length || (head[i] & 0xff) != signature[i]) {
                return false;
            }
        }
        return true;
    }
}
