package io.segfit.cli.read.parquet;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import io.segfit.cli.console.FileException;
import io.segfit.cli.read.source.InputLimits;
import io.segfit.cli.read.source.InputSource;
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
    private CompressionCodec codec = CompressionCodec.UNCOMPRESSED;
    private long position;
    private long end;
    private byte[] packed = {};
    private byte[] unpacked = {};

    /** Its bytes last until the next page is read. */
    record Page(PageHeader header, ByteBuffer bytes) {}

    ParquetPages(InputSource source, FileChannel file) {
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
        packed = withRoom(packed, packedSize);
        ColumnarReader.fill(file, position, ByteBuffer.wrap(packed, 0, packedSize));
        position += packedSize;
        if (header.isSetCrc()) {
            CRC32 crc = new CRC32();
            crc.update(packed, 0, packedSize);
            if ((int) crc.getValue() != header.getCrc()) {
                throw new IOException("wrong checksum");
            }
        }
        var second = header.getData_page_header_v2();
        if (codec == CompressionCodec.UNCOMPRESSED || (second != null && !second.isIs_compressed())) {
            return page(header, packed, packedSize);
        }
        // A page of the second version leaves its levels unpacked.
        int plain = second == null
                ? 0
                : second.getRepetition_levels_byte_length() + second.getDefinition_levels_byte_length();
        unpacked = withRoom(unpacked, size);
        System.arraycopy(packed, 0, unpacked, 0, plain);
        if (size > plain && unpack(plain, packedSize - plain, size - plain) != size - plain) {
            throw new EOFException();
        }
        return page(header, unpacked, size);
    }

    private int unpack(int from, int packedSize, int size) throws IOException {
        if (codec == CompressionCodec.GZIP || codec == CompressionCodec.BROTLI) {
            InputStream stored = new ByteArrayInputStream(packed, from, packedSize);
            try (InputStream in = codec == CompressionCodec.GZIP
                    ? new GZIPInputStream(stored, 1 << 14)
                    : new BrotliInputStream(stored)) {
                return in.readNBytes(unpacked, from, size);
            }
        }
        Decompressor decompressor =
                switch (codec) {
                    case SNAPPY -> new SnappyDecompressor();
                    case ZSTD -> new ZstdDecompressor();
                    case LZ4_RAW -> new Lz4Decompressor();
                    default ->
                        throw new FileException(source + " is packed with " + codec
                                + ", which cannot be read; write it with snappy or zstd");
                };
        return decompressor.decompress(packed, from, packedSize, unpacked, from, size);
    }

    private static Page page(PageHeader header, byte[] bytes, int size) {
        return new Page(header, ByteBuffer.wrap(bytes, 0, size).order(ByteOrder.LITTLE_ENDIAN));
    }

    /** With a word to spare, so that packed bits can be read a word at a time. */
    private static byte[] withRoom(byte[] buffer, int size) {
        return buffer.length >= size + Long.BYTES ? buffer : new byte[size + size / 8 + Long.BYTES];
    }
}
