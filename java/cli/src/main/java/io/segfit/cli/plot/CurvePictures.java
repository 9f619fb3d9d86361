package io.segfit.cli.plot;

import io.segfit.cli.write.FitView;
import org.jspecify.annotations.Nullable;

/** Collects the curves of a run, and then draws the only one in full, or a summary of several. */
public final class CurvePictures {
    private final Pictures pictures;
    private final FitView view;
    private final Cards cards = new Cards();
    private final BatchPage page;
    private @Nullable Subject only;
    private boolean started;

    public CurvePictures(Pictures pictures, FitView view) {
        this.pictures = pictures;
        this.view = view;
        page = new BatchPage(view);
    }

    public void add(Subject subject) {
        if (!started) {
            started = true;
            only = subject;
            return;
        }
        if (only != null) {
            collect(only);
            only = null;
        }
        collect(subject);
    }

    public void draw() {
        if (only != null) {
            pictures.draw(only, view);
        } else {
            pictures.draw(cards, page);
        }
    }

    private void collect(Subject subject) {
        if (pictures.plot() != null) {
            cards.add(subject.result());
        }
        if (pictures.report() != null) {
            page.add(subject);
        }
    }
}
