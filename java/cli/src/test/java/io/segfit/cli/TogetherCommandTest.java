package io.segfit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code --together}, from the rows to the records. */
class TogetherCommandTest {
    /** Only the first curves show the step, so the last can get it only if all of them reach one search. */
    @Test
    void curvesFromEveryBatchOfTheReaderShareOneSearch() {
        StringBuilder csv = new StringBuilder("curve,x,y\n");
        Random random = new Random(1);
        for (int i = 0; i < 5000 * 12; i++) {
            csv.append(i / 12 + "," + i % 12 + "," + (random.nextInt(100) + (i < 6000 && i % 12 > 6 ? 500 : 0)) + "\n");
        }
        assertThat(rows(csv, "fit - --segments CC --join free --together"))
                .hasSize(5000)
                .extracting(row -> row.get("change_point_1") + " " + row.get("exact"))
                .containsOnly("6.0 true");
    }

    @ParameterizedTest
    @ValueSource(strings = {"detect - --segments C", "detect - --segments C --log y --time-limit 600"})
    void aBadCurveDoesNotDivideTheOthers(String command) {
        StringBuilder csv = new StringBuilder("curve,x,y\n");
        Random random = new Random(2);
        for (int curve = 0; curve < 4; curve++) {
            for (int day = curve % 2; day < 40; day += 1 + curve % 2) {
                int y = 100 + random.nextInt(10) + (curve == 0 && day > 24 ? 90 : 0);
                csv.append(curve + "," + LocalDate.of(2020, 1, 1).plusDays(day) + ",");
                csv.append(curve == 2 && day == 30 ? "broken\n" : y + "\n");
            }
        }
        List<Map<String, String>> rows = rows(csv, command + " --together --standard-errors");
        assertThat(rows)
                .extracting(row -> row.get("change_points"))
                .containsExactly("2020-01-25", "2020-01-25", "", "2020-01-25");
        assertThat(rows.get(3)).containsEntry("breaks", "12").containsEntry("intervals_given", "change_points");
    }

    @ParameterizedTest
    @CsvSource({
        "fit --intervals profile, --together cannot go with --intervals",
        "fit --family student, --together cannot go with --family student",
        "fit --segments auto, --together cannot go with --segments auto",
        "fit --method bayes, --together needs --method ml",
        "fit --stream, --stream cannot go with --together",
        "detect --method auto, --together needs --method bic",
        "detect --max-changes any, --max-changes can be at most 31"
    })
    void optionsThatCannotGoWithItAreRefused(String words, String complaint) {
        Run run = Run.withInput("x,y\n", (Object[]) (words + " --together -").split(" ", -1));
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(complaint);
    }

    private static List<Map<String, String>> rows(CharSequence csv, String words) {
        return Run.withInput(csv.toString(), (Object[]) (words + " --format csv").split(" ", -1))
                .rows();
    }
}
