package io.segfit.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import io.segfit.Curve;
import io.segfit.Engine;
import io.segfit.Fit;
import io.segfit.Fitter;
import io.segfit.Log;
import io.segfit.Model;
import io.segfit.Simulation;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class VerificationTest {
    private static final double[] X = Simulation.trapezoid().x(40);
    private static final double[] Y = Simulation.trapezoid().y(X, 1, 0);
    private static final Model MODEL = Model.of("LLL");

    private static Fit fit(Model model, double scale, double shift) {
        try (Fitter fitter = Fitter.builder().engine(Engine.REFERENCE).build()) {
            return fitter.fit(
                    model,
                    Curve.of(X, Arrays.stream(Y).map(y -> scale * y + shift).toArray()));
        }
    }

    @Test
    void equalInfinitiesAgreeAndNoOthersDo() {
        // With the covariate at zero, the fitted curve is beyond the largest double.
        double[] year = Arrays.stream(X).map(x -> 2000 + Math.sin(40 * x)).toArray();
        double[] y = new double[X.length];
        Arrays.setAll(y, i -> Math.exp(Y[i] / 100 + 2000 - year[i]));
        try (Fitter fitter = Fitter.builder().engine(Engine.REFERENCE).build()) {
            Fit fit = fitter.fit(MODEL.withLog(Log.Y), Curve.of(X, y).withCovariate("year", year));
            assertThat(fit.predict(0)).isInfinite();
            assertThat(Verification.mismatch(fit, fit)).isNull();
        }
        double infinity = Double.POSITIVE_INFINITY;
        assertThat(Verification.agree(1, infinity, infinity)).isFalse();
        assertThat(Verification.agree(-infinity, infinity, infinity)).isFalse();
    }

    @Test
    void aMismatchNamesTheFigureAndBothValues() {
        Fit fit = fit(MODEL, 1, 0);
        assertThat(Verification.mismatch(fit, fit(MODEL, 1, 0))).isNull();
        Fit scaled = fit(MODEL, 2, 0);
        assertThat(Verification.mismatch(fit, scaled).message())
                .containsSubsequence("the log-likelihood", "" + fit.logLikelihood(), "" + scaled.logLikelihood());
        Fit shifted = fit(MODEL, 1, 1);
        assertThat(Verification.mismatch(fit, shifted).message())
                .containsSubsequence("the start of piece 1", "" + fit.predict(0), "" + shifted.predict(0));
        assertThat(Verification.mismatch(fit, fit(MODEL.withBreaks(15, 25), 1, 0))
                        .message())
                .containsSubsequence("the breaks", Arrays.toString(fit.breaks()), "[15, 25]");
        assertThat(Verification.mismatch(fit, fit(MODEL, 0, 0)).message())
                .containsSubsequence("the status", "ok", "flat");
    }
}
