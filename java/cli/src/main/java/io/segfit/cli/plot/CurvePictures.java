package io.segfit.cli.plot;

import io.segfit.analysis.CurveResult;
import io.segfit.cli.write.View;
import org.jspecify.annotations.Nullable;

/** Collects the curves of a run, and then draws the only one in full, or a summary of several. */
public final class CurvePictures {
    private final Pictures pictures;
    private final View<CurveResult> view;
    private final BatchSummary summary;
    private @Nullable Subject only;
    private boolean started;

    public CurvePictures(Pictures pictures, View<CurveResult> view) {
        this.pictures = pictures;
        this.view = view;
        summary = new BatchSummary(view.tableColumns());
    }

    public void add(Subject subject) {
        if (!started) {
            started = true;
            only = subject;
            return;
        }
        if (only != null) {
            summary.add(only);
            only = null;
        }
        summary.add(subject);
    }

    public void draw() {
        if (only != null) {
            pictures.draw(only, view);
        } else {
            pictures.draw(summary);
        }
    }
}
