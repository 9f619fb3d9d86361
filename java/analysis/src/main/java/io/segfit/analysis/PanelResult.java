package io.segfit.analysis;

import io.segfit.Panel;
import io.segfit.PanelFit;
import io.segfit.Status;
import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.Caution;
import io.segfit.analysis.data.InputCurve;
import io.segfit.analysis.data.InputOutcome;
import io.segfit.analysis.data.Outcome;
import io.segfit.analysis.data.Problem;
import io.segfit.analysis.data.Refusals;
import io.segfit.analysis.data.Text;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A panel's fit, and what became of each of its series. */
public record PanelResult(
        String id,
        Axis axis,
        PanelFit fit,
        List<Series> all,
        Panel.Family family,
        boolean perSeries,
        boolean allowsNoChange)
        implements Outcome {
    /** Counts with twice the Poisson variance double every log odds that is reported. */
    private static final double OVERDISPERSED = 2;

    /** One series of the panel. */
    public record Series(InputCurve input, PanelFit.Member member, boolean ownParameters) implements InputOutcome {
        @Override
        public @Nullable Problem problem() {
            return input.problem() != null || member.status() == Status.OK
                    ? input.problem()
                    : Refusals.explain(input, member.status(), member.message(), member.culprit());
        }

        @Override
        public long dropped() {
            return input.dropped() + input.keys().length - member.size();
        }
    }

    @Override
    public @Nullable Problem problem() {
        return fit.isOk() ? null : new Problem(Text.lowerCase(fit.status()), fit.message());
    }

    @Override
    public Set<Caution> warnings() {
        if (!isOk()) {
            return Set.of();
        }
        Set<Caution> warnings = Caution.of(fit.warnings());
        if (dispersion() > OVERDISPERSED) {
            warnings.add(Caution.OVERDISPERSED);
        }
        return warnings;
    }

    /** If the panel failed, only the series that failed, since the others have nothing to show. */
    public List<Series> series() {
        return isOk() ? all : all.stream().filter(one -> !one.isOk()).toList();
    }

    /** NaN but for counts. */
    public double dispersion() {
        return family == Panel.Family.POISSON ? fit.dispersion() : Double.NaN;
    }

    /** The probability of no change; NaN unless that is allowed. */
    public double noChange() {
        return allowsNoChange ? fit.distribution()[fit.distribution().length - 1] : Double.NaN;
    }
}
