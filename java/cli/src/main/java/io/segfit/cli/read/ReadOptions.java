package io.segfit.cli.read;

import io.segfit.analysis.data.Role;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about the input. Whatever is null is worked out from the file.
 *
 * @param columns the columns named for each role, as the user wrote them
 */
public record ReadOptions(
        Map<Role, List<String>> columns,
        boolean wide,
        boolean gather,
        @Nullable Character delimiter,
        @Nullable Character decimalMark,
        @Nullable DateOrder dateOrder,
        @Nullable Charset encoding,
        @Nullable String sheet) {

    /** The order of day and month in a date such as 01/02/2024. */
    public enum DateOrder {
        DMY,
        MDY
    }

    List<String> named(Role role) {
        return columns.getOrDefault(role, List.of());
    }
}
