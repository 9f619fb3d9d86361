package io.segfit.cli.read.table;

import io.segfit.analysis.data.DateText.DateOrder;
import io.segfit.analysis.data.Role;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about the input. Whatever is null is worked out from the file.
 *
 * @param columns the columns named for each role, as the user wrote them
 * @param headerLine counts from 1, and is {@link #NO_HEADER} if there is none
 */
public record ReadOptions(
        Map<Role, List<String>> columns,
        Shape shape,
        Delivery delivery,
        @Nullable Integer headerLine,
        Missing missing,
        @Nullable Character delimiter,
        @Nullable Character decimalMark,
        @Nullable DateOrder dateOrder,
        @Nullable TimeFormat timeFormat,
        @Nullable Charset encoding,
        @Nullable String sheet) {
    public static final int NO_HEADER = 0;

    public static final ReadOptions DETECT = new ReadOptions(
            Map.of(), Shape.LONG, Delivery.CHECKED, null, new Missing(List.of()), null, null, null, null, null, null);

    /** Where a table has its curves. */
    public enum Shape {
        /** A point in each row. */
        LONG,
        /** A curve in each column. */
        WIDE,
        /** A curve in each row. */
        ROWS
    }

    /** When a curve is known to be whole. */
    public enum Delivery {
        /** Once the next one starts, unless a later row proves otherwise. */
        CHECKED,
        /** At the end of its file. */
        GATHERED,
        /** Once the next one starts, on the user's word. Nothing waits for more input than that. */
        LIVE,
        /** Never: its rows are passed on in pieces as they come, and a bad one is dropped. */
        PIECES
    }

    /** How to take what could be read in two ways: 05:30, and 202401. */
    public enum TimeFormat {
        HOURS_MINUTES,
        MINUTES_SECONDS,
        NUMBER;

        @Override
        public String toString() {
            return name().replace('_', '-');
        }
    }

    public List<String> named(Role role) {
        return columns.getOrDefault(role, List.of());
    }

    public boolean isLive() {
        return delivery == Delivery.LIVE || delivery == Delivery.PIECES;
    }
}
