package io.segfit.analysis;

import static io.segfit.analysis.schema.Schema.Section.FURTHER;
import static io.segfit.analysis.schema.Schema.Section.MAIN;
import static io.segfit.analysis.schema.Type.Scalar.COUNT;
import static io.segfit.analysis.schema.Type.Scalar.NUMBER;
import static io.segfit.analysis.schema.Type.Scalar.POSITION;

import io.segfit.Checks;
import io.segfit.Curvature;
import io.segfit.Curve;
import io.segfit.CurveBatch;
import io.segfit.Engine;
import io.segfit.Family;
import io.segfit.Fit;
import io.segfit.Fitter;
import io.segfit.Join;
import io.segfit.Knots;
import io.segfit.Log;
import io.segfit.Method;
import io.segfit.Model;
import io.segfit.analysis.FitFields.Slot;
import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.Caution;
import io.segfit.analysis.data.InputCurve;
import io.segfit.analysis.data.Problem;
import io.segfit.analysis.data.Refusals;
import io.segfit.analysis.data.Role;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.option.Option;
import io.segfit.analysis.option.OptionTable;
import io.segfit.analysis.option.UsageException;
import io.segfit.analysis.schema.Schema;
import io.segfit.analysis.terms.Terms;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Fits the model that the options give, or the better of LLL and LQL, and may hold it to the reference engine. */
final class GivenModel implements Finder<GivenModel.Fitted> {
    private final Arguments arguments;
    private final boolean choosesShape;
    private final Model model;
    private final String method;

    /** A fit with the choice of its shape, and the reference engine's fit, if those were asked for. */
    record Fitted(
            Fit fit, @Nullable Curvature choice, @Nullable Fit reference) {}

    private record Point(double x, double y) {}

    GivenModel(Arguments arguments, Axis axis) {
        this.arguments = arguments;
        choosesShape = "auto".equalsIgnoreCase(arguments.find(FitOptions.SEGMENTS));
        Map<String, String> typed = arguments.typed(new OptionTable(FitOptions.MODEL).with(FitOptions.BREAKS));
        if (choosesShape) {
            typed.put(FitOptions.SEGMENTS.name(), "LQL");
        }
        for (Option<String[]> option : List.of(FitOptions.THROUGH, FitOptions.AT, FitOptions.WITHIN)) {
            typed.computeIfPresent(
                    option.name(), (name, text) -> arguments.blame(option, () -> PlaceText.inNumbers(text, axis)));
        }
        model = UsageException.blame(arguments.dashes(), () -> fittable(Model.parse(typed)));
        arguments.require(
                !choosesShape
                        || (model.log() == Log.NONE
                                && model.family() == Family.NORMAL
                                && model.join() != Join.SMOOTH
                                && Stream.of(
                                                FitOptions.AUTOCORRELATION,
                                                FitOptions.THROUGH,
                                                FitOptions.SLOPES,
                                                FitOptions.AT)
                                        .noneMatch(arguments::has)),
                FitOptions.SEGMENTS,
                "auto cannot go with a family, logarithms, an autocorrelation, smooth joins, through, slopes or at: fit LLL and LQL, and compare their BIC");
        arguments.require(
                !arguments.has(FitOptions.TOGETHER) || model.segments().length() <= Inference.MOST_SEGMENTS,
                FitOptions.TOGETHER,
                "allows at most " + Inference.MOST_SEGMENTS + " segments");
        method = Text.lowerCase(model.method());
        if (model.knots() == Knots.ANYWHERE && model.segments().length() > 3) {
            checkManyKnotsAnywhere();
        }
    }

    /** The library would refuse these only once it had a curve. */
    private void checkManyKnotsAnywhere() {
        for (Option<?> terms : List.of(ColumnOptions.COVARIATES, Terms.SEASON)) {
            arguments.require(
                    !arguments.has(terms), terms, "cannot go with more than two change points between data points");
        }
        if (arguments.has(FitOptions.VERIFY) || arguments.get(EngineOptions.ENGINE) == Engine.REFERENCE) {
            try (Fitter reference =
                    Fitter.builder().engine(Engine.REFERENCE).threads(1).build()) {
                arguments.blame(FitOptions.KNOTS, () -> reference.fit(model, Curve.of(new double[1], new double[1])));
            }
        }
    }

    @Override
    public Model model() {
        return model;
    }

    @Override
    public Log log() {
        return model.log();
    }

    @Override
    public boolean hasPercentChanges() {
        return model.hasPercentChange();
    }

    @Override
    public String method() {
        return method;
    }

    @Override
    public Fitter.Builder fitter() {
        Fitter.Builder builder = EngineOptions.fitter(arguments);
        Duration limit = EngineOptions.timeLimit(arguments);
        if (limit != null && choosesShape) {
            // The choice takes two searches.
            builder.timeLimit(limit.plusNanos(1).dividedBy(2));
        }
        return arguments.has(FitOptions.VERIFY) ? builder.engine(Engine.NATIVE) : builder;
    }

    @Override
    public List<Fitted> find(Fitter fitter, CurveBatch batch) {
        List<Fitted> found = search(fitter, batch);
        if (arguments.has(FitOptions.VERIFY)) {
            try (Fitter judge = Fitter.builder()
                    .engine(Engine.REFERENCE)
                    .threads(fitter.info().threads())
                    .build()) {
                Iterator<Fitted> references = search(judge, batch).iterator();
                found.replaceAll(one ->
                        new Fitted(one.fit(), one.choice(), references.next().fit()));
            }
        }
        return found;
    }

    private List<Fitted> search(Fitter fitter, CurveBatch batch) {
        List<Fitted> found = new ArrayList<>(batch.size());
        if (choosesShape) {
            Curvature.of(fitter, model, batch).forEach(choice -> found.add(new Fitted(choice.fit(), choice, null)));
        } else {
            Iterable<Fit> fits =
                    arguments.has(FitOptions.TOGETHER) ? fitter.fitTogether(model, batch) : fitter.fitAll(model, batch);
            fits.forEach(fit -> found.add(new Fitted(fit, null, null)));
        }
        return found;
    }

    @Override
    public List<Fitted> check(Fitter fitter, List<Fitted> found, CurveBatch batch) {
        List<Fit> fits = new ArrayList<>(found.size());
        for (Fitted one : found) {
            fits.add(one.fit());
        }
        List<Fitted> checked = new ArrayList<>(found.size());
        for (Fit fit : Checks.run(fitter, fits, batch)) {
            Fitted one = found.get(checked.size());
            checked.add(new Fitted(fit, one.choice(), one.reference()));
        }
        return checked;
    }

    @Override
    public @Nullable Problem refusal(InputCurve input, Fitted found) {
        Fit fit = found.fit();
        Fit reference = found.reference();
        Problem mismatch = reference == null ? null : Verification.mismatch(fit, reference);
        if (mismatch != null || fit.isOk()) {
            return mismatch;
        }
        String dropped = input.dropped() > 0 ? " (" + input.columns().describeDropped(input.dropped()) + ")" : "";
        return Refusals.explain(input, fit.status(), fit.message() + dropped, fit.culprit());
    }

    @Override
    public Finding finding(Fitted found, Curve curve) {
        return new Finding(found.fit(), found.fit().isExact(), Set.of(), found.choice(), null);
    }

    @Override
    public String advice(Caution warning) {
        boolean counts = model.family() == Family.BINOMIAL || model.family() == Family.POISSON;
        if (warning == Caution.OVERDISPERSED) {
            return "the counts vary more than their family allows, so intervals were widened to match; "
                    + "the likelihood and BIC still claim too much";
        }
        if (warning == Caution.AUTOCORRELATED_RESIDUALS && counts) {
            return "neighbouring residuals are alike, so intervals and tests claim too much; the curve may need more segments";
        }
        if (warning == Caution.AUTOCORRELATED_RESIDUALS && arguments.has(InferenceOptions.TEST)) {
            return "neighbouring residuals are alike, so intervals and tests claim too much; try --autocorrelation auto";
        }
        return warning.advice();
    }

    @Override
    public void addFields(FitFields fields) {
        addMainColumns(fields);
        addErrorModel(fields);
        if (model.method() == Method.MMNPR) {
            fields.schema.add(FURTHER, "root", NUMBER, r -> r.fit().root().orElseThrow());
        }
        if (choosesShape) {
            addCurvature(fields.schema);
        }
    }

    private static void addMainColumns(FitFields fields) {
        Schema<CurveResult> schema = fields.schema.columns(MAIN, "segments", "exact");
        for (Slot c : fields.changes) {
            schema.column(MAIN, c.name("break"), "breaks", c.step());
        }
        for (Slot c : fields.changes) {
            schema.column(MAIN, c.name("change_point"), "change_points", c.step());
        }
        schema.columns(MAIN, "length", "unit", "log_likelihood", "bic");
        for (Slot s : fields.pieces) {
            schema.column(MAIN, s.name("piece") + "_from", "pieces", s.step(), "from");
            schema.column(MAIN, s.name("piece") + "_variance", "pieces", s.step(), "variance");
            fields.addTerms(MAIN, s, "c", "", "coefficients");
            fields.addTerms(MAIN, s, "local_c", "", "local_coefficients");
        }
    }

    private void addErrorModel(FitFields fields) {
        if (model.family() != Family.NORMAL) {
            fields.addFamily();
        }
        if (model.log() != Log.NONE) {
            fields.addLog();
        }
        if (model.family() == Family.BINOMIAL || model.family() == Family.POISSON) {
            fields.addDispersion();
        }
        if (model.family() == Family.STUDENT) {
            Schema<Point> point =
                    new Schema<Point>().add("x", POSITION, Point::x).add("y", NUMBER, Point::y);
            fields.schema
                    .add(FURTHER, "outlier_count", COUNT, r -> r.inferred().outliers().length)
                    .add("outliers", point.list(), GivenModel::outliers);
        }
        if (model.options().containsKey(FitOptions.AUTOCORRELATION.name())) {
            fields.schema.add(
                    FURTHER,
                    "autocorrelation",
                    NUMBER,
                    r -> r.fit().autocorrelation().orElseThrow());
        }
    }

    private void addCurvature(Schema<CurveResult> schema) {
        Function<CurveResult, Curvature> choice =
                r -> r.evidence(Curvature.class).orElseThrow();
        Schema<CurveResult> test = new Schema<CurveResult>()
                .add(
                        "statistic",
                        NUMBER,
                        r -> choice.apply(r).test().orElseThrow().statistic())
                .add(
                        "p_value",
                        NUMBER,
                        r -> choice.apply(r).test().orElseThrow().pValue())
                .add("df", COUNT, r -> choice.apply(r).degreesOfFreedom());
        schema.add("curvature_test", test, r -> r)
                .column(FURTHER, "middle", "segments")
                .column(FURTHER, "curvature_p", "curvature_test", "p_value");
        if (arguments.has(InferenceOptions.REPLICATES)) {
            test.add(
                    "whole_curve",
                    InferenceFields.simulatedTest(arguments.get(InferenceOptions.REPLICATES)),
                    r -> r.inferred().wholeCurveTest());
            schema.column(FURTHER, "whole_curve_p", "curvature_test", "whole_curve", "p_value");
        }
    }

    private static List<Point> outliers(CurveResult result) {
        double[] keys = result.input().keys();
        double[] y = result.input().column(Role.Y);
        return IntStream.of(result.inferred().outliers())
                .mapToObj(i -> new Point(keys[i], y[i]))
                .toList();
    }

    /** The model of any number of steps in counts can be read, since a detector may find it, but not searched. */
    private static Model fittable(Model model) {
        int most = 32;
        if (model.family() != Family.NORMAL && model.segments().length() > most) {
            throw new IllegalArgumentException(
                    "family: with a family, an autocorrelation or constraints, a model has at most " + most
                            + " segments");
        }
        return model;
    }
}
