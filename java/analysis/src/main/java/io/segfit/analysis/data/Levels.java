package io.segfit.analysis.data;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;

/** The labels of a covariate of text, each with a number that stands for it among a curve's values. Safe for many threads. */
public final class Levels implements Serializable {
    private static final long serialVersionUID = 1;

    private final HashMap<String, Integer> codes = new HashMap<>();
    private final ArrayList<String> labels = new ArrayList<>();

    /** Whether cells, none of them missing, are mostly text. A word among numbers is a fault, and makes no factor. */
    public static boolean areText(List<String> cells) {
        long values = cells.stream()
                .filter(cell -> NumberText.looksLikeOne(cell) || DateText.looksLikeOne(cell))
                .count();
        return 2 * values < cells.size();
    }

    public synchronized int code(String label) {
        return codes.computeIfAbsent(label, fresh -> {
            labels.add(fresh);
            return labels.size() - 1;
        });
    }

    public synchronized String[] labels(double[] coded) {
        return Arrays.stream(coded).mapToObj(code -> labels.get((int) code)).toArray(String[]::new);
    }
}
