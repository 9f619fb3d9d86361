package io.segfit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.segfit.Data.Grid;
import io.segfit.Data.Signal;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;

/** Holds the native engine to the exhaustive reference on random small models. */
@PropertyDefaults(shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
class AnyModelTest {
    /** Draws a model and a curve, with each option present now and then. */
    private static final class Draw {
        private final Random random;
        Model model;
        Curve curve;

        Draw(long seed, int segments, String letters, int points, Grid grid, Signal signal) {
            random = new Random(seed);
            model = Model.of(random.ints(segments, 0, letters.length())
                            .mapToObj(i -> letters.substring(i, i + 1))
                            .collect(Collectors.joining()))
                    .withJoin(random.nextBoolean() ? Join.FREE : Join.CONTINUOUS)
                    .withVariance(
                            segments == 3 && oneIn(2) ? Variance.ENDS : oneIn(2) ? Variance.COMMON : Variance.SEPARATE);
            curve = Data.of(points + random.nextInt(10), grid, signal, seed).curve();
            model = oneIn(5) ? model.withMinPoints(4) : oneIn(5) ? model.withMinShare(0.15) : model;
            model = oneIn(5) ? model.withMinWidth(0.8) : model;
            curve = oneIn(3) ? curve.withWeights(column(1).map(Math::exp).toArray()) : curve;
        }

        Draw withOrderSometimes() {
            if (model.join() == Join.FREE && oneIn(3)) {
                curve = curve.withOrder(column(8).map(Math::rint).toArray());
            }
            return this;
        }

        Draw withCovariates() {
            for (int c = random.nextInt(3); c >= 0; c--) {
                curve = curve.withCovariate("z" + c, column(1).map(z -> 50 + z).toArray());
            }
            return this;
        }

        private DoubleStream column(double scale) {
            return IntStream.range(0, curve.size()).mapToDouble(i -> scale * random.nextGaussian());
        }

        private boolean oneIn(int odds) {
            return random.nextInt(odds) == 0;
        }
    }

    @Property(seed = "1", tries = 1500)
    void upToTwoChangePoints(@ForAll long seed, @ForAll Grid grid, @ForAll Signal signal) {
        int segments = 1 + Math.floorMod(seed, 3);
        Draw draw = new Draw(seed, segments, "CLQ", segments == 3 ? 20 : 60, grid, signal).withOrderSometimes();
        Engines.assertAllAgree(draw.model, draw.curve);
    }

    @Property(seed = "2", tries = 600)
    void changePointsBetweenThePoints(@ForAll long seed, @ForAll Grid grid, @ForAll Signal signal) {
        Draw draw = new Draw(seed, 2 + Math.floorMod(seed, 2), "CLL", 20, grid, signal);
        Engines.assertAllAgree(draw.model.withJoin(Join.CONTINUOUS).withKnots(Knots.ANYWHERE), draw.curve);
    }

    @Property(seed = "3", tries = 600)
    void threeOrFourChangePoints(@ForAll long seed, @ForAll Grid grid, @ForAll Signal signal) {
        Draw draw = new Draw(seed, 4 + Math.floorMod(seed, 2), seed % 3 == 0 ? "CLQ" : "CLL", 21, grid, signal)
                .withOrderSometimes();
        Model model = draw.model;
        assertExactOrHonest(
                draw,
                model.join() == Join.FREE
                        || (model.variance() == Variance.COMMON
                                && !model.segments().contains("Q")));
    }

    @Property(seed = "4", tries = 500)
    void covariates(@ForAll long seed, @ForAll Grid grid, @ForAll Signal signal) {
        int segments = 1 + Math.floorMod(seed, 4);
        Draw draw = new Draw(seed, segments, "CLLQ", 28, grid, signal)
                .withOrderSometimes()
                .withCovariates();
        if (draw.model.join() == Join.CONTINUOUS && draw.model.segments().matches("[CL]{2,3}") && seed % 3 == 0) {
            draw.model = draw.model.withKnots(Knots.ANYWHERE);
        }
        assertExactOrHonest(draw, segments <= 3);
    }

    @Property(seed = "5", tries = 150)
    void profiles(@ForAll long seed, @ForAll Grid grid) {
        Draw draw = new Draw(seed, 2 + Math.floorMod(seed, 3), "CL", 20, grid, Signal.CLEAR);
        boolean many = draw.model.segments().length() > 3;
        Model model = many ? draw.model.withVariance(Variance.COMMON) : draw.model;
        Curve curve = !many && seed % 5 == 0 ? draw.withCovariates().curve : draw.curve;
        List<Profile> expected = Engines.REFERENCE.profile(model, curve);
        List<Profile> actual = Engines.NATIVE.profile(model, curve);
        assertThat(actual).hasSize(model.segments().length() - 1);
        for (int b = 0; b < expected.size(); b++) {
            assertThat(actual.get(b).breaks()).isEqualTo(expected.get(b).breaks());
            assertThat(actual.get(b).positions()).isEqualTo(expected.get(b).positions());
            assertThat(actual.get(b).logLikelihoods())
                    .containsExactly(expected.get(b).logLikelihoods(), within(1e-6));
        }
    }

    @Property(seed = "6", tries = 6)
    void theBoundOnTheJoinsLosesNothing(@ForAll long seed, @ForAll Grid grid) {
        // Only long curves use that bound. A high minimum leaves the reference few enough pairs.
        Draw draw = new Draw(seed, 3, "CLQ", 1030, grid, seed % 2 == 0 ? Signal.SMOOTH : Signal.CLEAR);
        Engines.assertAllAgree(draw.model.withJoin(Join.CONTINUOUS).withMinPoints(240), draw.curve);
    }

    /** A fit that is not exact must still be the true fit at its own breaks. */
    private static void assertExactOrHonest(Draw draw, boolean exact) {
        Fit fit = Engines.NATIVE.fit(draw.model, draw.curve);
        if (!fit.isOk() || fit.isExact()) {
            Engines.assertAllAgree(draw.model, draw.curve);
        } else {
            Engines.assertClose(
                    fit, Engines.REFERENCE.fit(draw.model.withBreaks(fit.breaks()), draw.curve), draw.curve);
        }
        assertThat(!fit.isOk() || fit.isExact() || !exact)
                .as("exactness of %s", draw.model)
                .isTrue();
    }
}
