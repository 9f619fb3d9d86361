package io.segfit.analysis.data;

import io.segfit.Curve;
import java.io.Serializable;

/** Why a curve has no result: a status for the output, and its message. */
public record Problem(String status, String message) implements Serializable {
    public static Problem tooLong() {
        return new Problem("too_long", "the curve has more than " + Text.count(Curve.MAX_POINTS, "point"));
    }
}
