package io.segfit.analysis;

import io.segfit.Fit;
import io.segfit.Piece;
import io.segfit.Warning;
import io.segfit.analysis.data.Problem;
import io.segfit.analysis.data.Text;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Holds a fit to the reference engine's fit of the same curve. */
final class Verification {
    private static final double LOG_LIKELIHOOD_TOLERANCE = 1e-8;
    private static final double PIECE_TOLERANCE = 1e-5;

    private Verification() {}

    /** Names the first figure that differs; null if none does. */
    static @Nullable Problem mismatch(Fit fit, Fit reference) {
        if (!fit.isOk() || !reference.isOk()) {
            return fit.status() == reference.status()
                    ? null
                    : differ("the status", Text.lowerCase(fit.status()), Text.lowerCase(reference.status()));
        }
        double lead = fit.logLikelihood() - reference.logLikelihood();
        boolean asLikely = agree(
                fit.logLikelihood(),
                reference.logLikelihood(),
                LOG_LIKELIHOOD_TOLERANCE * Math.max(fit.size(), Math.abs(reference.logLikelihood())));
        if (!fit.isExact() && !reference.isExact() && !asLikely && Double.isFinite(lead)) {
            // Where the likelihood has many peaks, each engine may stop on its own.
            return null;
        }
        if (!Arrays.equals(fit.breaks(), reference.breaks())) {
            // A fit that does not claim to be the best need only not beat it.
            return !fit.isExact() && (asLikely || lead < 0)
                    ? null
                    : differ("the breaks", breaks(fit), breaks(reference));
        }
        if (!asLikely) {
            return differ("the log-likelihood", fit.logLikelihood(), reference.logLikelihood());
        }
        for (int s = 0; s < fit.pieces().size() && !reference.warnings().contains(Warning.SEPARATION); s++) {
            Piece piece = fit.pieces().get(s);
            Piece judged = reference.pieces().get(s);
            double noise = Double.isNaN(judged.variance()) ? 0 : Math.sqrt(judged.variance());
            double start = judged.predict(judged.origin());
            if (!Double.isNaN(judged.variance())
                    && !agree(piece.variance(), judged.variance(), PIECE_TOLERANCE * judged.variance())) {
                return differ("the variance of piece " + (s + 1), piece.variance(), judged.variance());
            }
            if (!agree(piece.predict(judged.origin()), start, PIECE_TOLERANCE * (noise + Math.abs(start)))) {
                return differ("the value at the start of piece " + (s + 1), piece.predict(judged.origin()), start);
            }
        }
        return null;
    }

    /** An infinity agrees with itself, and with nothing else however large the tolerance. */
    static boolean agree(double found, double reference, double tolerance) {
        return found == reference || (Double.isFinite(found - reference) && Math.abs(found - reference) <= tolerance);
    }

    private static String breaks(Fit fit) {
        return Arrays.toString(fit.breaks()) + " with log-likelihood " + fit.logLikelihood();
    }

    private static Problem differ(String figure, Object found, Object reference) {
        return new Problem(
                "mismatch",
                "the engines disagree on " + figure + ": the native engine has " + found + ", and the reference "
                        + reference + "; please report it");
    }
}
