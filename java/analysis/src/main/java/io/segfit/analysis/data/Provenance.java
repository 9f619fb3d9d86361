package io.segfit.analysis.data;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a source knows of a curve beyond its numbers. It comes back with the curve's result. */
public interface Provenance {
    Provenance NONE = new Provenance() {};

    /** Such as "rig.csv, line 12"; null if the source has no lines. */
    default @Nullable String lineOf(int point) {
        return null;
    }

    /** Such as a commit, if x only counts rows that have labels; else null. */
    default @Nullable String labelOf(int point) {
        return null;
    }

    /** The same for a curve that has only these of the points. */
    default Provenance keeping(int[] points) {
        return this;
    }

    /** The curve's cells in the columns that the user named as keys; empty if it has none. */
    default List<String> keys() {
        return List.of();
    }

    /** The unit of a numeric x, if the source knows it. */
    default @Nullable String unit() {
        return null;
    }

    /** Whether there was no x, so that the points were numbered from 1. */
    default boolean countsRows() {
        return false;
    }

    default Set<Caution> warnings() {
        return Set.of();
    }
}
