package io.segfit.analysis.data;

import java.util.Locale;
import java.util.Set;

/** The ways in which tables say that a value is missing. */
public final class MissingValues {
    private static final Set<String> WORDS = Set.of(
            "", "na", "nan", "-nan", "nat", "n/a", "n.a.", "#n/a", "<na>", "null", "\\n", ".", "..", "...", "…", "-",
            "--", "–", "—", ":");

    private MissingValues() {}

    public static boolean includes(String text) {
        return text.length() <= 4 && WORDS.contains(text.toLowerCase(Locale.ROOT));
    }
}
