package io.segfit.cli.read.source;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import com.github.luben.zstd.util.Native;
import io.segfit.cli.console.FileException;
import java.io.IOException;
import java.io.InputStream;

/** Zstandard's own decoder. Those in Java stop at a window of 8 MB, which --long and the highest levels exceed. */
public final class Zstandard {
    private static final int LONGEST_WINDOW_LOG = 31;

    private Zstandard() {}

    static InputStream open(InputStream packed) throws IOException {
        load();
        return new ZstdInputStreamNoFinalizer(packed).setLongMax(LONGEST_WINDOW_LOG);
    }

    /** From and to the same place in two arrays. Returns the number of bytes. */
    public static int unpack(byte[] packed, int from, int packedSize, byte[] into, int size) {
        load();
        return (int) Zstd.decompressByteArray(into, from, size, packed, from, packedSize);
    }

    private static void load() {
        try {
            Native.load();
        } catch (LinkageError e) {
            throw new FileException(
                    "cannot load the decoder of Zstandard; name a folder that programs may run from with "
                            + "SEGFIT_JAVA_OPTS=-Djava.io.tmpdir=FOLDER");
        }
    }
}
