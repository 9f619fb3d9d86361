package io.segfit.cli.write;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Rounds a set of numbers for the eye, all to the same decimal place, so that they line up. */
public final class Rounding {
    private static final int DIGITS = 5;
    private static final int MOST_DECIMALS = 9;
    private static final int DIGITS_OF_A_DOUBLE = 17;
    private static final double LARGEST_PLAIN = 1e15;

    private final int decimals;
    /** Whether the values are so near one another that it takes the decimals to tell them apart. */
    private final boolean crowded;

    private Rounding(int decimals, boolean crowded) {
        this.decimals = decimals;
        this.crowded = crowded;
    }

    /** The shortest digits that read back as the same double. */
    static String exact(double value) {
        return NumberOutput.toString(value, true);
    }

    /** Five digits of the typical value, more if they differ only further on, and fewer if that is exact. */
    public static Rounding suitedTo(double... values) {
        double[] sizes = Arrays.stream(values)
                .filter(v -> v != 0 && Double.isFinite(v))
                .map(Math::abs)
                .sorted()
                .toArray();
        if (sizes.length == 0) {
            return new Rounding(0, false);
        }
        double typical = sizes[sizes.length / 2];
        double spread = sizes[sizes.length - 1] - sizes[0];
        double scale = spread > typical * 1e-14 ? Math.min(typical, 10 * spread) : typical;
        int wanted = Math.max(0, DIGITS - 1 - (int) Math.floor(Math.log10(scale)));
        int decimals = 0;
        while (decimals < wanted && !areExact(sizes, decimals)) {
            decimals++;
        }
        return new Rounding(decimals, scale <= typical * 1e-3);
    }

    /** Suited to those of the cells that are floating-point numbers. */
    public static Rounding suitedToCells(List<?> cells) {
        return suitedTo(cells.stream()
                .filter(Double.class::isInstance)
                .mapToDouble(Double.class::cast)
                .toArray());
    }

    /** One number by itself, to five significant digits and never short of its units. */
    public static String of(double value) {
        if (!Double.isFinite(value)) {
            return "";
        }
        double size = Math.abs(value);
        if (size != 0 && (size < 1e-4 || size >= LARGEST_PLAIN)) {
            BigDecimal rounded =
                    BigDecimal.valueOf(value).round(new MathContext(DIGITS)).stripTrailingZeros();
            int exponent = rounded.precision() - rounded.scale() - 1;
            return rounded.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
        }
        int digits = Math.max(DIGITS, (int) Math.log10(Math.max(size, 1)) + 1);
        return BigDecimal.valueOf(value)
                .round(new MathContext(digits))
                .stripTrailingZeros()
                .toPlainString();
    }

    public String format(double value) {
        double size = Math.abs(value);
        // A value far smaller than the rest must not be shown as zero.
        boolean lost = size > 0 && size < Math.pow(10, 1.0 - decimals) && !areExact(new double[] {size}, decimals);
        boolean tooFine = decimals > MOST_DECIMALS && (!crowded || size < 1e-4);
        if (lost || tooFine || !(size < LARGEST_PLAIN)) {
            return of(value);
        }
        BigDecimal digits = new BigDecimal(exact(value));
        int beforePoint = digits.precision() - digits.scale();
        return digits.setScale(Math.min(decimals, DIGITS_OF_A_DOUBLE - beforePoint), RoundingMode.HALF_EVEN)
                .toPlainString();
    }

    /** Rounds a floating-point number, and gives any other cell as it is. */
    public String formatCell(@Nullable Object cell) {
        return cell instanceof Double number ? format(number) : Objects.toString(cell, "");
    }

    private static boolean areExact(double[] sizes, int decimals) {
        double power = Math.pow(10, decimals);
        for (double size : sizes) {
            if (Math.abs(size * power - Math.rint(size * power)) > 1e-13 * size * power) {
                return false;
            }
        }
        return true;
    }
}
