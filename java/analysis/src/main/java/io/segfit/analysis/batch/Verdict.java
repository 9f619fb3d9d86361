package io.segfit.analysis.batch;

import io.segfit.analysis.CurveResult;
import io.segfit.analysis.data.Text;
import java.util.List;

/** Whether a curve was fitted and met every limit. */
public enum Verdict {
    PASS,
    FAIL;

    /** Of a command or a Spark job in which any curve failed. */
    public static final int EXIT_STATUS = 4;

    private final String word = Text.lowerCase(this);

    public static Verdict of(CurveResult result, List<FieldLimit> broken) {
        return result.isOk() && broken.isEmpty() ? PASS : FAIL;
    }

    /** As the output spells it. */
    @Override
    public String toString() {
        return word;
    }
}
