package io.segfit.cli.read.table;

import io.segfit.analysis.data.MissingValues;
import io.segfit.analysis.data.NumberText;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** The cells that stand for a missing value: the usual ones, and the user's own words and numbers. */
public final class Missing {
    private final Set<String> words = new HashSet<>();
    private final double[] numbers;

    public Missing(List<String> own) {
        numbers = new double[own.size()];
        for (int i = 0; i < numbers.length; i++) {
            String word = own.get(i).strip();
            words.add(word.toLowerCase(Locale.ROOT));
            double number = NumberText.parse(word, '.', false);
            numbers[i] = Double.isFinite(number) ? number : Double.NaN;
        }
    }

    public boolean includes(String text) {
        return MissingValues.includes(text) || (!words.isEmpty() && words.contains(text.toLowerCase(Locale.ROOT)));
    }

    /** The value itself, unless it is one of the user's numbers, however the file spells or rounds that. */
    public double filter(double value) {
        for (double number : numbers) {
            if (value == number || value == (float) number) {
                return Cell.MISSING;
            }
        }
        return value;
    }

    public boolean hasNumbers() {
        return Arrays.stream(numbers).anyMatch(Double::isFinite);
    }
}
