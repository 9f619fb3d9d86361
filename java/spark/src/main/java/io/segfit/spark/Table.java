package io.segfit.spark;

/** What can be made of the results. */
enum Table {
    /** A row for each curve, or one for a panel. */
    RECORDS,
    SEGMENTS,
    SUMMARY
}
