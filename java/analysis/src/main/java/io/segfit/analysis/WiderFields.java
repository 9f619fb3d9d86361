package io.segfit.analysis;

import static io.segfit.analysis.schema.Schema.Section.FURTHER;
import static io.segfit.analysis.schema.Schema.Section.LATER;
import static io.segfit.analysis.schema.Type.Scalar.COUNT;
import static io.segfit.analysis.schema.Type.Scalar.NUMBER;
import static io.segfit.analysis.schema.Type.Scalar.POSITION;
import static io.segfit.analysis.schema.Type.Scalar.TEXT;

import io.segfit.Family;
import io.segfit.Join;
import io.segfit.Log;
import io.segfit.Model;
import io.segfit.Quantity;
import io.segfit.Summary;
import io.segfit.analysis.CommonFields.Segment;
import io.segfit.analysis.WriteUp.Prediction;
import io.segfit.analysis.data.Role;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.schema.Schema;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The fields that families, logarithms and the figures of a write-up add to a fit's result. */
record WiderFields(Schema<CurveResult<FitEvidence>> schema, Schema<Segment<FitEvidence>> piece, Model model) {
    private record Point(double x, double y) {}

    void addErrorModel() {
        if (model.family() != Family.NORMAL) {
            schema.add("family", TEXT, r -> Text.lowerCase(model.family()));
        }
        if (model.log() != Log.NONE) {
            schema.add("log", TEXT, r -> Text.lowerCase(model.log()));
        }
        if (model.family() == Family.BINOMIAL || model.family() == Family.POISSON) {
            schema.add(FURTHER, "dispersion", NUMBER, r -> r.fit().dispersion().orElse(Double.NaN));
        }
        if (model.family() == Family.STUDENT) {
            Schema<Point> point =
                    new Schema<Point>().add("x", POSITION, Point::x).add("y", NUMBER, Point::y);
            schema.add(FURTHER, "outlier_count", COUNT, r -> r.evidence().outliers().length)
                    .add("outliers", point.list(), WiderFields::outliers);
        }
        if (model.options().containsKey(FitOptions.AUTOCORRELATION.name())) {
            schema.add(
                    FURTHER,
                    "autocorrelation",
                    NUMBER,
                    r -> r.fit().autocorrelation().orElseThrow());
        }
    }

    void addPercentChanges() {
        Function<Segment<FitEvidence>, Quantity> own = s -> summary(s.result()).percentChange(s.index());
        Function<CurveResult<FitEvidence>, Quantity> average = r -> summary(r).averagePercentChange();
        piece.add("percent_change", NUMBER, s -> own.apply(s).estimate())
                .add("percent_change_interval", NUMBER.list(), s -> ends(own.apply(s)));
        schema.add("average_percent_change", NUMBER, r -> average.apply(r).estimate())
                .add("average_percent_change_interval", NUMBER.list(), r -> ends(average.apply(r)));
        for (int s = 0; s < segments(); s++) {
            String heading = "piece_" + (s + 1) + "_percent_change";
            schema.column(LATER, heading, "pieces", s, "percent_change")
                    .column(LATER, heading + "_lower", "pieces", s, "percent_change_interval", 0)
                    .column(LATER, heading + "_upper", "pieces", s, "percent_change_interval", 1);
        }
        schema.columns(LATER, "average_percent_change")
                .column(LATER, "average_percent_change_lower", "average_percent_change_interval", 0)
                .column(LATER, "average_percent_change_upper", "average_percent_change_interval", 1);
    }

    void addJointErrors(List<String> covariates) {
        Schema<Quantity> quantity =
                withErrors(new Schema<Quantity>().add("estimate", NUMBER, Quantity::estimate), q -> q);
        schema.add("slopes", quantity.list(), r -> each(segments(), summary(r)::slope));
        for (int s = 0; s < segments(); s++) {
            addColumns("slope_" + (s + 1), "slopes", s, "estimate");
        }
        if (model.join() != Join.FREE
                && !model.options().containsKey("at")
                && !model.options().containsKey("breaks")) {
            addChangePointErrors();
        }
        if (!covariates.isEmpty()) {
            schema.add("covariate_effects", quantity.list(), r -> each(covariates.size(), summary(r)::covariate));
        }
        for (int c = 0; c < covariates.size(); c++) {
            addColumns("effect_" + covariates.get(c), "covariate_effects", c, "estimate");
        }
        schema.add(LATER, "r_squared", NUMBER, r -> summary(r).rSquared());
    }

    void addPredictions(int count) {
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
        Function<CurveResult<FitEvidence>, List<Quantity>> places = r -> each(segments() - 1, summary(r)::changePoint);
        schema.add(
                        "change_point_standard_errors",
                        NUMBER.list(),
                        r -> places.apply(r).stream()
                                .mapToDouble(Quantity::standardError)
                                .toArray())
                .add(
                        "change_point_wald_intervals",
                        POSITION.list().list(),
                        r -> places.apply(r).stream().map(WiderFields::ends).toList());
        for (int c = 0; c + 1 < segments(); c++) {
            String heading = "change_point_" + (c + 1);
            schema.column(LATER, heading + "_se", "change_point_standard_errors", c)
                    .column(LATER, heading + "_wald_lower", "change_point_wald_intervals", c, 0)
                    .column(LATER, heading + "_wald_upper", "change_point_wald_intervals", c, 1);
        }
    }

    private void addColumns(String heading, String field, int index, String estimate) {
        schema.column(LATER, heading, field, index, estimate)
                .column(LATER, heading + "_se", field, index, "standard_error")
                .column(LATER, heading + "_lower", field, index, "lower")
                .column(LATER, heading + "_upper", field, index, "upper");
    }

    private int segments() {
        return model.segments().length();
    }

    private static <T> Schema<T> withErrors(Schema<T> record, Function<T, Quantity> quantity) {
        return record.add("standard_error", NUMBER, t -> quantity.apply(t).standardError())
                .add("lower", NUMBER, t -> quantity.apply(t).interval().lower())
                .add("upper", NUMBER, t -> quantity.apply(t).interval().upper());
    }

    private static List<Point> outliers(CurveResult<FitEvidence> result) {
        double[] keys = result.input().keys();
        double[] y = result.input().column(Role.Y);
        return IntStream.of(result.evidence().outliers())
                .mapToObj(i -> new Point(keys[i], y[i]))
                .toList();
    }

    private static List<Quantity> each(int count, IntFunction<Quantity> quantity) {
        return IntStream.range(0, count).mapToObj(quantity).toList();
    }

    private static double[] ends(Quantity quantity) {
        return new double[] {quantity.interval().lower(), quantity.interval().upper()};
    }

    private static WriteUp writeUp(CurveResult<FitEvidence> result) {
        return Objects.requireNonNull(result.evidence().writeUp());
    }

    private static Summary summary(CurveResult<FitEvidence> result) {
        return writeUp(result).summary();
    }
}
