package io.segfit.cli.read;

/** Bounds that keep a broken or hostile file from taking all the memory or time. */
final class InputLimits {
    static final int LINE_BYTES = 16 << 20;
    static final int COLUMNS = 250_000;
    /** Packed data may unpack to this size, or to {@link #PACKING_RATIO} times its own if that is more. */
    static final long UNPACKED_BYTES = 256L << 20;

    static final int PACKING_RATIO = 200;

    /** A workbook is held in memory, packed. */
    static final int WORKBOOK_BYTES = 100 << 20;

    static final int WORKBOOK_RATIO = 30;

    private InputLimits() {}
}
