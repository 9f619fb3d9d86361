package io.segfit.cli;

import io.segfit.Fit;
import io.segfit.Piece;
import io.segfit.Warning;
import io.segfit.cli.common.Axis;
import io.segfit.cli.common.Text;
import io.segfit.cli.input.NamedCurve;
import io.segfit.cli.input.Role;
import io.segfit.cli.output.Fields;
import java.util.ArrayList;
import java.util.List;

/** The output's record of a fit. */
final class FitRecords {
    private FitRecords() {}

    static Fields of(NamedCurve curve, Fit fit) {
        if (curve.problem() != null) {
            return failure(curve.id(), curve.problem().status(), curve.problem().message());
        }
        if (!fit.isOk()) {
            String dropped = curve.dropped() > 0
                    ? " (" + Text.count(curve.dropped(), "row") + " with a missing value dropped)"
                    : "";
            return failure(curve.id(), Text.lowerCase(fit.status()), fit.message() + dropped);
        }
        List<Object> breaks = new ArrayList<>();
        for (int at : fit.breaks()) {
            breaks.add(at);
        }
        List<Object> warnings = new ArrayList<>();
        for (Warning warning : fit.warnings()) {
            warnings.add(Text.lowerCase(warning));
        }
        List<Fields> pieces = new ArrayList<>();
        for (Piece piece : fit.pieces()) {
            pieces.add(piece(curve, piece));
        }
        return new Fields()
                .put("id", curve.id())
                .put("status", "ok")
                .put("n", fit.size())
                .put("dropped", curve.dropped())
                .put("segments", fit.model().segments())
                .put("join", Text.lowerCase(fit.model().join()))
                .put("variance", Text.lowerCase(fit.model().variance()))
                .put("method", Text.lowerCase(fit.model().method()))
                .put("exact", fit.isExact())
                .put("breaks", breaks)
                .put("change_points", positions(curve.axis(), fit.changePoints()))
                .put("length", fit.length())
                .put("unit", curve.axis() == Axis.NUMBER ? null : curve.axis().unit())
                .put("log_likelihood", fit.logLikelihood())
                .put("bic", fit.bic())
                .put("warnings", warnings)
                .put("pieces", pieces)
                .put("covariate_coefficients", curve.has(Role.COVARIATES) ? numbers(fit.covariateCoefficients()) : null)
                .put("root", fit.root().orElse(Double.NaN));
    }

    static void warn(Fields record, String warning) {
        List<Object> warnings = new ArrayList<>(record.list("warnings"));
        warnings.add(warning);
        record.put("warnings", warnings);
    }

    static Fields failure(String id, String status, String message) {
        return new Fields().put("id", id).put("status", status).put("message", message);
    }

    static List<Object> numbers(double... values) {
        return positions(Axis.NUMBER, values);
    }

    static List<Object> positions(Axis axis, double... values) {
        List<Object> positions = new ArrayList<>(values.length);
        for (double value : values) {
            positions.add(axis.position(value));
        }
        return positions;
    }

    private static Fields piece(NamedCurve curve, Piece piece) {
        return new Fields()
                .put("from", curve.axis().position(piece.from()))
                .put("to", curve.axis().position(piece.to()))
                .put("n", piece.size())
                .put("variance", piece.variance())
                .put("coefficients", numbers(piece.coefficients()))
                .put("local_coefficients", numbers(piece.localCoefficients()))
                .put("origin", curve.has(Role.ORDER) ? piece.origin() : Double.NaN);
    }
}
