package io.segfit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ModelTextTest {
    static Stream<Model> models() {
        return Stream.concat(
                Arrays.stream(Method.values()).map(Model::of),
                Stream.of(
                        Model.of("LQL").withJoin(Join.FREE).withVariance(Variance.SEPARATE),
                        Model.of("LCL").withKnots(Knots.ANYWHERE).withMinWidth(1e-7),
                        Model.of("LLL").withMinPoints(7).withMinShare(1.0 / 7).withResolution(0),
                        Model.of("LLL").withMinShare(0.07),
                        Model.of("LLL").withBreaks(20, 70),
                        Model.of(Method.QUANDT).withMinPoints(9),
                        Model.of(Method.MMP).withPriors(Prior.gamma(10, 40), Prior.centred(3))));
    }

    @ParameterizedTest
    @MethodSource("models")
    void aModelReadsBackAndFitsAlike(Model model) {
        Model read = Model.parse(model.options());
        assertThat(read).isEqualTo(model).hasSameHashCodeAs(model);
        Curve curve = Data.trapezoid(100, 1).curve();
        Engines.assertIdentical(Engines.NATIVE.fit(read, curve), Engines.NATIVE.fit(model, curve));
    }

    @ParameterizedTest
    @CsvSource({"NORMAL, 1", "NORMAL, 3", "NORMAL, 200", "POISSON, 3", "POISSON, 33", "POISSON, 200"})
    void theModelOfAnyNumberOfStepsReadsBackFromItsText(Family family, int steps) {
        double[] x = IntStream.range(0, 6 * steps).asDoubleStream().toArray();
        double[] y =
                Arrays.stream(x).map(at -> (at % 12 < 6 ? 10 : 200) + at % 2).toArray();
        Model model = BicDetector.of("C")
                .withFamily(family)
                .withAnyNumberOfChanges()
                .detect(Engines.NATIVE, Curve.of(x, y))
                .fit()
                .model();
        assertThat(model.segments()).hasSize(steps);
        Map<String, String> written = Stream.of(
                        model.toString().replaceAll("^Model\\{|}$", "").split(", ", -1))
                .map(option -> option.split("=", 2))
                .collect(Collectors.toMap(parts -> parts[0], parts -> parts[1]));
        assertThat(Model.parse(written)).isEqualTo(model);
    }

    @Test
    void modelsThatDifferAreNotEqual() {
        assertThat(models()).doesNotHaveDuplicates();
    }

    @Test
    void whatIsLeftOutHasItsDefault() {
        assertThat(Model.parse(Map.of())).isEqualTo(Model.of("LLL"));
        assertThat(Model.parse(Map.of("segments", "lc", "join", " Free", "min-points", "10%")))
                .isEqualTo(Model.of("LC").withJoin(Join.FREE).withMinShare(0.1));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            segment | LLL | segments, method
            segments | LXL | LXL
            join | sideways | continuous, free
            min-points | 1.5 | a percentage
            min-points | 50% | share
            min-width | 1d | not a number
            prior | r=2 | cannot have priors
            prior | q=2 | r, s, v and w
            breaks | 20 | 2 rising
            """)
    void aRefusalStartsWithItsOption(String name, String text, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Model.parse(Map.of(name, text)))
                .withMessageStartingWith(name + ": ")
                .withMessageContaining(cause);
    }
}
