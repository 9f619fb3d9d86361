package io.segfit;

import io.segfit.internal.model.ModelOptions;
import io.segfit.internal.model.Noise;
import io.segfit.internal.store.ByteReader;
import io.segfit.internal.store.ByteWriter;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * The stored fields of a {@link Model}. Equal models have equal bytes, which is why zeros lose their sign. A model is read
 * back through its own {@code with} methods, so it is checked as any other is.
 */
final class ModelForm {
    private ModelForm() {}

    static ByteWriter write(ByteWriter out, ModelOptions model) {
        boolean hasUsualFreedom = model.family == Family.STUDENT && model.freedom == Noise.USUAL_FREEDOM;
        return out.text(model.segments)
                .choice(model.method)
                .choice(model.join)
                .choice(model.variance)
                .choice(model.knots)
                .choice(model.family)
                .choice(model.log)
                .number(model.minShare + 0.0)
                .number(model.minWidth + 0.0)
                .count(model.minPoints)
                .number(model.resolution)
                .number(hasUsualFreedom ? Double.NaN : model.freedom)
                .flag(model.autoregressive)
                .number(model.autoregressive ? model.autocorrelation + 0.0 : 0)
                .counts(model.breaks)
                .list(model.priors, prior -> out.number(prior.shape()).number(prior.rate()))
                .numbers(model.through)
                .numbers(Arrays.stream(model.at).map(place -> place + 0.0).toArray())
                .list(model.within, range -> write(out, range))
                .list(model.slopes, range -> write(out, range));
    }

    static Model read(ByteReader in) {
        ModelOptions shapes = Model.of(in.text()).inside();
        Method method = in.choice(Method.class);
        ByteReader.require(
                method == Method.ML || Model.of(method).segments().length() == shapes.segments.length(),
                "the segments are not the method's");
        Model model = new Model(shapes.with(o -> o.method = method))
                .withJoin(in.choice(Join.class))
                .withVariance(in.choice(Variance.class))
                .withKnots(in.choice(Knots.class))
                .withFamily(in.choice(Family.class))
                .withLog(in.choice(Log.class))
                .withMinShare(in.number())
                .withMinWidth(in.number());
        return withConstraints(withNoise(withMinPoints(model, in.size()), in), in);
    }

    private static Model withMinPoints(Model model, int points) {
        return points == 0 ? model : model.withMinPoints(points);
    }

    private static Model withNoise(Model before, ByteReader in) {
        double resolution = in.number();
        double freedom = in.number();
        boolean autoregressive = in.flag();
        double rho = in.number();
        Model model = resolution < 0 ? before : before.withResolution(resolution);
        model = Double.isNaN(freedom) ? model : model.withDegreesOfFreedom(freedom);
        if (!autoregressive) {
            return model;
        }
        return Double.isNaN(rho) ? model.withEstimatedAutocorrelation() : model.withAutocorrelation(rho);
    }

    private static Model withConstraints(Model before, ByteReader in) {
        int[] breaks = in.counts();
        List<Prior> priors = in.list(() -> prior(in.number(), in.number()));
        double[] through = in.numbers();
        double[] at = in.numbers();
        List<Interval> within = in.list(() -> new Interval(in.number(), in.number()));
        List<Interval> slopes = in.list(() -> new Interval(in.number(), in.number()));
        ByteReader.require(
                (priors.isEmpty() || priors.size() == 2)
                        && (through.length == 0 || through.length == 2)
                        && (slopes.isEmpty()
                                || slopes.size() == before.segments().length()),
                "a list has the wrong length");
        ByteReader.require(slopes.stream().allMatch(ModelForm::isSlope), "a slope is out of range");
        Model model = breaks.length == 0 ? before : before.withBreaks(breaks);
        model = priors.isEmpty() ? model : model.withPriors(priors.get(0), priors.get(1));
        model = through.length == 0 ? model : model.withThrough(through[0], through[1]);
        model = at.length == 0 ? model : model.withChangePoints(at);
        model = within.isEmpty() ? model : model.withRanges(within.toArray(Interval[]::new));
        // A detector may have fixed a steeper slope than a caller can.
        return new Model(model.inside().with(o -> o.slopes = slopes));
    }

    private static void write(ByteWriter out, Interval range) {
        out.number(range.lower() + 0.0).number(range.upper() + 0.0);
    }

    private static Prior prior(double shape, double rate) {
        return rate == 0 ? Prior.centred(shape) : Prior.gamma(shape, rate);
    }

    private static boolean isSlope(Interval range) {
        return (range.lower() == range.upper() && Double.isFinite(range.lower()))
                || Stream.of(Slope.ANY, Slope.UP, Slope.DOWN).map(Slope::inside).anyMatch(range::equals);
    }
}
