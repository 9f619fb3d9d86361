package io.segfit.cli.read.source;

import io.segfit.cli.console.FileException;

/** Bounds that keep a broken or hostile file from taking all the memory or time. */
public final class InputLimits {
    public static final int LINE_BYTES = 16 << 20;
    public static final int COLUMNS = 250_000;
    /** Packed data may unpack to this size, or to {@link #PACKING_RATIO} times its own if that is more. */
    public static final long UNPACKED_BYTES = 256L << 20;

    public static final int PACKING_RATIO = 200;

    public static final int WORKBOOK_BYTES = 100 << 20;
    public static final int WORKBOOK_RATIO = 30;

    /** Of one page of a Parquet file, unpacked, and of the description at its end. */
    public static final int PAGE_BYTES = 256 << 20;

    /** A Parquet file may hold so many values, or {@link #PACKING_RATIO} for each of its bytes if that is more. */
    public static final long PARQUET_VALUES = 100_000_000;

    private InputLimits() {}

    public static long unpacked(long packedBytes) {
        return Math.max(UNPACKED_BYTES, PACKING_RATIO * packedBytes);
    }

    public static FileException unpacksTooFar(InputSource source) {
        return new FileException(source + " unpacks to over " + PACKING_RATIO
                + " times its size, which measurements never do; unpack it first if it is genuine");
    }
}
