package io.segfit.analysis;

import static io.segfit.analysis.schema.Schema.Section.FURTHER;
import static io.segfit.analysis.schema.Schema.Section.INTERVALS;
import static io.segfit.analysis.schema.Schema.Section.LATER;
import static io.segfit.analysis.schema.Schema.Section.MAIN;
import static io.segfit.analysis.schema.Schema.Section.STANDARD_ERRORS;
import static io.segfit.analysis.schema.Type.Scalar.COUNT;
import static io.segfit.analysis.schema.Type.Scalar.FLAG;
import static io.segfit.analysis.schema.Type.Scalar.NUMBER;
import static io.segfit.analysis.schema.Type.Scalar.POSITION;
import static io.segfit.analysis.schema.Type.Scalar.TEXT;

import io.segfit.ChangeTest;
import io.segfit.Curvature;
import io.segfit.Interval;
import io.segfit.Law;
import io.segfit.Method;
import io.segfit.Model;
import io.segfit.Posterior;
import io.segfit.StandardErrors;
import io.segfit.TestResult;
import io.segfit.analysis.CommonFields.Segment;
import io.segfit.analysis.FitEvidence.Ranges;
import io.segfit.analysis.FitOptions.IntervalKind;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.schema.Schema;
import io.segfit.analysis.schema.Type;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The fields of a fit's result. It has only those that its options can fill. */
final class FitSchema {
    private final Arguments arguments;
    private final Model model;
    private final List<String> covariates;
    private final int changes;
    private final Schema<Segment<FitEvidence>> piece;
    private final Schema<CurveResult<FitEvidence>> schema;

    FitSchema(Arguments arguments, Model model, List<String> covariates) {
        this.arguments = arguments;
        this.model = model;
        this.covariates = covariates;
        changes = model.segments().length() - 1;
        piece = CommonFields.piece(arguments);
        schema = CommonFields.of(piece, covariates);
    }

    Schema<CurveResult<FitEvidence>> build(boolean choosesShape, boolean standardErrors, boolean jointErrors) {
        addMainColumns();
        WiderFields wider = new WiderFields(schema, piece, model);
        wider.addErrorModel();
        if (model.method() == Method.MMNPR) {
            schema.add(FURTHER, "root", NUMBER, r -> r.fit().root().orElseThrow());
        }
        if (choosesShape) {
            addCurvature();
        }
        if (arguments.has(FitOptions.INTERVALS) || model.method() == Method.BAYES) {
            addIntervals();
        }
        if (model.method() == Method.BAYES) {
            addPosterior();
        }
        if (standardErrors) {
            addStandardErrors();
        }
        if (arguments.has(FitOptions.TEST)) {
            schema.add(
                            "change_test",
                            simulatedTest().add("null_model", TEXT, test -> nullHypothesis(model)),
                            r -> r.evidence().changeTest())
                    .column(FURTHER, "change_p", "change_test", "p_value");
        }
        if (arguments.has(FitOptions.VERIFY)) {
            schema.add(FURTHER, "verified", FLAG, r -> true);
        }
        if (model.hasPercentChange()) {
            wider.addPercentChanges();
        }
        if (jointErrors) {
            wider.addJointErrors(covariates);
        }
        wider.addPredictions(arguments.list(FitOptions.PREDICT).size());
        if (arguments.has(FitOptions.TEST)) {
            schema.column(LATER, "change_null_model", "change_test", "null_model");
        }
        return schema.addMessage();
    }

    /** The one segment that the test of any change compares a model with. */
    static String nullHypothesis(Model model) {
        return switch (ChangeTest.nullShape(model)) {
            case "C" -> "constant";
            case "L" -> "line";
            default -> "parabola";
        };
    }

    private void addMainColumns() {
        schema.columns(MAIN, "segments", "exact");
        for (int c = 0; c < changes; c++) {
            schema.column(MAIN, "break_" + (c + 1), "breaks", c);
        }
        for (int c = 0; c < changes; c++) {
            schema.column(MAIN, "change_point_" + (c + 1), "change_points", c);
        }
        schema.columns(MAIN, "length", "unit", "log_likelihood", "bic");
        for (int s = 0; s <= changes; s++) {
            schema.column(MAIN, "piece_" + (s + 1) + "_from", "pieces", s, "from");
            schema.column(MAIN, "piece_" + (s + 1) + "_variance", "pieces", s, "variance");
            addTerms(MAIN, s, "c", "", "coefficients");
            addTerms(MAIN, s, "local_c", "", "local_coefficients");
        }
    }

    /** A column for each power of a piece. */
    private void addTerms(Schema.Section section, int s, String before, String after, String field) {
        for (int power = 0; power <= "CLQ".indexOf(model.segments().charAt(s)); power++) {
            schema.column(section, "piece_" + (s + 1) + "_" + before + power + after, "pieces", s, field, power);
        }
    }

    private void addCurvature() {
        Schema<FitEvidence> test = new Schema<FitEvidence>()
                .add("statistic", NUMBER, e -> curvature(e).test().orElseThrow().statistic())
                .add("p_value", NUMBER, e -> curvature(e).test().orElseThrow().pValue())
                .add("df", COUNT, e -> curvature(e).degreesOfFreedom());
        schema.add("curvature_test", test, CurveResult::evidence)
                .column(FURTHER, "middle", "segments")
                .column(FURTHER, "curvature_p", "curvature_test", "p_value");
        if (arguments.has(FitOptions.REPLICATES)) {
            test.add("whole_curve", simulatedTest(), FitEvidence::wholeCurveTest);
            schema.column(FURTHER, "whole_curve_p", "curvature_test", "whole_curve", "p_value");
        }
    }

    private void addIntervals() {
        schema.add(
                "intervals",
                ranges(arguments.find(FitOptions.INTERVALS)),
                r -> r.evidence().intervals());
        for (int c = 0; c < changes; c++) {
            schema.column(INTERVALS, "change_point_" + (c + 1) + "_lower", "intervals", "change_points", c, 0);
            schema.column(INTERVALS, "change_point_" + (c + 1) + "_upper", "intervals", "change_points", c, 1);
        }
        schema.column(INTERVALS, "length_lower", "intervals", "length", 0)
                .column(INTERVALS, "length_upper", "intervals", "length", 1);
    }

    private void addPosterior() {
        Schema<CurveResult<FitEvidence>> posterior = new Schema<CurveResult<FitEvidence>>()
                .add("probability", NUMBER, r -> posterior(r).modeProbability())
                .add(
                        "mean_change_points",
                        POSITION.list(),
                        r -> posterior(r).changePoints().stream().map(Law::mean).toList())
                .add("mean_length", NUMBER, r -> posterior(r).length().mean())
                .add("intervals", ranges(null), r -> r.evidence().credible())
                .add(
                        "change_point_laws",
                        distribution(POSITION).list(),
                        r -> posterior(r).changePoints())
                .add("length_law", distribution(NUMBER), r -> posterior(r).length());
        schema.add("posterior", posterior, r -> r).column(FURTHER, "mode_probability", "posterior", "probability");
        for (int c = 0; c < changes; c++) {
            schema.column(FURTHER, "mean_change_" + (c + 1), "posterior", "mean_change_points", c);
        }
        schema.column(FURTHER, "mean_length", "posterior", "mean_length");
    }

    private void addStandardErrors() {
        piece.add("standard_errors", NUMBER.list(), s -> errors(s.result()).ofCoefficients(s.index()))
                .add(
                        "local_standard_errors",
                        NUMBER.list(),
                        s -> errors(s.result()).ofLocalCoefficients(s.index()));
        schema.add("standard_errors_given", TEXT, r -> "breaks");
        for (int s = 0; s <= changes; s++) {
            addTerms(STANDARD_ERRORS, s, "c", "_se_given_breaks", "standard_errors");
        }
        if (!covariates.isEmpty()) {
            schema.add(
                    "covariate_standard_errors", NUMBER.list(), r -> errors(r).ofCovariates());
        }
        for (int c = 0; c < covariates.size(); c++) {
            schema.column(
                    STANDARD_ERRORS,
                    "coefficient_" + covariates.get(c) + "_se_given_breaks",
                    "covariate_standard_errors",
                    c);
        }
    }

    private Schema<TestResult> simulatedTest() {
        return new Schema<TestResult>()
                .add("statistic", NUMBER, TestResult::statistic)
                .add("p_value", NUMBER, TestResult::pValue)
                .add("replicates", COUNT, test -> arguments.get(FitOptions.REPLICATES));
    }

    private static Schema<Ranges> ranges(@Nullable IntervalKind kind) {
        Schema<Ranges> ranges = new Schema<Ranges>()
                .add("method", TEXT, Ranges::method)
                .add("level", NUMBER, Ranges::level)
                .add(
                        "change_points",
                        POSITION.list().list(),
                        r -> r.changePoints().stream().map(FitSchema::ends).toList())
                .add(
                        "length",
                        NUMBER.list(),
                        r -> r.length().map(FitSchema::ends).orElse(null));
        if (kind != null && kind != IntervalKind.PROFILE) {
            ranges.add("replicates", COUNT, Ranges::replicates);
        }
        return kind == IntervalKind.BLOCK ? ranges.add("block_length", COUNT, Ranges::blockLength) : ranges;
    }

    private static Schema<Law> distribution(Type value) {
        return new Schema<Law>()
                .add("values", value.list(), Law::values)
                .add("probabilities", NUMBER.list(), Law::probabilities);
    }

    private static double[] ends(Interval interval) {
        return new double[] {interval.lower(), interval.upper()};
    }

    private static Curvature curvature(FitEvidence evidence) {
        return Objects.requireNonNull(evidence.curvature());
    }

    private static Posterior posterior(CurveResult<?> result) {
        return result.fit().posterior().orElseThrow();
    }

    private static StandardErrors errors(CurveResult<FitEvidence> result) {
        return Objects.requireNonNull(result.evidence().standardErrors());
    }
}
