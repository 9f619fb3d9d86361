package io.segfit.internal.solver;

import io.segfit.Status;
import io.segfit.internal.curve.Collinearity;
import io.segfit.internal.model.Limits;
import io.segfit.internal.model.ModelOptions;
import io.segfit.internal.model.Spec;
import io.segfit.internal.model.StatusCode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Puts the engines' codes into the API's terms. */
public final class Failures {
    private Failures() {}

    public static Status status(int outcome) {
        return switch (outcome) {
            case StatusCode.OK -> Status.OK;
            case StatusCode.TOO_SHORT -> Status.TOO_SHORT;
            case StatusCode.NOT_FINITE -> Status.NOT_FINITE;
            case StatusCode.FLAT -> Status.FLAT;
            case StatusCode.STRAIGHT -> Status.STRAIGHT;
            case StatusCode.NO_ADMISSIBLE_BREAKS, StatusCode.NO_SHARED_BREAKS -> Status.NO_ADMISSIBLE_BREAKS;
            case StatusCode.OUT_OF_RANGE -> Status.OUT_OF_RANGE;
            case StatusCode.ILL_CONDITIONED -> Status.ILL_CONDITIONED;
            case StatusCode.TOO_LONG -> Status.TOO_LONG;
            case StatusCode.BAD_WEIGHT -> Status.BAD_WEIGHT;
            case StatusCode.COLLINEAR -> Status.COLLINEAR;
            case StatusCode.UNEVEN_X -> Status.UNEVEN_X;
            case StatusCode.NO_SLOPE, StatusCode.NO_ROOT -> Status.NO_SOLUTION;
            case StatusCode.X_NOT_POSITIVE, StatusCode.Y_NOT_POSITIVE -> Status.NOT_POSITIVE;
            case StatusCode.BAD_COUNT, StatusCode.BAD_TRIALS, StatusCode.TOO_MANY_SUCCESSES -> Status.BAD_COUNT;
            default -> throw new IllegalStateException("unknown outcome " + outcome);
        };
    }

    static String message(ModelOptions model, Spec spec, PackedFits records, int curve) {
        int n = records.points(curve);
        String point = "point " + (records.culprit(curve) + 1) + " of " + (n + records.dropped(curve));
        return switch (status(records.status(curve))) {
            case OK -> "";
            case TOO_SHORT ->
                "the curve has " + n + (n == 1 ? " point" : " points") + ", and " + model.segments + " needs at least "
                        + spec.pointsNeeded(n);
            case NOT_FINITE -> point + " has a value that is infinite or NaN";
            case FLAT ->
                (spec.noise().hasCounts() ? "every rate" : "every y") + " is the same, so there are no change points";
            case STRAIGHT -> "one straight line fits to rounding error, so there are no change points";
            case NO_ADMISSIBLE_BREAKS ->
                records.status(curve) == StatusCode.NO_SHARED_BREAKS
                        ? "no shared change points" + (model.within.isEmpty() ? "" : " within their ranges")
                                + " leave every curve enough points for each segment of " + model.segments
                        : noBreaks(model, spec.bounds());
            case COLLINEAR -> collinear(spec, records.culprit(curve));
            case UNEVEN_X -> "the method needs evenly spaced x, with none missing";
            case NO_SOLUTION ->
                records.status(curve) == StatusCode.NO_SLOPE
                        ? "no pairwise slope lies in the range that the method allows"
                        : "the moment equation has no root within the curve";
            case OUT_OF_RANGE ->
                "x, y and any covariates must each span between " + Limits.SMALLEST_SPAN + " and " + Limits.LARGEST_SPAN
                        + ", with no step of x below " + Limits.FINEST_STEP + " of its span; change their units";
            case ILL_CONDITIONED ->
                "a gap in x is so much wider than the steps beside it that a piece's coefficients cannot hold "
                        + "the fit in double precision; fit the two sides apart, or take the logarithm of x";
            case TOO_LONG -> "the curve has " + n + " points, and the limit is " + Spec.MAX_POINTS;
            case BAD_WEIGHT ->
                "the weight of " + point
                        + " is not a positive number between " + Limits.SMALLEST_WEIGHT + " and "
                        + Limits.LARGEST_WEIGHT;
            case NOT_POSITIVE, BAD_COUNT -> point + " has " + badValue(records.status(curve));
        };
    }

    private static String badValue(int outcome) {
        return switch (outcome) {
            case StatusCode.X_NOT_POSITIVE -> "an x that is not positive, and so has no logarithm";
            case StatusCode.Y_NOT_POSITIVE -> "a y that is not positive, and so has no logarithm";
            case StatusCode.BAD_COUNT -> "a count that is not a whole number from 0 to " + Limits.LARGEST_COUNT;
            case StatusCode.BAD_TRIALS -> "trials that are not a whole number up to " + Limits.LARGEST_COUNT;
            default -> "more successes than trials";
        };
    }

    private static String noBreaks(ModelOptions model, Spec.Bounds bounds) {
        if (bounds.fixedBreaks().length > 0) {
            return "the breaks " + Arrays.toString(bounds.fixedBreaks())
                    + " leave a segment too short, or separate equal values";
        }
        for (String option : List.of("at", "within")) {
            if (model.text().containsKey(option)) {
                return "change points " + option + " " + model.text().get(option) + " leave a segment of "
                        + model.segments + " with too few points or too little width, or lie outside the curve";
            }
        }
        if (bounds.minWidth() > 0) {
            return "the curve has no room for " + model.segments + " with enough distinct x and a width of "
                    + bounds.minWidth() + " in every segment";
        }
        return "too few distinct x for " + model.segments + ": a change point cannot separate equal values";
    }

    private static String collinear(Spec spec, long bits) {
        List<String> names = spec.covariateNames();
        List<String> involved = new ArrayList<>();
        for (int c = 0; c < names.size(); c++) {
            if ((bits >> c & 1) != 0) {
                involved.add(names.get(c));
            }
        }
        String last = involved.remove(involved.size() - 1);
        if ((bits >> Collinearity.X_BIT & 1) != 0) {
            involved.add("x");
        }
        if (spec.season().includes(names.lastIndexOf(last))) {
            return involved.isEmpty()
                    ? "every x falls at the same place in the period, so no season can be seen"
                    : "the season cannot be told apart from " + String.join(" and ", involved)
                            + "; leave one of them out, or take fewer harmonics";
        }
        return "covariate " + last
                + (involved.isEmpty() ? " is constant" : " is collinear with " + String.join(" and ", involved))
                + ", so its effect cannot be told apart; leave it out";
    }
}
