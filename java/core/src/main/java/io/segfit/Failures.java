package io.segfit;

import io.segfit.engine.Limits;
import io.segfit.engine.Outcome;
import io.segfit.engine.Records;
import io.segfit.engine.Spec;

/** Puts the engines' outcomes into the API's terms. */
final class Failures {
    private Failures() {}

    static Status status(int outcome) {
        return switch (outcome) {
            case Outcome.OK -> Status.OK;
            case Outcome.TOO_SHORT -> Status.TOO_SHORT;
            case Outcome.NOT_FINITE -> Status.NOT_FINITE;
            case Outcome.FLAT -> Status.FLAT;
            case Outcome.STRAIGHT -> Status.STRAIGHT;
            case Outcome.NO_ADMISSIBLE_BREAKS -> Status.NO_ADMISSIBLE_BREAKS;
            case Outcome.OUT_OF_RANGE -> Status.OUT_OF_RANGE;
            case Outcome.TOO_LONG -> Status.TOO_LONG;
            case Outcome.BAD_WEIGHT -> Status.BAD_WEIGHT;
            default -> throw new IllegalStateException("unknown outcome " + outcome);
        };
    }

    static String message(Model model, Spec spec, Records records, int curve) {
        int n = records.points(curve);
        return switch (status(records.status(curve))) {
            case OK -> "";
            case TOO_SHORT ->
                "the curve has " + n + (n == 1 ? " point" : " points") + ", and " + model.segments()
                        + " needs at least " + spec.pointsNeeded(n);
            case NOT_FINITE ->
                "point " + (records.culprit(curve) + 1) + " of " + n + " has a value that is infinite or NaN";
            case FLAT -> "every y is the same, so there are no change points";
            case STRAIGHT -> "one straight line fits to rounding error, so there are no change points";
            case NO_ADMISSIBLE_BREAKS ->
                spec.minWidth() > 0
                        ? "the curve cannot be cut into " + spec.segments()
                                + " segments that each have enough distinct x " + "and a width of " + spec.minWidth()
                        : "too few distinct x for " + model.segments()
                                + ": a change point cannot separate equal values";
            case OUT_OF_RANGE ->
                "x and y must each span between " + Limits.SMALLEST_SPAN + " and " + Limits.LARGEST_SPAN
                        + ", with no step of x below " + Limits.FINEST_STEP + " of its span; change their units";
            case TOO_LONG -> "the curve has " + n + " points, and the limit is " + Spec.MAX_POINTS;
            case BAD_WEIGHT ->
                "the weight of point " + (records.culprit(curve) + 1) + " of " + n
                        + " is not a positive number between " + Limits.SMALLEST_WEIGHT + " and "
                        + Limits.LARGEST_WEIGHT;
        };
    }
}
