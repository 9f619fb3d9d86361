package io.segfit.bench;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** Prints the tables that the docs hold. */
final class Markdown {
    private Markdown() {}

    static void table(String title, String... headings) {
        System.out.println("\n### " + title + "\n");
        row((Object[]) headings);
        System.out.println("|" + "---|".repeat(headings.length));
    }

    static void row(Object... cells) {
        System.out.println(Arrays.stream(cells).map(String::valueOf).collect(Collectors.joining(" | ", "| ", " |")));
    }

    static void comparisons(String title) {
        table(title, "work", "segfit", "compared with", "ratio");
    }

    /** A row that says how many times as fast our work is as the other. */
    static void faster(String work, double ours, double other) {
        row(work, time(ours), time(other), figure(other / ours) + " x as fast");
    }

    /** A row that says how many times as long our work takes as the other. */
    static void within(String work, double ours, double other) {
        row(work, time(ours), time(other), figure(ours / other) + " x the time");
    }

    static String time(double seconds) {
        if (Double.isNaN(seconds)) {
            return "not run";
        }
        return seconds < 1e-3
                ? figure(seconds * 1e6) + " µs"
                : seconds < 1 ? figure(seconds * 1e3) + " ms" : figure(seconds) + " s";
    }

    static String percent(long count, int whole) {
        return figure(100.0 * count / whole) + "%";
    }

    /** Three significant digits. */
    static String figure(double value) {
        if (!Double.isFinite(value)) {
            return "-";
        }
        BigDecimal rounded = BigDecimal.valueOf(value).round(new MathContext(3)).stripTrailingZeros();
        return Math.abs(value) >= 1000
                ? String.format(Locale.ROOT, "%,d", rounded.longValue())
                : rounded.toPlainString();
    }
}
