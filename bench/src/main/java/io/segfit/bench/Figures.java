package io.segfit.bench;

import java.util.Arrays;
import java.util.stream.Collectors;

/** The papers' tables, and our figures beside theirs. */
final class Figures {
    private Figures() {}

    static double[][] parse(String table) {
        return table.lines()
                .map(line -> Arrays.stream(line.split(" ", -1))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toArray(double[][]::new);
    }

    static String join(double[] row, int count) {
        return Arrays.stream(row, 0, count).mapToObj(Markdown::figure).collect(Collectors.joining(", "));
    }

    static String beside(double ours, double theirs) {
        return Markdown.figure(ours) + " (" + Markdown.figure(theirs) + ")";
    }
}
