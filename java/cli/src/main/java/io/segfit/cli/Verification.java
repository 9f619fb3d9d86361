package io.segfit.cli;

import io.segfit.Fit;
import io.segfit.Piece;
import io.segfit.cli.output.Fields;
import java.util.Arrays;

/** Holds a fit to the reference engine's fit of the same curve. */
final class Verification {
    private static final double LOG_LIKELIHOOD_TOLERANCE = 1e-8;
    private static final double PIECE_TOLERANCE = 1e-5;

    private Verification() {}

    /** The fit's record, marked as verified; or a failure. A fit that does not claim to be the best need only not beat it. */
    static Fields of(Fields record, Fit fit, Fit reference) {
        if (!agree(fit, reference)) {
            return FitRecords.failure(
                    record.text("id"),
                    "mismatch",
                    "the engines disagree, please report it: " + fit + " against the reference's " + reference);
        }
        return record.isFailure() ? record : record.put("verified", true);
    }

    private static boolean agree(Fit fit, Fit reference) {
        if (!fit.isOk() || !reference.isOk()) {
            return fit.status() == reference.status();
        }
        double lead = fit.logLikelihood() - reference.logLikelihood();
        double slack = LOG_LIKELIHOOD_TOLERANCE * Math.max(fit.size(), Math.abs(reference.logLikelihood()));
        if (!Arrays.equals(fit.breaks(), reference.breaks())) {
            return !fit.isExact() && lead <= slack;
        }
        boolean same = Math.abs(lead) <= slack;
        for (int s = 0; s < fit.pieces().size(); s++) {
            same &= agree(fit.pieces().get(s), reference.pieces().get(s));
        }
        return same;
    }

    private static boolean agree(Piece piece, Piece reference) {
        double start = reference.predict(reference.origin());
        return Math.abs(piece.variance() - reference.variance()) <= PIECE_TOLERANCE * reference.variance()
                && Math.abs(piece.predict(reference.origin()) - start)
                        <= PIECE_TOLERANCE * (Math.sqrt(reference.variance()) + Math.abs(start));
    }
}
