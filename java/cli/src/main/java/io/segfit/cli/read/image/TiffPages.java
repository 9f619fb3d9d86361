package io.segfit.cli.read.image;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import javax.imageio.stream.ImageInputStream;

/**
 * The chain of a TIFF's pages. Decoders stop at a broken link as if it were the end, and do not say whether samples have
 * a sign.
 *
 * @param signed for each page that is whole, whether its samples are integers with a sign
 */
record TiffPages(List<Boolean> signed, boolean isCut) {
    private static final int BIG_TIFF = 43;
    private static final int SAMPLE_FORMAT = 339;
    private static final int SIGNED = 2;

    /** Stops after one page more than the {@code most}, and leaves the stream at its start. */
    static TiffPages of(ImageInputStream in, int most) throws IOException {
        List<Boolean> signed = new ArrayList<>();
        try {
            in.setByteOrder(in.readShort() == 0x4949 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
            int word = in.readShort() == BIG_TIFF ? Long.BYTES : Integer.BYTES;
            in.seek(word);
            for (long page = readWord(in, word); page != 0 && signed.size() <= most; ) {
                in.seek(page);
                int format = 0;
                for (long tags = word == Long.BYTES ? in.readLong() : in.readUnsignedShort(); tags > 0; tags--) {
                    int tag = in.readUnsignedShort();
                    long end = in.getStreamPosition() + Short.BYTES + 2L * word;
                    if (tag == SAMPLE_FORMAT) {
                        in.readShort();
                        if (readWord(in, word) * Short.BYTES > word) {
                            in.seek(readWord(in, word));
                        }
                        format = in.readShort();
                    }
                    in.seek(end);
                }
                page = readWord(in, word);
                signed.add(format == SIGNED);
            }
            return new TiffPages(signed, false);
        } catch (EOFException | IndexOutOfBoundsException e) {
            return new TiffPages(signed, true);
        } finally {
            in.setByteOrder(ByteOrder.BIG_ENDIAN);
            in.seek(0);
        }
    }

    /** With the one at which the file is cut. */
    int count() {
        return Math.max(1, signed.size() + (isCut ? 1 : 0));
    }

    private static long readWord(ImageInputStream in, int word) throws IOException {
        return word == Long.BYTES ? in.readLong() : in.readUnsignedInt();
    }
}
