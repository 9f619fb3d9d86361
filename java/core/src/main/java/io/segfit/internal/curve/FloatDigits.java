package io.segfit.internal.curve;

/**
 * Widens a float to the shortest decimal that rounds to it, which is the number that a text file would hold. Widened bit
 * for bit, 0.1f is 0.10000000149, and the step that the data was rounded to is lost.
 */
public final class FloatDigits {
    /** The largest power of ten that a double holds exactly. A float that needs a larger one shows no step anyway. */
    private static final int MOST_DECIMALS = 22;

    /** At index b, the greatest power of ten whose reciprocal exceeds 2^-b, as far as a double holds ten times that. */
    private static final double[] SCALES = scales();

    /** The relative error of a number in a workbook, which has fifteen digits. */
    private static final double PRINTED = 5e-15;

    private static final int KEPT_DIGITS = 6;

    private static final int FLOAT_BITS = 23;
    private static final int HALF_BITS = 10;
    private static final int LEAST_HALF_EXPONENT = -14;

    private FloatDigits() {}

    public static double widen(float value) {
        double digits = shortest(value, FLOAT_BITS - Math.getExponent(value));
        // Just below a power of two, floats lie twice as close.
        return (float) digits == value ? digits : value;
    }

    /** The same for the sixteen bits of a half float. */
    public static double widenHalf(short bits) {
        int exponent = (bits >> HALF_BITS & 0x1f) + LEAST_HALF_EXPONENT - 1;
        int fraction = bits & ((1 << HALF_BITS) - 1);
        int places = HALF_BITS - Math.max(exponent, LEAST_HALF_EXPONENT);
        double size = exponent > 1 - LEAST_HALF_EXPONENT
                ? (fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN)
                : Math.scalb((double) fraction + (exponent < LEAST_HALF_EXPONENT ? 0 : 1 << HALF_BITS), -places);
        return shortest(bits < 0 ? -size : size, places);
    }

    /**
     * Gives their digits back to floats that a writer has widened bit for bit, and printed in full or, as pandas does in
     * JSON, to ten decimals. Nothing changes unless every value is such a float and has at most the six digits that any
     * float keeps, which values that were never rounded all have only by a rare chance.
     */
    public static void restore(double[] values) {
        for (double value : values) {
            if (value != Math.rint(value) && !isRoundedFloat(value)) {
                return;
            }
        }
        for (int i = 0; i < values.length; i++) {
            values[i] = values[i] == Math.rint(values[i]) ? values[i] : widen((float) values[i]);
        }
    }

    private static boolean isRoundedFloat(double value) {
        float narrow = (float) value;
        if (Math.abs(value - narrow) > PRINTED * Math.abs(value) && value != Math.rint(narrow * 1e10) / 1e10) {
            return false;
        }
        double digits = widen(narrow);
        if (digits == value) {
            return true;
        }
        double scale = Math.pow(10, KEPT_DIGITS - 1 - Math.floor(Math.log10(Math.abs(digits))));
        return Math.rint(digits * scale) / scale == digits;
    }

    /**
     * The numbers that round to a value with so many binary places span 2^-places. That holds at most one multiple of
     * the next larger power of ten, and at least one of the next smaller.
     */
    private static double shortest(double value, int places) {
        if (places <= 0 || places >= SCALES.length) {
            return value;
        }
        double scale = SCALES[places];
        double coarse = Math.rint(value * scale) / scale;
        double halfStep = Double.longBitsToDouble((long) (Double.MAX_EXPONENT - places - 1) << 52);
        return Math.abs(coarse - value) < halfStep ? coarse : Math.rint(value * (10 * scale)) / (10 * scale);
    }

    private static double[] scales() {
        double[] scales = new double[(int) (MOST_DECIMALS / Math.log10(2)) + 1];
        for (int places = 0; places < scales.length; places++) {
            scales[places] = Math.pow(10, Math.floor(places * Math.log10(2)));
        }
        return scales;
    }
}
