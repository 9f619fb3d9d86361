package io.segfit.cli.command;

import io.segfit.Engine;
import io.segfit.Family;
import io.segfit.Fitter;
import io.segfit.Join;
import io.segfit.Method;
import io.segfit.Model;
import io.segfit.Profile;
import io.segfit.Variance;
import io.segfit.analysis.CurveResult;
import io.segfit.analysis.EngineOptions;
import io.segfit.analysis.FitAnalysis;
import io.segfit.analysis.FitEvidence;
import io.segfit.analysis.FitOptions;
import io.segfit.analysis.data.Role;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.option.Option;
import io.segfit.analysis.option.OptionTable;
import io.segfit.cli.console.Console;
import io.segfit.cli.plot.FootprintImage;
import io.segfit.cli.plot.Subject;
import io.segfit.cli.write.Outputs;
import io.segfit.cli.write.PointFiles;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What {@code fit} and {@code footprint} write and draw of a fit, beside its record. */
final class FitOutputs {
    // The most points for which a report waits for the likelihood profile.
    private static final int QUICK_PROFILE = 5000;
    private static final int QUICK_SLOW_PROFILE = 250;

    /** The options that those two commands share. */
    static final OptionTable OPTIONS = new OptionTable(
            FitOptions.TABLE,
            EngineOptions.TABLE,
            new OptionTable().with(Workers.THREADS),
            OutputOptions.WITH_PICTURES);

    private static final Option<Path> FITTED = OPTIONS.add(
            Option.of("fitted", Path.class, "FILE", "Write each point with its fitted value, residual and segment."));
    static final Option<Path> PROFILE = OPTIONS.add(Option.of(
                    "profile", Path.class, "FILE", "Write the best log-likelihood for each place of each change point.")
            .needs(FitOptions.METHOD.is(Method.ML, Method.QUANDT)));

    private final PointFiles files;
    private final Workers workers;

    FitOutputs(Arguments arguments, Outputs outputs, Workers workers) {
        this.workers = workers;
        files = new PointFiles(outputs, arguments.find(FITTED), arguments.find(PROFILE));
    }

    static FitAnalysis analysis(Console console, Arguments arguments) {
        FitAnalysis analysis = new FitAnalysis(arguments, arguments.has(PROFILE));
        Model model = analysis.model();
        if (model.join() == Join.CONTINUOUS
                && model.variance() == Variance.COMMON
                && model.segments().contains("CC")) {
            console.say(
                    "two joined constants are one, so nothing places the change point between them; for steps, add --join free");
        }
        return analysis;
    }

    Subject<FitEvidence> write(CurveResult<FitEvidence> result, @Nullable FootprintImage image) {
        if (!result.isOk()) {
            return new Subject<>(result, null, null);
        }
        files.write(result.input(), result.fit(), result.evidence().profiles());
        Method method = result.fit().model().method();
        return new Subject<>(
                result, method == Method.ML || method == Method.QUANDT ? () -> profileIfQuick(result) : null, image);
    }

    private List<Profile> profileIfQuick(CurveResult<FitEvidence> result) {
        List<Profile> written = result.evidence().profiles();
        if (written != null) {
            return written;
        }
        Fitter fitter = workers.fitter();
        boolean slowSearch = result.pieces().size() > 3
                || result.fit().model().family() != Family.NORMAL
                || result.fit().model().join() == Join.SMOOTH
                || result.fit().autocorrelation().isPresent()
                || result.input().has(Role.COVARIATES)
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
