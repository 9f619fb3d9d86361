package io.segfit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.segfit.Data.Grid;
import io.segfit.Data.Signal;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;

@PropertyDefaults(shrinking = ShrinkingMode.OFF)
class NativeEqualsReferenceTest {
    @Provide
    Arbitrary<Model> models() {
        return Combinators.combine(
                        Arbitraries.of("LLL", "LQL"),
                        Arbitraries.of(Join.CONTINUOUS, Join.FREE),
                        Arbitraries.of(Variance.class))
                .as((shapes, join, variance) -> Model.of(shapes).withJoin(join).withVariance(variance));
    }

    @Provide
    Arbitrary<Integer> sizesAroundTheLanes() {
        return Arbitraries.of(9, 10, 11, 15, 16, 17, 23, 24, 25, 31, 32, 33, 47, 63, 64, 65, 72, 73);
    }

    @Example
    void eachFitterRunsTheInstructionSetItWasCappedAt() {
        assertThat(InstructionSet.values())
                .startsWith(Engines.EVERY_ISA.stream()
                        .map(fitter -> fitter.info().instructionSet().orElseThrow())
                        .toArray(InstructionSet[]::new));
    }

    @Property(seed = "1", tries = 1500)
    void onShortCurves(
            @ForAll("models") Model model,
            @ForAll("sizesAroundTheLanes") int n,
            @ForAll Grid grid,
            @ForAll Signal signal,
            @ForAll long seed) {
        Engines.assertAllAgree(model, Data.of(n, grid, signal, seed).curve());
    }

    @Property(seed = "2", tries = 12)
    void whereTheTreeGainsALevel(
            @ForAll("models") Model model,
            @ForAll boolean beyond,
            @ForAll Grid grid,
            @ForAll Signal signal,
            @ForAll long seed) {
        Engines.assertAllAgree(
                model, Data.of(beyond ? 520 : 512, grid, signal, seed).curve());
    }

    @Property(seed = "3", tries = 200)
    void shiftsOfXAndYChangeNothing(
            @ForAll("models") Model model, @ForAll("sizesAroundTheLanes") int n, @ForAll long seed) {
        // Multiples of 1/1024 keep every digit when they are shifted.
        Data data = Data.trapezoid(n + 2, seed).map(x -> Math.rint(1024 * x) / 1024, y -> Math.rint(1024 * y) / 1024);
        Model unrounded = model.withResolution(0);
        Engines.both().forEach(fitter -> {
            Fit plain = fitter.fit(unrounded, data.curve());
            Fit shifted =
                    fitter.fit(unrounded, data.map(x -> x + 1.7e9, y -> y - 1e9).curve());
            assertThat(shifted.breaks()).isEqualTo(plain.breaks());
            assertThat(shifted.logLikelihood()).isCloseTo(plain.logLikelihood(), within(1e-8));
            assertThat(shifted.pieces().get(1).localCoefficients()[1])
                    .isCloseTo(plain.pieces().get(1).localCoefficients()[1], within(1e-7));
        });
    }

    @Property(seed = "4", tries = 50)
    void unitsChangeNothing(@ForAll("models") Model model, @ForAll long seed) {
        Data data = Data.trapezoid(40, seed);
        Engines.both().forEach(fitter -> {
            Fit plain = fitter.fit(model, data.curve());
            Fit scaled =
                    fitter.fit(model, data.map(x -> x * 1e-80, y -> y * 1e80).curve());
            assertThat(scaled.breaks()).isEqualTo(plain.breaks());
            assertThat(scaled.logLikelihood() + 40 * Math.log(1e80)).isCloseTo(plain.logLikelihood(), within(1e-8));
        });
    }
}
