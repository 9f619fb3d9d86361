package io.segfit.cli.read.parquet;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.segfit.cli.console.FileException;
import io.segfit.cli.read.source.InputLimits;
import io.segfit.cli.read.source.InputSource;
import io.segfit.cli.read.source.Zstandard;
import io.segfit.cli.read.table.ColumnarReader;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.Util;
import org.brotli.dec.BrotliInputStream;

/** Steps through the pages of one column in one row group, and unpacks them. */
final class ParquetPages {
    private final InputSource source;
    private final FileChannel file;
    private final Workspace workspace;
    private CompressionCodec codec = CompressionCodec.UNCOMPRESSED;
    private long position;
    private long end;
    private byte[] unpacked = {};

    /** Its bytes last until the next page is read. */
    record Page(PageHeader header, ByteBuffer bytes) {}

    ParquetPages(InputSource source, FileChannel file, Workspace workspace) {
        this.workspace = workspace;
        this.source = source;
        this.file = file;
    }

    void start(ColumnMetaData chunk) {
        codec = chunk.getCodec();
        long dictionary = chunk.getDictionary_page_offset();
        position =
                dictionary > 0 && dictionary < chunk.getData_page_offset() ? dictionary : chunk.getData_page_offset();
        end = position + chunk.getTotal_compressed_size();
    }

    boolean hasNext() {
        return position < end;
    }

    Page next() throws IOException {
        InputStream in = new BufferedInputStream(Channels.newInputStream(file.position(position)), 1024);
        long[] headerBytes = {0};
        PageHeader header = Util.readPageHeader(new FilterInputStream(in) {
            @Override
            public int read(byte[] bytes, int offset, int length) throws IOException {
                int read = in.read(bytes, offset, length);
                headerBytes[0] += read;
                return read;
            }
        });
        int packedSize = header.getCompressed_page_size();
        int size = header.getUncompressed_page_size();
        position += headerBytes[0];
        if (packedSize < 0 || size < 0 || position + packedSize > Math.min(end, file.size())) {
            throw new EOFException();
        }
        long most = Math.min(InputLimits.PAGE_BYTES, Runtime.getRuntime().maxMemory() / 4);
        if (Math.max(size, packedSize) > most) {
            throw new FileException(source + " is damaged, or has a page of over " + (most >> 20)
                    + " MB; write it with smaller pages or row groups");
        }
        var second = header.getData_page_header_v2();
        boolean isPacked = codec != CompressionCodec.UNCOMPRESSED && (second == null || second.isIs_compressed());
        unpacked = workspace.withRoom(unpacked, isPacked ? size : packedSize);
        byte[] packed = isPacked ? workspace.packed(packedSize) : unpacked;
        ColumnarReader.fill(file, position, ByteBuffer.wrap(packed, 0, packedSize));
        position += packedSize;
        if (header.isSetCrc()) {
            CRC32 crc = new CRC32();
            crc.update(packed, 0, packedSize);
            if ((int) crc.getValue() != header.getCrc()) {
                throw new IOException("wrong checksum");
            }
        }
        if (!isPacked) {
            return page(header, packed, packedSize);
        }
        // A page of the second version leaves its levels unpacked.
        int plain = second == null
                ? 0
                : second.getRepetition_levels_byte_length() + second.getDefinition_levels_byte_length();
        System.arraycopy(packed, 0, unpacked, 0, plain);
        if (size > plain && unpack(packed, plain, packedSize - plain, size - plain) != size - plain) {
            throw new EOFException();
        }
        return page(header, unpacked, size);
    }

    private int unpack(byte[] packed, int from, int packedSize, int size) throws IOException {
        InputStream stored = new ByteArrayInputStream(packed, from, packedSize);
        return switch (codec) {
            case GZIP -> drain(new GZIPInputStream(stored, 1 << 14), from, size);
            case BROTLI -> drain(new BrotliInputStream(stored), from, size);
            case ZSTD -> Zstandard.unpack(packed, from, packedSize, unpacked, size);
            case SNAPPY -> new SnappyDecompressor().decompress(packed, from, packedSize, unpacked, from, size);
            case LZ4, LZ4_RAW -> unpackLz4(packed, from, packedSize, size);
            default ->
                throw new FileException(
                        source + " is packed with " + codec + ", which cannot be read; write it with snappy or zstd");
        };
    }

    /** A stream's checksum is tested only at its end. */
    private int drain(InputStream stream, int from, int size) throws IOException {
        try (stream) {
            int read = stream.readNBytes(unpacked, from, size);
            return stream.read() < 0 ? read : -1;
        }
    }

    /** Under the older name, Hadoop writes blocks that follow their two sizes, and others write one bare block. */
    private int unpackLz4(byte[] packed, int from, int packedSize, int size) {
        ByteBuffer page = ByteBuffer.wrap(packed, from, packedSize);
        Decompressor lz4 = new Lz4Decompressor();
        // A bare block starts with the length of its first literals, in its top four bits; a size stays below 2^28.
        if (codec == CompressionCodec.LZ4_RAW || Byte.toUnsignedInt(page.get(from)) >= 0x10) {
            return lz4.decompress(packed, from, packedSize, unpacked, from, size);
        }
        int done = 0;
        while (page.hasRemaining()) {
            for (int end = done + page.getInt(); done < end; ) {
                int length = page.getInt();
                done += lz4.decompress(packed, page.position(), length, unpacked, from + done, size - done);
                page.position(page.position() + length);
            }
        }
        return done;
    }

    private static Page page(PageHeader header, byte[] bytes, int size) {
        return new Page(header, ByteBuffer.wrap(bytes, 0, size).order(ByteOrder.LITTLE_ENDIAN));
    }
}
