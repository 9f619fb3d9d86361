package io.segfit.internal.linear;

/**
 * One segment's rows of the design matrix.
 *
 * <p>With u running from 0 to 1 across the segment, its curve is {@code left (1 - u) + right u + bulge u
 * (1 - u)}. Joined neighbours then simply share a parameter, the height at their change point. This is
 * the paper's model in a basis that stays well conditioned when the variances are far apart.
 */
final class SegmentDesign {
    private final int degree;
    private final double from;
    private final double to;
    private final int[] parameters;

    /** The columns are the segment's own, the covariates, and y. */
    private final double[][] rows;

    /**
     * Lays a segment's rows out.
     *
     * @param parameters where in beta are the left height, the right height and the bulge, as far as the degree has them
     */
    SegmentDesign(Factor factor, double xUnit, double from, double to, int[] parameters) {
        degree = factor.degree();
        this.from = from;
        this.to = to;
        this.parameters = parameters;
        double[][] basis = basisInTermsOf(factor, xUnit);
        double[][] triangle = factor.rows();
        rows = new double[triangle.length][];
        for (int r = 0; r < rows.length; r++) {
            rows[r] = triangle[r].clone();
            for (int column = 0; column <= degree; column++) {
                rows[r][column] = 0;
                for (int term = 0; term <= degree; term++) {
                    rows[r][column] += triangle[r][term] * basis[column][term];
                }
            }
        }
    }

    boolean hasWidth() {
        return degree == 0 || to > from;
    }

    void addTo(Triangle system, double scale) {
        int width = system.rows().length;
        for (double[] row : rows) {
            double[] spread = new double[width];
            for (int c = 0; c < row.length; c++) {
                spread[place(c, width)] = scale * row[c];
            }
            system.add(spread);
        }
    }

    double rss(double[] beta) {
        double rss = 0;
        for (double[] row : rows) {
            double residual = row[row.length - 1];
            for (int c = 0; c < row.length - 1; c++) {
                residual -= row[c] * beta[place(c, beta.length + 1)];
            }
            rss += residual * residual;
        }
        return rss;
    }

    /** The segment's curve in rising powers of x - origin. */
    double[] coefficients(double[] beta, double origin) {
        double left = beta[parameters[0]];
        if (degree == 0) {
            return new double[] {left, 0, 0};
        }
        double right = beta[parameters[1]];
        double bulge = degree == 2 ? beta[parameters[2]] : 0;
        double width = to - from;
        double behind = (origin - from) / width;
        double ahead = (to - origin) / width;
        return new double[] {
            left * ahead + right * behind + bulge * behind * ahead,
            (right - left + bulge * (ahead - behind)) / width,
            -bulge / width / width
        };
    }

    /** Of one of the segment's columns, in the whole system. */
    private int place(int column, int width) {
        return column <= degree ? parameters[column] : width - rows.length + column;
    }

    private double[][] basisInTermsOf(Factor factor, double xUnit) {
        if (degree == 0) {
            return new double[][] {{1}};
        }
        double width = to - from;
        double behind = (factor.anchor() - from) / width;
        double ahead = (to - factor.anchor()) / width;
        double overhang = (to - Math.max(factor.anchor(), factor.furthest()))
                - (Math.min(factor.anchor(), factor.furthest()) - from);
        double rate = xUnit / width;
        return new double[][] {
            {ahead, -rate, 0}, {behind, rate, 0}, {behind * ahead, overhang / width * rate, -rate * rate}
        };
    }
}
