package io.segfit.internal.inference;

import io.segfit.Family;
import io.segfit.internal.linear.Products;
import java.util.stream.IntStream;

/** The profile likelihood of a knot's place, with the two segments beside it and their variances fitted anew. */
final class LocalProfile {
    private static final double TOLERANCE = 1e-3;
    private static final int MOST_ROUNDS = 50;

    private final WorkingFit fit;
    private final int changePoint;
    private final SegmentPair pair;
    private final int fittedBreak;
    private final int[] groupSizes;
    private final SegmentPair.Squares fitted;

    /** For each side, the sum of squares of the other segments that share its variance. */
    private final double[] elsewhere = new double[2];

    /** That of a variance common to all the points. */
    private final double whole;

    /**
     * The best fit at one place.
     *
     * @param loss minus twice its log-likelihood, but for a constant
     * @param scale what the variances in the sums must be multiplied by
     * @param points from which the variance on each side is estimated; none for counts
     */
    record PlaceFit(double place, Products sums, double loss, double scale, int... points) {
        /** How far a function of a side's coefficients can move for a further loss. */
        double reach(double[] function, int side, double room) {
            double squares = points.length == 0 ? room : points[side] * Math.expm1(room / points[side]);
            return Math.sqrt(sums.variance(function) * scale * squares);
        }
    }

    /** The pair must have the fit's own variances, in which a Gaussian group's sum of squares is its size. */
    LocalProfile(WorkingFit fit, int changePoint, SegmentPair pair) {
        this.fit = fit;
        this.changePoint = changePoint;
        this.pair = pair;
        fittedBreak = fit.ends()[changePoint];
        groupSizes = new int[] {fit.groupSize(changePoint), fit.groupSize(changePoint + 1)};
        fitted = pair.squaresOfFit();
        whole = fit.spec().noise().family() == Family.STUDENT
                ? IntStream.range(0, fit.ends().length)
                        .mapToDouble(fit::squares)
                        .sum()
                : groupSizes[0];
        for (int s = 0; fit.changesVariance(changePoint) && s < fit.ends().length; s++) {
            for (int side = 0; side < 2 && (s < changePoint || s > changePoint + 1); side++) {
                elsewhere[side] += fit.spec().group(s) == fit.spec().group(changePoint + side) ? fit.squares(s) : 0;
            }
        }
    }

    PlaceFit at(double place) {
        int at = place == fit.changePoints()[changePoint] ? fittedBreak : pair.breakAt(place);
        if (fit.changesVariance(changePoint)) {
            return withTwoVariances(at, place);
        }
        Products sums = pair.refit(at, place, fit.spec().sharedTerms());
        double added = sums.rss() - fitted.left() - fitted.right() - fitted.others();
        if (fit.spec().noise().hasCounts()) {
            return new PlaceFit(place, sums, added, 1);
        }
        int n = groupSizes[0];
        double scale = scale(changePoint, n, whole + added);
        return new PlaceFit(place, sums, loss(n, whole + added, scale), scale, n, n);
    }

    /** The coefficients and the variances are found in turn. */
    private PlaceFit withTwoVariances(int at, double place) {
        int moved = at - fittedBreak;
        int left = groupSizes[0] + moved;
        int right = groupSizes[1] - moved;
        double constant = moved * Math.log(fit.variances()[changePoint] / fit.variances()[changePoint + 1]);
        double leftScale = 1;
        double rightScale = 1;
        double before = Double.POSITIVE_INFINITY;
        for (int round = 1; ; round++) {
            Products sums = pair.refit(at, place, fit.spec().sharedTerms(), leftScale, rightScale);
            SegmentPair.Squares squares = pair.squares(at, sums.coefficients());
            double leftSquares = elsewhere[0] + squares.left();
            double rightSquares = elsewhere[1] + squares.right();
            leftScale = scale(changePoint, left, leftSquares);
            rightScale = scale(changePoint + 1, right, rightSquares);
            double loss = constant
                    + squares.others()
                    + loss(left, leftSquares, leftScale)
                    + loss(right, rightSquares, rightScale);
            if (!(before - loss > TOLERANCE) || round == MOST_ROUNDS) {
                return new PlaceFit(place, sums, loss, 1, left, right);
            }
            before = loss;
        }
    }

    /** A group's best variance, over the fitted one. */
    private double scale(int segment, int points, double squares) {
        return Math.max(squares / points, fit.sample().floor() / fit.variances()[segment]);
    }

    private static double loss(int points, double squares, double scale) {
        return points * Math.log(scale) + squares / scale;
    }
}
