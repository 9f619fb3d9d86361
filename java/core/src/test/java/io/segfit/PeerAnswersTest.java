package io.segfit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Answers from R, stored beside the script that made them. */
class PeerAnswersTest {
    @Test
    void freeSegmentsAreThoseOfStrucchange() throws IOException {
        for (String[] answer : answers("strucchange")) {
            Curve curve = curve(answer[0]);
            Fit fit = Engines.NATIVE.fit(model(answer).withJoin(Join.FREE), curve);
            assertThat(fit.changePoints()).as(answer[0]).containsExactly(numbers(answer[5]));
            assertThat(rss(fit, curve)).isCloseTo(Double.parseDouble(answer[4]), within(1e-9));
        }
    }

    @Test
    void joinedLinesAreThoseOfSegmentedOrBetter() throws IOException {
        int same = 0;
        for (String[] answer : answers("segmented")) {
            Curve curve = curve(answer[0]);
            Fit fit = Engines.NATIVE.fit(model(answer).withKnots(Knots.ANYWHERE), curve);
            double theirs = Double.parseDouble(answer[4]);
            assertThat(rss(fit, curve)).as(answer[0]).isLessThan(theirs + 1e-9);
            if (rss(fit, curve) > theirs - 1e-7) {
                assertThat(fit.changePoints()).containsExactly(numbers(answer[5]), within(1e-3));
                same++;
            }
        }
        assertThat(same).isGreaterThanOrEqualTo(10);
    }

    /** R's optimiser stops on the likelihood, and so has fewer digits of the estimates than {@code glm} has. */
    @ParameterizedTest
    @CsvSource({"glm, 10, 1e-6", "arima, 10, 1e-4", "optim, 5, 1e-4"})
    void familiesAndConstraintsAtGivenChangePointsAreThoseOfR(String peer, int count, double tolerance)
            throws IOException {
        List<String[]> answers = rows("families-answers.csv")
                .filter(row -> row[1].startsWith(peer))
                .toList();
        assertThat(answers).hasSize(count);
        for (String[] answer : answers) {
            List<String[]> points = rows("families-curves.csv")
                    .filter(row -> row[0].equals(answer[0]))
                    .toList();
            Curve curve = Curve.of(column(points, 1), column(points, 2)).withWeights(column(points, 3));
            Model model = Model.parse(Stream.of(answer[2].split(" "))
                    .map(option -> option.split("=", 2))
                    .collect(Collectors.toMap(option -> option[0], option -> option[1].replace(';', ','))));
            Engines.both().map(fitter -> fitter.fit(model, curve)).forEach(fit -> {
                double figure = fit.dispersion()
                        .orElse(fit.autocorrelation().orElse(fit.pieces().get(0).variance()));
                assertThat(fit.logLikelihood()).as(answer[0]).isCloseTo(Double.parseDouble(answer[3]), within(1e-7));
                assertThat(figure).as(answer[0]).isCloseTo(Double.parseDouble(answer[4]), within(tolerance));
                assertThat(fit.fittedValues(curve)).as(answer[0]).containsExactly(column(points, 4), within(tolerance));
            });
        }
    }

    private static double[] column(List<String[]> rows, int column) {
        return rows.stream().mapToDouble(row -> Double.parseDouble(row[column])).toArray();
    }

    private static Model model(String[] answer) {
        return Model.of(answer[2]).withVariance(Variance.COMMON).withMinPoints(Integer.parseInt(answer[3]));
    }

    private static double rss(Fit fit, Curve curve) {
        return Arrays.stream(fit.residuals(curve)).map(r -> r * r).sum();
    }

    private static double[] numbers(String text) {
        return Stream.of(text.split(" ")).mapToDouble(Double::parseDouble).toArray();
    }

    private static List<String[]> answers(String peer) throws IOException {
        List<String[]> answers =
                rows("answers.csv").filter(row -> row[1].startsWith(peer)).toList();
        assertThat(answers).hasSize(12);
        return answers;
    }

    private static Curve curve(String id) throws IOException {
        List<String[]> points =
                rows("curves.csv").filter(row -> row[0].equals(id)).toList();
        return Curve.of(column(points, 1), column(points, 2));
    }

    private static Stream<String[]> rows(String file) throws IOException {
        try (InputStream in = PeerAnswersTest.class.getResourceAsStream("peers/" + file)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .skip(1)
                    .map(line -> line.split(","));
        }
    }
}
