package io.segfit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code detect} says of the model that it chose, and which of its changes it reports. */
class DetectReportsTest {
    private static final String STEPS = curve(80, i -> new double[] {1000, 1200, 900, 930}[i / 20]);
    private static final String BEND = curve(30, i -> 2000 * Math.exp(i < 15 ? -0.05 * i : -0.6 - 0.01 * i));

    @ParameterizedTest
    @ValueSource(strings = {"--log y", "--family poisson"})
    void percentChangesAndFittedValuesAreThoseOfFit(String scale, @TempDir Path folder) throws IOException {
        String asked = scale
                + " --average-last 20 --percent-per 2 --level 0.9 --intervals bootstrap --replicates 39 --seed 4 --fitted ";
        Map<String, String> found = row(BEND, "detect - " + asked, folder.resolve("a.csv"));
        Map<String, String> fitted = row(BEND, "fit - --segments LL --min-points 5 " + asked, folder.resolve("b.csv"));
        assertThat(numbers(found, "piece_percent_change_lower")[1])
                .isCloseTo(numbers(fitted, "piece_2_percent_change_lower")[0], within(1e-7));
        assertThat(numbers(found, "average_percent_change_upper"))
                .containsExactly(numbers(fitted, "average_percent_change_upper"), within(1e-7));
        assertThat(found.get("change_point_upper")).isEqualTo(fitted.get("change_point_1_upper"));
        assertThat(Files.readAllLines(folder.resolve("a.csv")))
                .hasSize(31)
                .last()
                .asString()
                .endsWith(",2");
    }

    @ParameterizedTest
    @CsvSource({
        "--segments C --direction up, 20 60, 1",
        "--segments C --min-change 250, 40, 2",
        "--segments C --log y --min-change 250, 40, 2",
        "--method auto --direction up --min-change 5%, 20, 2",
        "--method ppm --direction down, 40, 1",
        "--segments C --family poisson --min-change 90%, '', 2"
    })
    void onlyTheChangesThatMatterAreReported(String options, String breaks, String leftOut) {
        Map<String, String> found = row(STEPS, "detect - " + options);
        assertThat(found).containsEntry("breaks", breaks).containsEntry("changes_left_out", leftOut);
        assertThat(numbers(found, "change_points"))
                .hasSameSizeAs(numbers(found, "breaks"))
                .hasSameSizeAs(numbers(found, "sizes"))
                .hasSize(Integer.parseInt(found.get("changes")));
    }

    @Test
    void aFitOfManySegmentsSaysWhatItLacks() {
        Map<String, String> steps = row(
                curve(200, i -> i / 5 % 2 == 0 ? 100 : 400),
                "detect - --segments C --family poisson --max-changes any --intervals profile");
        assertThat(steps).containsEntry("changes", "39").containsEntry("change_point_lower", "");
        assertThat(steps.get("warnings")).contains("too_many_segments");
        Map<String, String> lines =
                row(curve(320, i -> 5000 * Math.exp(0.1 * Math.abs(i % 16 - 8))), "detect - --log y --max-changes any");
        assertThat(numbers(lines, "percent_changes")[1]).isCloseTo(100 * Math.expm1(0.1), within(0.1));
        assertThat(lines.get("warnings")).contains("too_many_segments");
    }

    @Test
    void intervalsStayWithTheirChanges() {
        Map<String, String> found = row(STEPS, "detect - --segments C --direction down --intervals profile");
        assertThat(numbers(found, "change_point_lower")).containsExactly(new double[] {39}, within(1.0));
        assertThat(numbers(found, "sizes_percent")).containsExactly(new double[] {-25}, within(0.2));
        assertThat(numbers(found, "jump")).containsExactly(numbers(found, "sizes"), within(1e-9));
    }

    @Test
    void aBendIsAsLargeAsItsGapAtTheEndOfTheNewSegment() {
        assertThat(numbers(row(BEND, "detect - --log y --direction up"), "sizes_percent"))
                .containsExactly(new double[] {100 * Math.expm1(0.04 * 14)}, within(1.0));
    }

    @ParameterizedTest
    @CsvSource({
        "--method ppm --intervals profile, --intervals needs --method bic or auto",
        "--family poisson --intervals block, counts are drawn afresh",
        "--family poisson --max-changes any, --max-changes can be at most 31",
        "--level 0.9, --level needs",
        "--seed 2, --seed needs",
        "--min-change much, '--min-change: give an amount, or a percentage'"
    })
    void optionsThatCannotGoTogetherAreRefused(String options, String complaint) {
        Run run = Run.withInput(BEND, (Object[]) ("detect - " + options).split(" ", -1));
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(complaint);
    }

    private static Map<String, String> row(String curve, String words, Object... more) {
        Object[] arguments = Stream.of(words.strip().split(" ", -1), more, new Object[] {"--format", "csv"})
                .flatMap(Stream::of)
                .toArray();
        return Run.withInput(curve, arguments).rows().get(0);
    }

    private static double[] numbers(Map<String, String> row, String heading) {
        return Stream.of(row.get(heading).split(" ", -1))
                .filter(cell -> !cell.isEmpty())
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    private static String curve(int points, IntToDoubleFunction mean) {
        Random random = new Random(1);
        return IntStream.range(0, points)
                .mapToObj(i -> i + "," + Math.round(mean.applyAsDouble(i) + 2 * random.nextGaussian()) + "\n")
                .collect(Collectors.joining("", "x,y\n", ""));
    }
}
