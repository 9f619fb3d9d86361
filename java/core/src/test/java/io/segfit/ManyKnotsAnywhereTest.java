package io.segfit;

import static io.segfit.Engines.NATIVE;
import static io.segfit.Engines.REFERENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.segfit.Data.Grid;
import io.segfit.Data.Signal;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;

/** More than two change points that may lie between the data points. */
@PropertyDefaults(shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
class ManyKnotsAnywhereTest {
    @Property(seed = "1", tries = 120)
    void theEnginesAgree(@ForAll long seed, @ForAll Grid grid, @ForAll Signal signal) {
        Random random = new Random(seed);
        int segments = random.nextInt(5) == 0 ? 5 : 4;
        Model model = anywhere(shapes(random, segments));
        Data data = random.nextInt(6) == 0
                ? Data.doses(seed)
                : Data.of(4 * segments + random.nextInt(5), grid, signal, seed);
        Curve curve = data.curve();
        if (random.nextInt(3) == 0) {
            curve = curve.withWeights(random.doubles(curve.size(), 0.1, 10).toArray());
        }
        if (random.nextInt(5) == 0) {
            model = model.withRanges(IntStream.range(0, segments - 1)
                    .mapToObj(c -> new Interval(c + random.nextDouble(), c + 2 + random.nextDouble()))
                    .toArray(Interval[]::new));
        }
        model = random.nextInt(6) == 0 ? model.withMinWidth(0.6) : model;
        Engines.assertAllAgree(model, curve);
    }

    @Property(seed = "2", tries = 80)
    void mirroringXMirrorsTheFit(@ForAll long seed, @ForAll Grid grid, @ForAll Signal signal) {
        Random random = new Random(seed);
        String shapes = shapes(random, 4 + random.nextInt(4));
        Data data = Data.of(40 + random.nextInt(40), grid, signal, seed);
        Fit fit = NATIVE.fit(anywhere(shapes), data.curve());
        Fit mirrored = NATIVE.fit(
                anywhere(new StringBuilder(shapes).reverse().toString()),
                data.map(x -> -x, y -> y).curve());
        assertThat(fit.isOk() && fit.isExact() && mirrored.isExact()).isTrue();
        double slack = 1e-8 * Math.max(fit.size(), Math.abs(fit.logLikelihood()));
        assertThat(mirrored.logLikelihood()).isCloseTo(fit.logLikelihood(), within(slack));
        assertThat(NATIVE.fit(Model.of(shapes), data.curve()).logLikelihood()).isLessThan(fit.logLikelihood() + slack);
        if (signal == Signal.NOISE) {
            assertThat(mirrored.fittedValues(data.map(x -> -x, y -> y).curve()))
                    .containsExactly(fit.fittedValues(data.curve()), within(1e-5));
        }
    }

    @Property(seed = "3", tries = 2)
    void profilesAndTheirIntervalsAgree(@ForAll long seed) {
        Model model = anywhere("LLLL");
        Curve curve = Data.of(17, Grid.IRREGULAR, Signal.CLEAR, seed).curve();
        List<Profile> expected = REFERENCE.profile(model, curve);
        List<Profile> actual = NATIVE.profile(model, curve);
        Fit fit = NATIVE.fit(model, curve);
        List<Interval> judged =
                Intervals.profile().around(REFERENCE, fit, curve).changePoints();
        List<Interval> found = Intervals.profile().around(NATIVE, fit, curve).changePoints();
        for (int c = 0; c < 3; c++) {
            assertThat(actual.get(c).logLikelihoods())
                    .containsExactly(expected.get(c).logLikelihoods(), within(1e-6));
            assertThat(found.get(c).lower()).isCloseTo(judged.get(c).lower(), within(1e-5));
            assertThat(found.get(c).upper()).isCloseTo(judged.get(c).upper(), within(1e-5));
        }
    }

    @Example
    void fortyBendsAreRecovered() {
        double period = 7.31;
        double[] x = IntStream.range(0, 300).asDoubleStream().toArray();
        double[] y = Arrays.stream(x)
                .map(at -> Math.abs(at % (2 * period) - period) * Math.PI)
                .toArray();
        Fit fit = NATIVE.fit(anywhere("L".repeat(41)), Curve.of(x, y));
        assertThat(fit.isExact()).isTrue();
        assertThat(fit.changePoints())
                .containsExactly(
                        IntStream.rangeClosed(1, 40)
                                .mapToDouble(c -> c * period)
                                .toArray(),
                        within(1e-8));
    }

    @Example
    void aPointUnderAnyChangePointCanBelongToTheRight() {
        int onTheRight = 0;
        for (int seed = 0; seed < 20; seed++) {
            Data data = Data.noise(40, seed);
            Fit fit = NATIVE.fit(anywhere("L".repeat(8)), data.curve());
            int[] breaks = fit.breaks();
            for (int c = 0; c < breaks.length; c++) {
                onTheRight += c > 1 && fit.changePoints()[c] == data.x()[breaks[c]] ? 1 : 0;
                assertThat(fit.segmentAt(data.x()[breaks[c] - 1])).isEqualTo(c);
                assertThat(fit.segmentAt(data.x()[breaks[c]])).isEqualTo(c + 1);
            }
        }
        assertThat(onTheRight).isPositive();
    }

    @Example
    void whatCannotBeProvedIsRefused() {
        Model model = anywhere("LLLL");
        Curve curve = Data.noise(60, 1).curve();
        List<Supplier<Model>> wider = List.of(
                () -> model.withVariance(Variance.SEPARATE),
                () -> model.withFamily(Family.STUDENT),
                () -> model.withThrough(0, 0));
        for (Supplier<Model> each : wider) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> NATIVE.fit(each.get(), curve))
                    .withMessageContaining("more than two change points");
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> NATIVE.fit(
                        model, curve.withCovariate("z", Data.noise(60, 2).y())))
                .withMessageContaining("covariates");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> REFERENCE.fit(anywhere("L".repeat(12)), curve))
                .withMessageContaining("reference engine");
    }

    private static Model anywhere(String shapes) {
        return Model.of(shapes).withKnots(Knots.ANYWHERE);
    }

    private static String shapes(Random random, int segments) {
        return random.ints(segments, 0, 4).mapToObj(i -> i == 0 ? "C" : "L").collect(Collectors.joining());
    }
}
