package io.segfit.cli.read.image;

import io.segfit.cli.console.FileException;
import io.segfit.cli.read.source.InputSource;
import io.segfit.cli.read.value.Progression;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** A frame of a pressure mat that is written as a grid, perhaps with labels along its top and its side. */
final class MatGrid {
    static final int LEAST_SIDE = 3;

    private MatGrid() {}

    static Levels levels(
            List<double[]> all, MatTitles titles, InputSource source, long lastLine, Consumer<String> notes) {
        int width = all.get(0).length;
        List<double[]> rows = all.subList(isLabels(Arrays.copyOfRange(all.get(0), 1, width)) ? 1 : 0, all.size());
        // Beside rows that are full, rows that are empty only space them out.
        List<double[]> filled = rows.stream()
                .filter(cells -> Arrays.stream(cells).anyMatch(Double::isFinite))
                .toList();
        boolean spacedOut = 2 * filled.size() - 1 <= rows.size()
                && IntStream.range(1, rows.size())
                        .noneMatch(r -> Arrays.stream(rows.get(r)).anyMatch(Double::isFinite)
                                && Arrays.stream(rows.get(r - 1)).anyMatch(Double::isFinite));
        List<double[]> kept = spacedOut && filled.size() >= LEAST_SIDE ? filled : rows;
        double[] lead = kept.stream().mapToDouble(cells -> cells[0]).toArray();
        long words = Arrays.stream(lead).filter(Double::isInfinite).count();
        int from = isLabels(lead) || words == lead.length ? 1 : 0;
        if (words > 0 && from == 0) {
            throw new FileException(
                    source + " has words among the numbers of its first column, above line " + (lastLine + 1));
        }
        if (from > 0 || kept.size() < all.size()) {
            notes.accept(source + ": skipped the labels or spacing rows of the grid");
        }
        float[] values = new float[kept.size() * (width - from)];
        for (int i = 0; i < values.length; i++) {
            values[i] = (float) kept.get(i / (width - from))[from + i % (width - from)];
        }
        return new Levels(values, width - from, titles.spacing());
    }

    /** Numbers or coordinates that go up in even steps, as no pressures do. */
    static boolean isLabels(double[] cells) {
        return Progression.isEven(cells);
    }
}
