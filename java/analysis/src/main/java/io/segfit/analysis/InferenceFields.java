package io.segfit.analysis;

import static io.segfit.analysis.schema.Schema.Section.FURTHER;
import static io.segfit.analysis.schema.Schema.Section.INTERVALS;
import static io.segfit.analysis.schema.Schema.Section.LATER;
import static io.segfit.analysis.schema.Schema.Section.STANDARD_ERRORS;
import static io.segfit.analysis.schema.Type.Scalar.COUNT;
import static io.segfit.analysis.schema.Type.Scalar.FLAG;
import static io.segfit.analysis.schema.Type.Scalar.NUMBER;
import static io.segfit.analysis.schema.Type.Scalar.POSITION;
import static io.segfit.analysis.schema.Type.Scalar.TEXT;

import io.segfit.Fit;
import io.segfit.Interval;
import io.segfit.Join;
import io.segfit.Law;
import io.segfit.Model;
import io.segfit.Posterior;
import io.segfit.Quantity;
import io.segfit.StandardErrors;
import io.segfit.Summary;
import io.segfit.TestResult;
import io.segfit.analysis.CurveResult.Segment;
import io.segfit.analysis.CurveResult.Term;
import io.segfit.analysis.FitFields.Slot;
import io.segfit.analysis.InferenceOptions.IntervalKind;
import io.segfit.analysis.Inferred.Ranges;
import io.segfit.analysis.WriteUp.Prediction;
import io.segfit.analysis.schema.Field;
import io.segfit.analysis.schema.FieldPath;
import io.segfit.analysis.schema.Schema;
import io.segfit.analysis.schema.Type;
import io.segfit.analysis.terms.Terms;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The fields that say how sure a fit is. A record has only those that its options can fill. */
final class InferenceFields {
    private static final Quantity UNKNOWN = new Quantity(Double.NaN, Double.NaN, new Interval(Double.NaN, Double.NaN));

    private final FitFields fields;
    private final Inference inference;
    private final Schema<CurveResult> schema;
    private final List<String> covariates;

    InferenceFields(FitFields fields, Inference inference) {
        this.fields = fields;
        this.inference = inference;
        schema = fields.schema;
        covariates = fields.covariates;
    }

    void addAll() {
        if (inference.givesIntervals()) {
            addIntervals();
        }
        if (inference.givesPosterior()) {
            addPosterior();
        }
        if (inference.givesErrorsGivenBreaks()) {
            addStandardErrors();
        }
        inference.nullHypothesis().ifPresent(this::addChangeTest);
        if (fields.arguments.has(FitOptions.VERIFY)) {
            schema.add(FURTHER, "verified", FLAG, r -> true);
        }
        if (inference.givesPercentChanges()) {
            addPercentChanges();
        }
        if (inference.givesJointErrors()) {
            addJointErrors();
        }
        addPredictions(inference.predictions());
        inference.takenAsGiven().ifPresent(what -> schema.add(LATER, "intervals_given", TEXT, r -> what));
        if (inference.nullHypothesis().isPresent()) {
            schema.column(LATER, "change_null_model", "change_test", "null_model");
        }
        if (inference.givesPercentChanges()) {
            addPercentSpans();
        }
        if (!covariates.isEmpty() || fields.arguments.has(Terms.SEASON)) {
            addTerms();
        }
        if (fields.mayJump()) {
            addChanges("jump", Fit::jump, Summary::jump);
            addChanges("slope_change", Fit::slopeChange, Summary::slopeChange);
        }
    }

    private void addPercentSpans() {
        schema.add(
                        LATER,
                        "percent_change_per",
                        TEXT,
                        r -> r.inferred().percents().unit())
                .add(
                        "average_percent_change_range",
                        POSITION.list(),
                        r -> r.inferred().writeUp() == null
                                        || Double.isNaN(writeUp(r).averaged().lower())
                                ? null
                                : ends(writeUp(r).averaged()))
                .column(LATER, "average_percent_change_from", "average_percent_change_range", 0)
                .column(LATER, "average_percent_change_to", "average_percent_change_range", 1);
    }

    private void addTerms() {
        record Row(CurveResult result, Term term) {}
        Schema<Row> term = new Schema<Row>()
                .add("name", TEXT, row -> row.term().name())
                .add("estimate", NUMBER, row -> row.term().estimate());
        if (inference.givesJointErrors()) {
            withErrors(
                    term,
                    row -> row.term().index() < 0
                            ? UNKNOWN
                            : summary(row.result()).covariate(row.term().index()));
        }
        schema.add(
                "terms",
                term.list(),
                r -> r.terms().stream().map(one -> new Row(r, one)).toList());
        for (Field field : term.fields()) {
            schema.column(LATER, "term_" + field.name(), "terms", FieldPath.EACH, field.name());
        }
    }

    /** The estimates cost nothing, so only their errors wait to be asked for. */
    private void addChanges(
            String name, BiFunction<Fit, Integer, Double> estimate, BiFunction<Summary, Integer, Quantity> figure) {
        boolean hasErrors = inference.givesJointErrors();
        Schema<Quantity> change = new Schema<Quantity>().add("estimate", NUMBER, Quantity::estimate);
        schema.add(
                name + "s",
                (hasErrors ? withErrors(change, q -> q) : change).list(),
                r -> !r.hasJumps()
                        ? null
                        : r.ofReported(c -> hasErrors
                                ? figure.apply(summary(r), c)
                                : new Quantity(estimate.apply(r.fit(), c), Double.NaN, UNKNOWN.interval())));
        for (Slot c : fields.changes) {
            if (hasErrors) {
                addColumns(c.name(name), name + "s", c.step(), "estimate");
            } else {
                schema.column(LATER, c.name(name), name + "s", c.step(), "estimate");
            }
        }
    }

    private void addChangeTest(String nullHypothesis) {
        Schema<TestResult> test = simulatedTest(inference.replicates()).add("null_model", TEXT, any -> nullHypothesis);
        schema.add("change_test", test, r -> r.inferred().changeTest())
                .column(FURTHER, "change_p", "change_test", "p_value");
    }

    private void addIntervals() {
        schema.add("intervals", ranges(inference.intervalKind()), CurveResult::intervals);
        for (Slot c : fields.changes) {
            schema.column(INTERVALS, c.name("change_point") + "_lower", "intervals", "change_points", c.step(), 0);
            schema.column(INTERVALS, c.name("change_point") + "_upper", "intervals", "change_points", c.step(), 1);
        }
        schema.column(INTERVALS, "length_lower", "intervals", "length", 0)
                .column(INTERVALS, "length_upper", "intervals", "length", 1);
    }

    private void addPosterior() {
        Schema<CurveResult> posterior = new Schema<CurveResult>()
                .add("probability", NUMBER, r -> posterior(r).modeProbability())
                .add(
                        "mean_change_points",
                        POSITION.list(),
                        r -> posterior(r).changePoints().stream().map(Law::mean).toList())
                .add("mean_length", NUMBER, r -> posterior(r).length().mean())
                .add("intervals", ranges(null), r -> r.inferred().credible())
                .add(
                        "change_point_laws",
                        distribution(POSITION).list(),
                        r -> posterior(r).changePoints())
                .add("length_law", distribution(NUMBER), r -> posterior(r).length());
        schema.add("posterior", posterior, r -> r).column(FURTHER, "mode_probability", "posterior", "probability");
        for (Slot c : fields.changes) {
            schema.column(FURTHER, c.name("mean_change"), "posterior", "mean_change_points", c.step());
        }
        schema.column(FURTHER, "mean_length", "posterior", "mean_length");
    }

    private void addStandardErrors() {
        fields.piece
                .add("standard_errors", NUMBER.list(), s -> errors(s.result()).ofCoefficients(s.index()))
                .add(
                        "local_standard_errors",
                        NUMBER.list(),
                        s -> errors(s.result()).ofLocalCoefficients(s.index()));
        schema.add("standard_errors_given", TEXT, r -> "breaks");
        for (Slot s : fields.pieces) {
            fields.addTerms(STANDARD_ERRORS, s, "c", "_se_given_breaks", "standard_errors");
        }
        if (!covariates.isEmpty()) {
            schema.add(
                    "covariate_standard_errors",
                    NUMBER.list(),
                    r -> r.ofCovariates(c -> errors(r).ofCovariates()[c], Double.NaN));
        }
        for (int c = 0; c < covariates.size(); c++) {
            schema.column(
                    STANDARD_ERRORS,
                    "coefficient_" + covariates.get(c) + "_se_given_breaks",
                    "covariate_standard_errors",
                    c);
        }
    }

    private void addPercentChanges() {
        Function<Segment, Quantity> own = s -> s.result().percentChange(s.index());
        Function<CurveResult, Quantity> average = CurveResult::averagePercentChange;
        fields.piece
                .add("percent_change", NUMBER, s -> own.apply(s).estimate())
                .add(
                        "percent_change_interval",
                        NUMBER.list(),
                        s -> ends(own.apply(s).interval()));
        schema.add("average_percent_change", NUMBER, r -> average.apply(r).estimate())
                .add(
                        "average_percent_change_interval",
                        NUMBER.list(),
                        r -> ends(average.apply(r).interval()));
        for (Slot s : fields.pieces) {
            String heading = s.name("piece") + "_percent_change";
            schema.column(LATER, heading, "pieces", s.step(), "percent_change")
                    .column(LATER, heading + "_lower", "pieces", s.step(), "percent_change_interval", 0)
                    .column(LATER, heading + "_upper", "pieces", s.step(), "percent_change_interval", 1);
        }
        schema.columns(LATER, "average_percent_change")
                .column(LATER, "average_percent_change_lower", "average_percent_change_interval", 0)
                .column(LATER, "average_percent_change_upper", "average_percent_change_interval", 1);
    }

    private void addJointErrors() {
        Schema<Quantity> quantity =
                withErrors(new Schema<Quantity>().add("estimate", NUMBER, Quantity::estimate), q -> q);
        schema.add("slopes", quantity.list(), r -> each(r.pieces().size(), summary(r)::slope));
        for (Slot s : fields.pieces) {
            addColumns(s.name("slope"), "slopes", s.step(), "estimate");
        }
        Model model = fields.model;
        boolean knotsMove = model == null
                || (model.join() != Join.FREE
                        && !model.options().containsKey("at")
                        && !model.options().containsKey("breaks"));
        if (knotsMove && !fields.arguments.has(FitOptions.TOGETHER)) {
            addChangePointErrors();
        }
        if (!covariates.isEmpty()) {
            schema.add("covariate_effects", quantity.list(), r -> r.ofCovariates(summary(r)::covariate, UNKNOWN));
        }
        for (int c = 0; c < covariates.size(); c++) {
            addColumns("effect_" + covariates.get(c), "covariate_effects", c, "estimate");
        }
        schema.add(LATER, "r_squared", NUMBER, r -> summary(r).rSquared());
    }

    private void addPredictions(int count) {
        if (count > 0) {
            Schema<Prediction> prediction =
                    new Schema<Prediction>().add("x", POSITION, Prediction::x).add("y", NUMBER, p -> p.y().estimate());
            schema.add(
                    "predictions",
                    withErrors(prediction, Prediction::y).list(),
                    r -> writeUp(r).predictions());
        }
        for (int p = 0; p < count; p++) {
            schema.column(LATER, "prediction_" + (p + 1) + "_x", "predictions", p, "x");
            addColumns("prediction_" + (p + 1), "predictions", p, "y");
        }
    }

    private void addChangePointErrors() {
        Function<CurveResult, List<Quantity>> places = r -> r.ofReported(summary(r)::changePoint);
        schema.add(
                        "change_point_standard_errors",
                        NUMBER.list(),
                        r -> places.apply(r).stream()
                                .mapToDouble(Quantity::standardError)
                                .toArray())
                .add(
                        "change_point_wald_intervals",
                        POSITION.list().list(),
                        r -> places.apply(r).stream()
                                .map(place -> ends(place.interval()))
                                .toList());
        for (Slot c : fields.changes) {
            String heading = c.name("change_point");
            schema.column(LATER, heading + "_se", "change_point_standard_errors", c.step())
                    .column(LATER, heading + "_wald_lower", "change_point_wald_intervals", c.step(), 0)
                    .column(LATER, heading + "_wald_upper", "change_point_wald_intervals", c.step(), 1);
        }
    }

    private void addColumns(String heading, String field, Object index, String estimate) {
        schema.column(LATER, heading, field, index, estimate)
                .column(LATER, heading + "_se", field, index, "standard_error")
                .column(LATER, heading + "_lower", field, index, "lower")
                .column(LATER, heading + "_upper", field, index, "upper");
    }

    static Schema<TestResult> simulatedTest(int replicates) {
        return new Schema<TestResult>()
                .add("statistic", NUMBER, TestResult::statistic)
                .add("p_value", NUMBER, TestResult::pValue)
                .add("replicates", COUNT, test -> replicates);
    }

    private static Schema<Ranges> ranges(@Nullable IntervalKind kind) {
        Schema<Ranges> ranges = new Schema<Ranges>()
                .add("method", TEXT, Ranges::method)
                .add("level", NUMBER, Ranges::level)
                .add(
                        "change_points",
                        POSITION.list().list(),
                        r -> r.changePoints().stream()
                                .map(InferenceFields::ends)
                                .toList())
                .add(
                        "length",
                        NUMBER.list(),
                        r -> r.length().map(InferenceFields::ends).orElse(null));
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

    private static <T> Schema<T> withErrors(Schema<T> record, Function<T, Quantity> quantity) {
        return record.add("standard_error", NUMBER, t -> quantity.apply(t).standardError())
                .add("lower", NUMBER, t -> quantity.apply(t).interval().lower())
                .add("upper", NUMBER, t -> quantity.apply(t).interval().upper());
    }

    private static List<Quantity> each(int count, IntFunction<Quantity> quantity) {
        return IntStream.range(0, count).mapToObj(quantity).toList();
    }

    private static Posterior posterior(CurveResult result) {
        return result.fit().posterior().orElseThrow();
    }

    private static StandardErrors errors(CurveResult result) {
        return Objects.requireNonNull(result.inferred().standardErrors());
    }

    private static WriteUp writeUp(CurveResult result) {
        return Objects.requireNonNull(result.inferred().writeUp());
    }

    private static Summary summary(CurveResult result) {
        return writeUp(result).summary();
    }
}
