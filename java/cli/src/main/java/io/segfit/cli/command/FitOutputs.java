package io.segfit.cli.command;

import io.segfit.Engine;
import io.segfit.Family;
import io.segfit.Fitter;
import io.segfit.Join;
import io.segfit.Method;
import io.segfit.Profile;
import io.segfit.analysis.Analysis;
import io.segfit.analysis.CurveResult;
import io.segfit.analysis.InferenceOptions;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.option.Option;
import io.segfit.cli.plot.FootprintImage;
import io.segfit.cli.plot.Subject;
import io.segfit.cli.write.Outputs;
import io.segfit.cli.write.PointFiles;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What is written and drawn of a fit beside its record, whichever command found it. */
final class FitOutputs {
    // The most points for which a report waits for the likelihood profile.
    private static final int QUICK_PROFILE = 5000;
    private static final int QUICK_SLOW_PROFILE = 250;

    static final Option<Path> FITTED =
            Option.of("fitted", Path.class, "FILE", "Write each point with its fitted value, residual and segment.");

    private final Analysis analysis;
    private final PointFiles files;
    private final Workers workers;

    FitOutputs(Arguments arguments, Analysis analysis, Outputs outputs, Workers workers) {
        this.analysis = analysis;
        this.workers = workers;
        files = new PointFiles(outputs, arguments.find(FITTED), arguments.find(InferenceOptions.PROFILE));
    }

    Subject write(CurveResult result, @Nullable FootprintImage image) {
        if (!result.isOk()) {
            return new Subject(result, null, null, List::of);
        }
        files.write(result.input(), result.fit(), result.inferred().profiles());
        boolean hasProfile = !analysis.isTogether()
                && analysis.model()
                        .filter(model -> model.method() == Method.ML || model.method() == Method.QUANDT)
                        .isPresent();
        return new Subject(
                result, hasProfile ? () -> profileIfQuick(result) : null, image, () -> analysis.criteriaToDraw(result));
    }

    private List<Profile> profileIfQuick(CurveResult result) {
        List<Profile> written = result.inferred().profiles();
        if (written != null) {
            return written;
        }
        Fitter fitter = workers.fitter();
        boolean slowSearch = result.pieces().size() > 3
                || result.fit().model().family() != Family.NORMAL
                || result.fit().model().join() == Join.SMOOTH
                || result.fit().autocorrelation().isPresent()
                || !result.fit().covariateNames().isEmpty()
                || fitter.info().engine() == Engine.REFERENCE;
        return result.fit().size() <= (slowSearch ? QUICK_SLOW_PROFILE : QUICK_PROFILE)
                ? result.budget()
                        .spend(
                                fitter,
                                timed -> timed.profile(
                                        result.fit().model(),
                                        result.input()
                                                .curve(result.fit().model().log())))
                        .orElse(List.of())
                : List.of();
    }
}
