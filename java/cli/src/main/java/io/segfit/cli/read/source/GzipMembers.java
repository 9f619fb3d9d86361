package io.segfit.cli.read.source;

import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;

/**
 * Unpacks the members of a gzip file, and passes over the zeros with which tapes and block devices pad it. The JDK's
 * own stream can stop silently between the members of a piped file.
 */
final class GzipMembers extends BulkStream {
    private final InputStream packed;
    private InputStream member;

    /** The stream must support marks. */
    GzipMembers(InputStream packed) throws IOException {
        this.packed = packed;
        member = nextMember();
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
        int read = member.read(bytes, offset, length);
        while (read < 0 && skipPadding()) {
            member = nextMember();
            read = member.read(bytes, offset, length);
        }
        return read;
    }

    private InputStream nextMember() throws IOException {
        return GzipCompressorInputStream.builder().setInputStream(packed).get();
    }

    /** Returns whether anything follows. */
    private boolean skipPadding() throws IOException {
        int next;
        do {
            packed.mark(1);
            next = packed.read();
        } while (next == 0);
        packed.reset();
        return next > 0;
    }
}
