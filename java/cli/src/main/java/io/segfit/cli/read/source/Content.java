package io.segfit.cli.read.source;

import io.segfit.cli.console.FileException;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.jspecify.annotations.Nullable;

/** What a file holds, whatever it was packed in: as bytes in any order, or as text in UTF-8 or a one-byte code page. */
public final class Content implements Closeable {
    private static final int PEEK = 512;

    /** In a signature, stands for any byte. */
    private static final int ANY = -1;

    private final InputSource source;
    private final boolean live;
    private final Counted raw;
    private final long size;
    private final boolean packed;
    private InputStream bytes;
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

    /** From a {@code live} source, no read waits for more than the next byte. */
    public Content(InputSource source, boolean live) throws IOException {
        this.source = source;
        this.live = live && !source.isStored();
        raw = new Counted(this.live ? source.openLive() : source.open());
        try {
            size = source.size();
            InputStream stored = new BufferedInputStream(raw);
            bytes = stored;
            if (startsWith(0x1f, 0x8b)) {
                bytes = new BufferedInputStream(new GzipMembers(stored));
            } else if (isZstandard() || isBzip2()) {
                bytes = new BufferedInputStream(OtherCodecs.open(stored, startsWith('B')));
            }
            packed = bytes != stored;
        } catch (IOException | RuntimeException e) {
            raw.close();
            throw e;
        }
    }

    /** pzstd starts with a frame that is to be skipped. */
    private boolean isZstandard() throws IOException {
        return startsWith(0x28, 0xb5, 0x2f, 0xfd) || startsWith('P', 0x2a, 0x4d, 0x18);
    }

    /** The level, and then the mark of a block or of the end. */
    private boolean isBzip2() throws IOException {
        return startsWith('B', 'Z', 'h', ANY, '1', 'A', 'Y') || startsWith('B', 'Z', 'h', ANY, 0x17, 'r', 'E');
    }

    /** Apart, so that their libraries load only when a file needs them. */
    private static final class OtherCodecs {
        static InputStream open(InputStream stored, boolean bzip2) throws IOException {
            return new FilterInputStream(
                    bzip2 ? new BZip2CompressorInputStream(stored, true) : Zstandard.open(stored)) {
                @Override
                public int read(byte[] bytes, int offset, int length) throws IOException {
                    try {
                        return in.read(bytes, offset, length);
                    } catch (RuntimeException e) {
                        throw new IOException("its packing is damaged", e);
                    }
                }
            };
        }
    }

    /** A live stream is waited for only as long as it matches. */
    public boolean startsWith(int... signature) throws IOException {
        bytes.mark(signature.length);
        int matched = 0;
        while (matched < signature.length && isAsSigned(bytes.read(), signature[matched])) {
            matched++;
        }
        bytes.reset();
        return matched == signature.length;
    }

    private static boolean isAsSigned(int read, int signed) {
        return signed == ANY ? read >= 0 : read == signed;
    }

    /** Reads on into the array from {@code at}: to its end, or what a live stream has ready. Returns -1 at the end. */
    public int read(byte[] into, int at) throws IOException {
        int read = live ? bytes.read(into, at, into.length - at) : bytes.readNBytes(into, at, into.length - at);
        delivered += Math.max(read, 0);
        if (delivered > InputLimits.unpacked(raw.count)) {
            throw InputLimits.unpacksTooFar(source);
        }
        return read > 0 ? read : -1;
    }

    public boolean isLive() {
        return live;
    }

    /** For a format that is not read from front to back. What is not a plain file is copied to a temporary one. */
    public FileChannel seekable() throws IOException {
        Path file = source.plainFile();
        try (Content self = this) {
            if (file != null && !packed) {
                return FileChannel.open(file);
            }
            FileChannel copy = FileChannel.open(
                    Files.createTempFile("segfit", ".input"),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
            try {
                byte[] buffer = new byte[1 << 16];
                OutputStream out = Channels.newOutputStream(copy);
                for (int read; (read = self.read(buffer, 0)) >= 0; ) {
                    out.write(buffer, 0, read);
                }
                return copy.position(0);
            } catch (IOException | RuntimeException e) {
                copy.close();
                throw e;
            }
        }
    }

    /** How much has been read, from 0 to 1; NaN if the size is not known. */
    public double share() {
        return size > 0 ? Math.min(1, (double) raw.count / size) : Double.NaN;
    }

    @Override
    public void close() throws IOException {
        try (raw) {
            bytes.close();
        }
    }

    /** Settles the encoding, before the first {@link #read}: by a byte-order mark, as given, or by the look of it. */
    public void decode(@Nullable Charset given) throws IOException {
        refuseOtherFormats();
        if (startsWith(0xef, 0xbb, 0xbf)) {
            bytes.skipNBytes(3);
            return;
        }
        Charset charset = startsWith(0xff, 0xfe, 0, 0) || startsWith(0, 0, 0xfe, 0xff)
                ? Charset.forName("UTF-32")
                : startsWith(0xff, 0xfe) || startsWith(0xfe, 0xff) ? StandardCharsets.UTF_16 : given;
        bytes.mark(PEEK);
        byte[] head = bytes.readNBytes(live ? Math.min(PEEK, bytes.available()) : PEEK);
        bytes.reset();
        charset = charset != null ? charset : wideCharset(head);
        if (charset == null) {
            refuseBinary(head);
        } else if (!charset.equals(StandardCharsets.UTF_8)) {
            bytes = new Utf8(new InputStreamReader(bytes, charset));
        }
    }

    /** Passes on each run of characters as soon as it has been read. */
    private static final class Utf8 extends BulkStream {
        private final Reader text;
        private final char[] chars = new char[8193];
        private ByteBuffer encoded = ByteBuffer.allocate(0);

        Utf8(Reader text) {
            this.text = text;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            if (!encoded.hasRemaining()) {
                int count = text.read(chars, 0, chars.length - 1);
                if (count < 0) {
                    return -1;
                }
                count += Character.isHighSurrogate(chars[count - 1]) ? Math.max(0, text.read(chars, count, 1)) : 0;
                encoded = StandardCharsets.UTF_8.encode(CharBuffer.wrap(chars, 0, count));
            }
            int taken = Math.min(length, encoded.remaining());
            encoded.get(into, offset, taken);
            return taken;
        }

        @Override
        public void close() throws IOException {
            text.close();
        }
    }

    private void refuseOtherFormats() throws IOException {
        String convert = ", which cannot be read; convert it with ";
        String problem = null;
        if (startsWith(0xd0, 0xcf, 0x11, 0xe0)) {
            problem = "an old or encrypted Office file; save it as xlsx or CSV";
        } else if (startsWith('A', 'R', 'R', 'O', 'W', '1', 0) || startsWith('F', 'E', 'A', '1', 0)) {
            problem = "an Arrow or Feather file" + convert + "pandas.read_feather(FILE).to_parquet('table.parquet')";
        } else if (startsWith(0xff, 0xff, 0xff, 0xff)) {
            problem = "an Arrow stream" + convert
                    + "pyarrow.ipc.open_stream(FILE).read_pandas().to_parquet('table.parquet')";
        } else if (startsWith(0x89, 'H', 'D', 'F')) {
            problem = "an HDF5 file" + convert + "pandas.read_hdf(FILE).to_parquet('table.parquet')";
        } else if (startsWith(0xfd, '7', 'z', 'X', 'Z') || startsWith(0x04, 0x22, 0x4d, 0x18)) {
            problem = "packed with xz or lz4; unpack it, or pack it with gzip, bzip2 or zstd";
        }
        if (problem != null) {
            throw new FileException(source + " is " + problem);
        }
    }

    private void refuseBinary(byte[] head) {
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
}
