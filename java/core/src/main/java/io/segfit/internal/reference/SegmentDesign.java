package io.segfit.internal.reference;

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
    private final double width;
    private final int[] parameters;
    private final double[][] design;
    private final double[] response;

    /**
     * Lays a segment's rows out for the given parameters.
     *
     * @param parameters where in beta are the left height, the right height and the bulge, as far as the
     *     degree has them, and then the covariates' coefficients
     */
    SegmentDesign(Factor factor, double xUnit, double from, int[] parameters) {
        this.degree = factor.degree();
        this.from = from;
        this.width = factor.highestX() - from;
        this.parameters = parameters;
        double[][] basis = basisInPowersOfT(factor, xUnit);
        double[][] triangle = factor.triangle();
        design = new double[triangle.length][parameters.length];
        response = new double[triangle.length];
        for (int row = 0; row < triangle.length; row++) {
            for (int column = 0; column <= degree; column++) {
                for (int power = 0; power <= degree; power++) {
                    design[row][column] += triangle[row][power] * basis[column][power];
                }
            }
            System.arraycopy(triangle[row], degree + 1, design[row], degree + 1, parameters.length - degree - 1);
            response[row] = triangle[row][parameters.length];
        }
    }

    /** Adds this segment's share of W = X'DX, and of r - W beta = X'D(y - X beta). */
    void accumulate(double precision, double[] beta, double[][] w, double[] r) {
        for (int row = 0; row < design.length; row++) {
            double residual = residual(row, beta);
            for (int a = 0; a < parameters.length; a++) {
                double weighted = precision * design[row][a];
                r[parameters[a]] += weighted * residual;
                for (int b = 0; b < parameters.length; b++) {
                    w[parameters[a]][parameters[b]] += weighted * design[row][b];
                }
            }
        }
    }

    double rss(double[] beta) {
        double rss = 0;
        for (int row = 0; row < design.length; row++) {
            double residual = residual(row, beta);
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
        double u = (origin - from) / width;
        return new double[] {
            left * (1 - u) + right * u + bulge * u * (1 - u),
            (right - left + bulge * (1 - 2 * u)) / width,
            -bulge / width / width
        };
    }

    private double residual(int row, double[] beta) {
        double residual = response[row];
        for (int a = 0; a < parameters.length; a++) {
            residual -= design[row][a] * beta[parameters[a]];
        }
        return residual;
    }

    private double[][] basisInPowersOfT(Factor factor, double xUnit) {
        if (degree == 0) {
            return new double[][] {{1}};
        }
        double behind = (factor.anchor() - from) / width;
        double ahead = (factor.highestX() - factor.anchor()) / width;
        double rate = xUnit / width;
        return new double[][] {
            {ahead, -rate, 0}, {behind, rate, 0}, {behind * ahead, (ahead - behind) * rate, -rate * rate}
        };
    }
}
