package io.segfit.analysis;

import static io.segfit.analysis.schema.Schema.Section.MAIN;
import static io.segfit.analysis.schema.Type.Scalar.COUNT;
import static io.segfit.analysis.schema.Type.Scalar.FLAG;
import static io.segfit.analysis.schema.Type.Scalar.NUMBER;
import static io.segfit.analysis.schema.Type.Scalar.POSITION;
import static io.segfit.analysis.schema.Type.Scalar.TEXT;

import io.segfit.PanelFit.Change;
import io.segfit.PanelFit.Regime;
import io.segfit.analysis.PanelResult.Series;
import io.segfit.analysis.data.Caution;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.schema.Schema;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The fields of a panel's result, and of each of its series. */
public final class PanelSchema {
    private PanelSchema() {}

    public static Schema<PanelResult> panel() {
        Schema<PanelResult> schema = Schema.<PanelResult>ofResult()
                .add(MAIN, "family", TEXT, r -> Text.lowerCase(r.family()))
                .add("per_series", FLAG, PanelResult::perSeries)
                .add("before", regime(), r -> r.fit().before())
                .add("after", regime(), r -> r.fit().after())
                .add(MAIN, "positions", POSITION.list(), r -> r.fit().positions())
                .add(MAIN, "distribution", NUMBER.list(), r -> r.fit().distribution())
                .add(MAIN, "no_change", NUMBER, PanelResult::noChange)
                .add(MAIN, "log_likelihood", NUMBER, r -> r.fit().logLikelihood())
                .add(MAIN, "dispersion", NUMBER, PanelResult::dispersion)
                .add(MAIN, "iterations", COUNT, r -> r.fit().iterations())
                .add("converged", FLAG, r -> !r.warnings().contains(Caution.NOT_CONVERGED))
                .add(MAIN, "warnings", TEXT.list(), r -> List.copyOf(r.warnings()));
        return withRegimeColumns(schema).addAlways("series", series().list(), PanelResult::series);
    }

    public static Schema<Series> series() {
        return withRegimeColumns(Schema.<Series>ofResult()
                .add(MAIN, "n", COUNT, s -> s.member().size())
                .add(MAIN, "dropped", COUNT, Series::dropped)
                .add(MAIN, "changed", FLAG, s -> change(s, c -> c.position().isPresent()))
                .add(
                        MAIN,
                        "change_point",
                        POSITION,
                        s -> change(s, c -> c.position().orElse(Double.NaN)))
                .add(MAIN, "probability", NUMBER, s -> change(s, Change::probability))
                .add("before", regime(), s -> s.ownParameters() ? change(s, Change::before) : null)
                .add("after", regime(), s -> s.ownParameters() ? change(s, Change::after) : null));
    }

    private static @Nullable Object change(Series series, Function<Change, Object> value) {
        return series.member().change().map(value).orElse(null);
    }

    private static Schema<Regime> regime() {
        return new Schema<Regime>().add("mean", NUMBER, Regime::mean).add("variance", NUMBER, Regime::variance);
    }

    private static <T> Schema<T> withRegimeColumns(Schema<T> schema) {
        for (String side : List.of("before", "after")) {
            schema.column(MAIN, side + "_mean", side, "mean").column(MAIN, side + "_variance", side, "variance");
        }
        return schema.addMessage();
    }
}
