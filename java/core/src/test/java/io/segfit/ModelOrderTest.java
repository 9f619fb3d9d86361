package io.segfit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ModelOrderTest {
    private static final Model LLL = Model.of("LLL");
    private static final Curve CURVE = Data.trapezoid(40, 1).curve();

    /** For each option, the calls that set it. */
    private static final List<List<UnaryOperator<Model>>> CALLS = List.of(
            each(Join.values(), Model::withJoin),
            each(Variance.values(), Model::withVariance),
            each(Knots.values(), Model::withKnots),
            each(Family.values(), Model::withFamily),
            each(Log.values(), Model::withLog),
            each(new Double[] {3.0, 4.0}, Model::withDegreesOfFreedom),
            List.of(model -> model.withAutocorrelation(0.3), Model::withEstimatedAutocorrelation),
            List.of(model -> model.withMinPoints(5)),
            List.of(model -> model.withMinShare(0.1)),
            List.of(model -> model.withMinWidth(0.2)),
            List.of(model -> model.withResolution(0.01)),
            List.of(model -> model.withBreaks(8, 30)),
            List.of(model -> model.withPriors(Prior.centred(3), Prior.gamma(2, 1))),
            List.of(model -> model.withThrough(1, 0.5)),
            List.of(model -> model.withSlopes(Slope.UP, Slope.ANY, Slope.of(-2))),
            List.of(model -> model.withChangePoints(1, 5)),
            List.of(model -> model.withRanges(new Interval(-0.0, 2), new Interval(4, 6))));

    @Test
    void everyOrderOfCallsGivesOneModel() {
        int usable = 0;
        for (int seed = 0; seed < 400; seed++) {
            Random random = new Random(seed);
            List<List<UnaryOperator<Model>>> options = new ArrayList<>(CALLS);
            Collections.shuffle(options, random);
            List<UnaryOperator<Model>> calls = options.stream()
                    .limit(4)
                    .map(ways -> ways.get(random.nextInt(ways.size())))
                    .toList();
            Model start =
                    List.of(LLL, LLL, Model.of("LQL"), Model.of(Method.MMP)).get(seed % 4);
            List<Model> models = inEveryOrder(start, calls).toList();
            Model first = models.get(0);
            assertThat(models).hasSize(24).containsOnly(first);
            assertThat(models).extracting(ModelOrderTest::conflict).containsOnly(conflict(first));
            if (conflict(first).isEmpty()) {
                assertThat(Model.parse(first.options())).isEqualTo(first);
                usable++;
            }
        }
        assertThat(usable).isBetween(40, 360);
    }

    @Test
    void aConflictIsReportedWhenTheModelIsUsed() {
        Model model = LLL.withKnots(Knots.ANYWHERE).withJoin(Join.FREE);
        Stream.<Runnable>of(
                        () -> Engines.NATIVE.fit(model, CURVE),
                        () -> Engines.NATIVE.fitAll(model, CurveBatch.of(List.of())),
                        () -> Engines.NATIVE.profile(model, CURVE),
                        () -> Engines.NATIVE.stream(model, (key, fit) -> {}).close(),
                        () -> Model.parse(model.options()))
                .forEach(use -> assertThatIllegalArgumentException()
                        .isThrownBy(use::run)
                        .withMessageContaining("need continuous joins"));
        assertThat(Engines.NATIVE.fit(model.withJoin(Join.CONTINUOUS), CURVE).isOk())
                .isTrue();
    }

    @Test
    void aFamilyThatIsReplacedLeavesItsVarianceAndTakesItsFreedom() {
        assertThat(LLL.withFamily(Family.POISSON).withFamily(Family.NORMAL))
                .isEqualTo(LLL.withVariance(Variance.COMMON));
        assertThat(LLL.withFamily(Family.STUDENT).withDegreesOfFreedom(3).withFamily(Family.NORMAL))
                .isEqualTo(LLL);
    }

    private static String conflict(Model model) {
        try {
            model.inside().check();
            return "";
        } catch (IllegalArgumentException e) {
            return e.getMessage();
        }
    }

    private static <V> List<UnaryOperator<Model>> each(V[] values, BiFunction<Model, V, Model> with) {
        return Stream.of(values)
                .<UnaryOperator<Model>>map(value -> model -> with.apply(model, value))
                .toList();
    }

    private static Stream<Model> inEveryOrder(Model model, List<UnaryOperator<Model>> calls) {
        if (calls.isEmpty()) {
            return Stream.of(model);
        }
        return IntStream.range(0, calls.size()).boxed().flatMap(next -> {
            List<UnaryOperator<Model>> rest = new ArrayList<>(calls);
            return inEveryOrder(rest.remove(next.intValue()).apply(model), rest);
        });
    }
}
