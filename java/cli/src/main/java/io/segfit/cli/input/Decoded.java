package io.segfit.cli.input;

import io.segfit.cli.common.Failure;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.io.input.ReaderInputStream;
import org.jspecify.annotations.Nullable;

/** An origin as text in UTF-8 or a one-byte code page, whatever it was packed or encoded in. */
final class Decoded implements Closeable {
    private static final int PEEK = 512;

    private final Origin origin;
    private final Counted raw;
    private final long size;
    private final InputStream text;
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

    Decoded(Origin origin, ReadOptions options, Consumer<String> notes) throws IOException {
        this.origin = origin;
        raw = new Counted(origin.open());
        try {
            size = origin.size();
            text = decode(new BufferedInputStream(raw), options, notes);
        } catch (IOException | RuntimeException e) {
            raw.close();
            throw e;
        }
    }

    /** Fills the array from {@code at} unless the text ends first, and returns how much it holds then. */
    int fill(byte[] bytes, int at) throws IOException {
        int read = text.readNBytes(bytes, at, bytes.length - at);
        delivered += read;
        if (delivered > Math.max(InputLimits.UNPACKED_BYTES, InputLimits.PACKING_RATIO * raw.count)) {
            throw Failure.io(origin + " unpacks to over " + InputLimits.PACKING_RATIO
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

    private InputStream decode(BufferedInputStream packed, ReadOptions options, Consumer<String> notes)
            throws IOException {
        BufferedInputStream in = packed;
        if (startsWith(peek(in), 0x1f, 0x8b)) {
            // The JDK's own stream can stop silently between the members of a piped file.
            in = new BufferedInputStream(GzipCompressorInputStream.builder()
                    .setInputStream(in)
                    .setDecompressConcatenated(true)
                    .get());
        }
        byte[] head = peek(in);
        if (startsWith(head, 'P', 'K', 3, 4)) {
            return Workbook.open(origin, in, options.sheet(), notes);
        }
        if (options.sheet() != null) {
            throw Failure.usage("--sheet is for xlsx workbooks, and " + origin + " is not one");
        }
        if (startsWith(head, 0xef, 0xbb, 0xbf)) {
            in.skipNBytes(3);
            return in;
        }
        Charset charset = options.encoding() != null ? options.encoding() : wideCharset(head);
        if (charset == null) {
            refuseBinary(head);
            return in;
        }
        return ReaderInputStream.builder()
                .setReader(new InputStreamReader(in, charset))
                .setCharset(StandardCharsets.UTF_8)
                .get();
    }

    private void refuseBinary(byte[] head) {
        if (startsWith(head, 0xd0, 0xcf, 0x11, 0xe0)) {
            throw Failure.io(origin + " is an old or encrypted Office file; save it as xlsx or CSV");
        }
        for (byte b : head) {
            if (b == 0) {
                throw Failure.io(origin + " is not text: it holds zero bytes");
            }
        }
    }

    /** Goes by the mark or, since tables are mostly ASCII, by where the zero bytes fall. */
    private static @Nullable Charset wideCharset(byte[] head) {
        if (startsWith(head, 0xff, 0xfe, 0, 0) || startsWith(head, 0, 0, 0xfe, 0xff)) {
            return Charset.forName("UTF-32");
        }
        if (startsWith(head, 0xff, 0xfe) || startsWith(head, 0xfe, 0xff)) {
            return StandardCharsets.UTF_16;
        }
        int[] zeros = new int[2];
        for (int i = 0; i < head.length; i++) {
            zeros[i % 2] += head[i] == 0 ? 1 : 0;
        }
        if (zeros[1] > head.length / 3 && zeros[0] == 0) {
            return StandardCharsets.UTF_16LE;
        }
        return zeros[0] > head.length / 3 && zeros[1] == 0 ? StandardCharsets.UTF_16BE : null;
    }

    private static byte[] peek(BufferedInputStream in) throws IOException {
        in.mark(PEEK);
        byte[] head = in.readNBytes(PEEK);
        in.reset();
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
