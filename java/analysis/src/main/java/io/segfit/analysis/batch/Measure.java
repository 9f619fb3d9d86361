package io.segfit.analysis.batch;

import io.segfit.analysis.CurveResult;
import io.segfit.analysis.schema.FieldPath;
import io.segfit.analysis.schema.Type.Scalar;

/** A numeric field of a result, by the name that limits and summaries know it by. */
public record Measure(String name, FieldPath path) {
    /** One number, or one for each item of a list. Where the result has none it is NaN. */
    public double[] of(CurveResult result) {
        return path.numbers(result);
    }

    public boolean isList() {
        return path.steps().contains(FieldPath.EACH);
    }

    /** Whether it is a date or a time where x is one. */
    public boolean isPosition() {
        return path.type() == Scalar.POSITION;
    }
}
