package io.segfit.analysis.data;

import java.util.regex.Pattern;

/** A cell of a column that names or describes a curve. It is given back as it was read, so that tables can be joined on it. */
public record Key(String text) {
    /** Matches the start of a key that a spreadsheet could run. A signed number with a unit, such as -20C, calls nothing. */
    public static final Pattern FORMULA = Pattern.compile("^(?=[-=+@\\t\\r])(?![-+][-.,/%°\\p{L}\\d_ ]*$)");

    @Override
    public String toString() {
        return text;
    }

    /** Why a column cannot be kept. */
    public static String varies(String column, String one, String other) {
        return "column " + column + " holds both " + Text.quote(one) + " and " + Text.quote(other)
                + " in this curve, so it cannot be kept";
    }
}
