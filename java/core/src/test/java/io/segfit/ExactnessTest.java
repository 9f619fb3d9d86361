package io.segfit;

import static io.segfit.Engines.NATIVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.segfit.Data.Grid;
import io.segfit.Data.Signal;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;

/** What must be true of the best fit, by arguments that use none of the engines' formulas. */
@PropertyDefaults(shrinking = ShrinkingMode.OFF)
class ExactnessTest {
    @Provide
    Arbitrary<Model> joined() {
        return Combinators.combine(
                        Arbitraries.of("LL", "LC", "CL", "LLL", "LCL", "CLC"), Arbitraries.of(Variance.class))
                .filter((shapes, variance) -> variance != Variance.ENDS || shapes.length() == 3)
                .as((shapes, variance) -> Model.of(shapes).withVariance(variance));
    }

    @Property(seed = "1", tries = 3000)
    void mirroringXMirrorsTheFit(
            @ForAll("joined") Model model, @ForAll Grid grid, @ForAll Signal signal, @ForAll long seed) {
        Data data = seed % 4 == 0 ? Data.doses(seed) : Data.of(12 + Math.floorMod(seed, 60), grid, signal, seed);
        Model reversed = Model.of(new StringBuilder(model.segments()).reverse().toString())
                .withVariance(model.variance());
        Fit fit = NATIVE.fit(model.withKnots(Knots.ANYWHERE), data.curve());
        Fit mirrored = NATIVE.fit(
                reversed.withKnots(Knots.ANYWHERE), data.map(x -> -x, y -> y).curve());
        assertThat(mirrored.status()).isEqualTo(fit.status());
        if (fit.isOk()) {
            assertThat(mirrored.logLikelihood()).isCloseTo(fit.logLikelihood(), within(slack(fit)));
        }
    }

    @Property(seed = "2", tries = 2000)
    void anywhereIsNeverBelowData(
            @ForAll("joined") Model model, @ForAll Grid grid, @ForAll Signal signal, @ForAll long seed) {
        Curve curve = Data.of(20 + Math.floorMod(seed, 200), grid, signal, seed).curve();
        Fit onData = NATIVE.fit(model, curve);
        Fit anywhere = NATIVE.fit(model.withKnots(Knots.ANYWHERE), curve);
        assertThat(anywhere.status()).isEqualTo(onData.status());
        if (onData.isOk()) {
            assertThat(anywhere.isExact()).isTrue();
            assertThat(anywhere.logLikelihood()).isGreaterThan(onData.logLikelihood() - slack(onData));
        }
    }

    @Property(seed = "3", tries = 300)
    void knotsAnywhereFollowTheUnits(@ForAll("joined") Model model, @ForAll long seed) {
        Data data = Data.of(30, Grid.IRREGULAR, Signal.CLEAR, seed);
        Fit fit = NATIVE.fit(model.withKnots(Knots.ANYWHERE), data.curve());
        Fit moved = NATIVE.fit(
                fit.model(), data.map(x -> 7 * x - 100, y -> 3 - Math.PI * y).curve());
        assertThat(moved.logLikelihood() + 30 * Math.log(Math.PI)).isCloseTo(fit.logLikelihood(), within(1e-7));
        assertThat(moved.changePoints())
                .containsExactly(
                        Arrays.stream(fit.changePoints()).map(x -> 7 * x - 100).toArray(), within(1e-5));
    }

    @Property(seed = "4", tries = 120)
    void noPolishedGuessBeatsAnExactFit(
            @ForAll("joined") Model model, @ForAll Knots knots, @ForAll boolean steps, @ForAll long seed) {
        Data data = Data.of(15, Grid.IRREGULAR, steps ? Signal.STEPS : Signal.WEAK, seed);
        Fit fit = NATIVE.fit(model.withKnots(knots), data.curve());
        BlackBoxOptimiser optimiser = new BlackBoxOptimiser(fit.model(), data);
        assertThat(fit.isExact()).isTrue();
        assertThat(optimiser.logLikelihood(fit)).isCloseTo(fit.logLikelihood(), within(1e-7));
        assertThat(optimiser.bestOfGuesses(60, new Random(seed))).isLessThan(fit.logLikelihood() + 1e-6);
    }

    @Property(seed = "5", tries = 400)
    void atGivenBreaksTheHighestFixedPointIsFound(@ForAll boolean separate, @ForAll long seed) {
        Data data = Data.of(18, Grid.EVEN, Signal.STEPS, seed);
        int[] breaks = {3 + Math.floorMod(seed, 6), 15 - Math.floorMod(seed >> 8, 4)};
        Model model = Model.of("LLL")
                .withVariance(separate ? Variance.SEPARATE : Variance.ENDS)
                .withBreaks(breaks);
        double best = new BlackBoxOptimiser(model, data).bestOnGridOfVariances(breaks);
        Engines.both()
                .forEach(fitter -> assertThat(fitter.fit(model, data.curve()).logLikelihood())
                        .isGreaterThan(best - 1e-7));
    }

    @Example
    void fiveDosesCanBendAtTheSecondOrTheFourth() {
        double[] x = IntStream.range(0, 20)
                .mapToDouble(i -> 50 * Math.floor(i / 4.0))
                .toArray();
        Random random = new Random(1);
        double[] y = Arrays.stream(x)
                .map(dose -> Math.max(dose - 150, 0) / 10 + 0.05 * random.nextGaussian())
                .toArray();
        Data late = new Data(x, y);
        Engines.both().forEach(fitter -> {
            Fit fit = fitter.fit(Model.of("LL"), late.curve());
            Fit early = fitter.fit(
                    Model.of("LL"), late.map(dose -> 200 - dose, value -> value).curve());
            assertThat(fit.changePoints()).containsExactly(150);
            assertThat(early.changePoints()).containsExactly(50);
            assertThat(fit.logLikelihood()).isCloseTo(early.logLikelihood(), within(1e-9));
        });
    }

    @Property(seed = "6", tries = 600)
    void theEnginesAgreeOnFewDoses(
            @ForAll Variance variance, @ForAll Knots knots, @ForAll boolean covariate, @ForAll long seed) {
        List<String> all =
                knots == Knots.ANYWHERE ? List.of("LL", "LC", "LLL", "CLC") : List.of("LL", "LQ", "LLL", "LQL", "LLLL");
        String shapes = variance == Variance.ENDS ? "LLL" : all.get(Math.floorMod(seed >> 4, all.size()));
        Curve doses = Data.doses(seed).curve();
        Curve curve = covariate
                ? doses.withCovariate(
                        "z", new Random(seed).doubles(doses.size()).toArray())
                : doses;
        Model model = Model.of(shapes).withVariance(variance).withKnots(knots);
        Fit fit = NATIVE.fit(model, curve);
        Fit reference = Engines.REFERENCE.fit(model, curve);
        assertThat(fit.status()).isEqualTo(reference.status());
        if (fit.isOk() && fit.isExact()) {
            assertThat(fit.logLikelihood()).isCloseTo(reference.logLikelihood(), within(1e-7));
            assertThat(fit.fittedValues(curve)).containsExactly(reference.fittedValues(curve), within(1e-5));
        }
    }

    @Example
    void aPointUnderItsChangePointCanBelongToTheRight() {
        Model model = Model.of("LLL").withKnots(Knots.ANYWHERE);
        int onTheRight = 0;
        for (int seed = 0; seed < 200; seed++) {
            Data data = Data.trapezoid(30, seed * 7919L);
            Fit fit = NATIVE.fit(model, data.curve());
            int[] breaks = fit.breaks();
            onTheRight += fit.changePoints()[0] == data.x()[breaks[0]] ? 1 : 0;
            for (int c = 0; c < 2; c++) {
                assertThat(fit.segmentAt(data.x()[breaks[c] - 1])).isEqualTo(c);
                assertThat(fit.segmentAt(data.x()[breaks[c]])).isEqualTo(c + 1);
            }
            Fit common = NATIVE.fit(model.withVariance(Variance.COMMON), data.curve());
            assertThat(common.changePoints()[0]).isLessThan(data.x()[common.breaks()[0]]);
        }
        assertThat(onTheRight).isGreaterThan(10);
    }

    private static double slack(Fit fit) {
        return 1e-8 * Math.max(fit.size(), Math.abs(fit.logLikelihood()));
    }
}
