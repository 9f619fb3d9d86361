package io.segfit.analysis;

import static io.segfit.analysis.schema.Type.Scalar.COUNT;
import static io.segfit.analysis.schema.Type.Scalar.FLAG;
import static io.segfit.analysis.schema.Type.Scalar.NUMBER;
import static io.segfit.analysis.schema.Type.Scalar.POSITION;
import static io.segfit.analysis.schema.Type.Scalar.TEXT;

import io.segfit.Piece;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.schema.Schema;
import io.segfit.analysis.schema.Schema.Section;
import java.util.AbstractList;
import java.util.List;

/** The fields that the results of fits and of detections share. */
final class CommonFields {
    /** A piece, with the result that it is part of. */
    record Segment<E>(CurveResult<E> result, int index, Piece piece) {}

    private CommonFields() {}

    static <E> Schema<Segment<E>> piece(Arguments arguments) {
        Schema<Segment<E>> piece = new Schema<Segment<E>>()
                .add("from", POSITION, s -> s.piece().from())
                .add("to", POSITION, s -> s.piece().to())
                .add("n", COUNT, s -> s.piece().size())
                .add("variance", NUMBER, s -> s.piece().variance())
                .add("coefficients", NUMBER.list(), s -> s.piece().coefficients())
                .add("local_coefficients", NUMBER.list(), s -> s.piece().localCoefficients());
        return arguments.has(ColumnOptions.ORDER)
                ? piece.add("origin", NUMBER, s -> s.piece().origin())
                : piece;
    }

    static <E> Schema<CurveResult<E>> of(Schema<Segment<E>> piece, List<String> covariates) {
        Schema<CurveResult<E>> schema = Schema.<CurveResult<E>>ofResult()
                .add(Section.MAIN, "n", COUNT, r -> r.fit().size())
                .add(Section.MAIN, "dropped", COUNT, CurveResult::dropped)
                .add("segments", TEXT, r -> r.fit().model().segments())
                .add("join", TEXT, r -> Text.lowerCase(r.fit().model().join()))
                .add("variance", TEXT, r -> Text.lowerCase(r.fit().model().variance()))
                .add("method", TEXT, CurveResult::method)
                .add("exact", FLAG, CurveResult::isExact)
                .add("breaks", COUNT.list(), r -> r.fit().breaks())
                .add("change_points", POSITION.list(), r -> r.fit().changePoints())
                .add("length", NUMBER, r -> r.fit().length())
                .add("unit", TEXT, r -> r.input().unit())
                .add("log_likelihood", NUMBER, r -> r.fit().logLikelihood())
                .add("bic", NUMBER, r -> r.fit().bic())
                .add(Section.NOTES, "warnings", TEXT.list(), r -> List.copyOf(r.warnings()))
                .add("pieces", piece.list(), CommonFields::segments);
        if (!covariates.isEmpty()) {
            schema.add("covariate_coefficients", NUMBER.list(), r -> r.fit().covariateCoefficients());
        }
        for (int c = 0; c < covariates.size(); c++) {
            schema.column(Section.FURTHER, "coefficient_" + covariates.get(c), "covariate_coefficients", c);
        }
        return schema;
    }

    /** Each column asks anew, and for one of them. */
    private static <E> List<Segment<E>> segments(CurveResult<E> result) {
        return new AbstractList<>() {
            @Override
            public Segment<E> get(int index) {
                return new Segment<>(result, index, result.pieces().get(index));
            }

            @Override
            public int size() {
                return result.pieces().size();
            }
        };
    }
}
