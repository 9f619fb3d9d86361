package io.segfit.internal.reference;

/** Solves small symmetric positive semi-definite systems. */
final class Cholesky {
    private static final double DEPENDENT = 1e-14;

    private Cholesky() {}

    /**
     * Overwrites r with W^-1 r, and W with its factors L D L'. An unknown that the earlier ones already
     * account for is left at zero, which does not change the fitted values.
     */
    static void solve(double[][] w, double[] r) {
        int size = r.length;
        double[] pivots = new double[size];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                double sum = w[i][j];
                for (int k = 0; k < j; k++) {
                    sum -= w[i][k] * pivots[k] * w[j][k];
                }
                if (j < i) {
                    w[i][j] = pivots[j] > 0 ? sum / pivots[j] : 0;
                    r[i] -= w[i][j] * r[j];
                } else {
                    pivots[i] = sum > DEPENDENT * w[i][i] ? sum : 0;
                }
            }
        }
        for (int i = size - 1; i >= 0; i--) {
            r[i] = pivots[i] > 0 ? r[i] / pivots[i] : 0;
            for (int k = i + 1; k < size; k++) {
                r[i] -= w[k][i] * r[k];
            }
        }
    }
}
