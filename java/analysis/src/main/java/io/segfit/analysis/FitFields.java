package io.segfit.analysis;

import static io.segfit.analysis.schema.Type.Scalar.COUNT;
import static io.segfit.analysis.schema.Type.Scalar.FLAG;
import static io.segfit.analysis.schema.Type.Scalar.NUMBER;
import static io.segfit.analysis.schema.Type.Scalar.POSITION;
import static io.segfit.analysis.schema.Type.Scalar.TEXT;

import io.segfit.Join;
import io.segfit.Model;
import io.segfit.analysis.CurveResult.Segment;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.schema.FieldPath;
import io.segfit.analysis.schema.Schema;
import io.segfit.analysis.schema.Schema.Section;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The record of a fit while it is put together. It starts with the fields that every fit has, however it was found. */
final class FitFields {
    final Arguments arguments;
    final @Nullable Model model;
    final List<String> covariates;
    final Schema<Segment> piece;
    final Schema<CurveResult> schema;
    final List<Slot> pieces;
    final List<Slot> changes;

    /**
     * What a column is about: one piece or change point, or all of them in one cell where curves differ in their number.
     *
     * @param step for a {@link FieldPath}
     */
    record Slot(String suffix, Object step) {
        private static final List<Slot> ALL = List.of(new Slot("", FieldPath.EACH));

        static List<Slot> numbered(int count) {
            return IntStream.range(0, count)
                    .mapToObj(i -> new Slot("_" + (i + 1), i))
                    .toList();
        }

        String name(String stem) {
            return stem + suffix;
        }
    }

    /** The model is null if the number of segments is found for each curve. */
    FitFields(Arguments arguments, @Nullable Model model, List<String> covariates) {
        this.arguments = arguments;
        this.model = model;
        this.covariates = covariates;
        piece = piece(arguments);
        schema = result(piece, covariates);
        pieces = model == null ? Slot.ALL : Slot.numbered(model.segments().length());
        changes = model == null ? Slot.ALL : Slot.numbered(pieces.size() - 1);
    }

    /** A column for each power of a piece. */
    void addTerms(Section section, Slot slot, String before, String after, String field) {
        char shape = model != null && slot.step() instanceof Integer s
                ? model.segments().charAt(s)
                : 'Q';
        for (int power = 0; power <= "CLQ".indexOf(shape); power++) {
            schema.column(
                    section, slot.name("piece") + "_" + before + power + after, "pieces", slot.step(), field, power);
        }
    }

    /** Whether the joins may be free, along x. */
    boolean mayJump() {
        return (model == null || model.join() == Join.FREE) && !arguments.has(ColumnOptions.ORDER);
    }

    void addFamily() {
        schema.add("family", TEXT, r -> Text.lowerCase(r.fit().model().family()));
    }

    void addLog() {
        schema.add("log", TEXT, r -> Text.lowerCase(r.fit().model().log()));
    }

    void addDispersion() {
        schema.add(
                Section.FURTHER, "dispersion", NUMBER, r -> r.fit().dispersion().orElse(Double.NaN));
    }

    private static Schema<Segment> piece(Arguments arguments) {
        Schema<Segment> piece = new Schema<Segment>()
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

    private static Schema<CurveResult> result(Schema<Segment> piece, List<String> covariates) {
        Schema<CurveResult> schema = Schema.<CurveResult>ofResult()
                .add(Section.MAIN, "n", COUNT, r -> r.fit().size())
                .add(Section.MAIN, "dropped", COUNT, CurveResult::dropped)
                .add("segments", TEXT, r -> r.fit().model().segments())
                .add("join", TEXT, r -> Text.lowerCase(r.fit().model().join()))
                .add("variance", TEXT, r -> Text.lowerCase(r.fit().model().variance()))
                .add("method", TEXT, CurveResult::method)
                .add("exact", FLAG, CurveResult::isExact)
                .add("breaks", COUNT.list(), CurveResult::breaks)
                .add("change_points", POSITION.list(), CurveResult::changePoints)
                .add("length", NUMBER, r -> r.fit().length())
                .add("unit", TEXT, r -> r.input().unit())
                .add("log_likelihood", NUMBER, r -> r.fit().logLikelihood())
                .add("bic", NUMBER, r -> r.fit().bic())
                .add(Section.NOTES, "warnings", TEXT.list(), r -> List.copyOf(r.warnings()))
                .add("pieces", piece.list(), CurveResult::segments);
        if (!covariates.isEmpty()) {
            schema.add(
                    "covariate_coefficients",
                    NUMBER.list(),
                    r -> r.ofCovariates(c -> r.fit().covariateCoefficients()[c], Double.NaN));
        }
        for (int c = 0; c < covariates.size(); c++) {
            schema.column(Section.FURTHER, "coefficient_" + covariates.get(c), "covariate_coefficients", c);
        }
        return schema;
    }
}
