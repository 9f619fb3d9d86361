package io.segfit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.segfit.Curve;
import io.segfit.Fit;
import io.segfit.Fitter;
import io.segfit.Model;
import io.segfit.Simulation;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FitCommandTest {
    private static final String THREE = Run.curves(3, 60);

    @TempDir
    Path folder;

    @Test
    void numbersPassThroughTheFilesUnchanged() {
        Run run = Run.withInput(
                Run.of("simulate", "--seed", 5).out(), "fit", "-", "--segments", "lql", "--format", "csv", "--verify");
        double[] x = Simulation.trapezoid().x(120);
        try (Fitter fitter = Fitter.create()) {
            Fit fit = fitter.fit(
                    Model.of("LQL"), Curve.of(x, Simulation.trapezoid().y(x, 5, 0)));
            assertThat(Double.parseDouble(run.column("log_likelihood").get(0))).isEqualTo(fit.logLikelihood());
            assertThat(Double.parseDouble(run.column("piece_2_c2").get(0)))
                    .isEqualTo(fit.pieces().get(1).coefficients()[2]);
        }
        assertThat(run.column("verified")).containsExactly("true");
    }

    @Test
    void theTableDescribesOneCurveAndListsSeveral() {
        String exact = Run.of("simulate", "--variances", 0, "--points", 60).out();
        assertThat(Run.withInput(exact, "fit", "-").out())
                .contains("c1: 60 points, LLL")
                .containsPattern("change points +1\\.0, 5\\.0\n")
                .contains("20 - 20 (x - 5");
        assertThat(Run.withInput(THREE, "fit", "-").out().lines())
                .hasSize(4)
                .first()
                .asString()
                .containsSubsequence("curve", "change 1", "length");
    }

    @Test
    void aBadCurveGetsItsOwnRecordAndExitStatusThree() {
        Run run = Run.withInput(
                THREE.replaceFirst("c2,0.1,.*", "c2,0.1,12..5") + "short,1,2\n", "fit", "-", "--format", "json");
        assertThat(run.status()).isEqualTo(3);
        assertThat(run.out().lines())
                .hasSize(4)
                .filteredOn(line -> line.contains("\"status\":\"ok\""))
                .hasSize(2);
        assertThat(run.out()).contains("{\"id\":\"short\",\"status\":\"too_short\",\"message\":");
        assertThat(run.err()).contains("line 63: '12..5' in column y", "2 curves fitted, 2 failed");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --segments LXL | LXL
            --join sideways | sideways
            --y pressure | 'pressure'
            --threads 0 | --threads
            --min-points 1 | --min-points
            --min-points 50% | share
            --resolution -1 | --resolution
            --time-limit 0 | --time-limit
            --verify --engine reference | --verify
            --wide --by curve | --wide
            --segments LL --variance ends | three segments
            --segments LQL --knots anywhere | C or L
            --segments LLLL --knots anywhere --variance separate | common variance
            --segments LLLL --knots anywhere --covariates x | --covariates
            --segments LLLLLLLLLLLL --knots anywhere --verify | reference engine
            --order x | free joins
            --weights x --se x | --se
            --method quandt --segments LLL | implies
            --method quandt --join free | --join
            --method mmnpr --min-points 5 | --min-points
            --method mmnpr --weights x | weights
            """)
    void wrongUsageIsRefusedByName(String options, String named) {
        Run run = Run.withInput(THREE, (Object[]) ("fit - " + options).split(" "));
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(named);
        assertThat(run.out()).isEmpty();
    }

    @Test
    void withoutTheNativeLibraryAutoFallsBackAndNativeFails() throws Exception {
        Path file = Files.writeString(folder.resolve("in.csv"), THREE);
        List<String> broken = List.of("-Dsegfit.library=" + file);
        Run auto = Run.forked(folder, broken, "fit", file, "--format", "csv");
        assertThat(auto.column("break_1"))
                .isEqualTo(Run.of("fit", file, "--format", "csv").column("break_1"));
        assertThat(auto.err()).containsOnlyOnce("far slower reference engine");
        Run strict = Run.forked(folder, broken, "fit", file, "--engine", "native");
        assertThat(strict.status()).isEqualTo(1);
        assertThat(strict.err()).contains("cannot load").doesNotContain("\tat ");
    }

    @Test
    void fittedValuesAndProfilesGoToTheirFiles() throws Exception {
        Path fitted = folder.resolve("fitted.csv");
        Path profile = folder.resolve("profile.csv");
        Run run = Run.withInput(
                Run.curves(1, 30), "fit", "-", "--format", "csv", "--fitted", fitted, "--profile", profile);
        Run points = new Run(0, Files.readString(fitted), "");
        assertThat(points.column("segment"))
                .hasSize(30)
                .filteredOn("1"::equals)
                .hasSize(Integer.parseInt(run.column("break_1").get(0)));
        assertThat(points.rows())
                .allSatisfy(row -> assertThat(Double.parseDouble(row.get("y")) - Double.parseDouble(row.get("fitted")))
                        .isEqualTo(Double.parseDouble(row.get("residual"))));
        List<String> likelihoods = new Run(0, Files.readString(profile), "").column("log_likelihood");
        assertThat(likelihoods).hasSize(2 * 21);
        assertThat(likelihoods.stream().mapToDouble(Double::parseDouble).max().orElseThrow())
                .isCloseTo(Double.parseDouble(run.column("log_likelihood").get(0)), within(1e-7));
    }

    @Test
    void standardErrorsAreWeights() {
        String table = Run.curves(1, 40)
                .replaceFirst("y\n", "y,w,se\n")
                .replaceAll("([0-4])\n", "$1,4,0.50\n")
                .replaceAll("([5-9])\n", "$1,0.25,2\n");
        Run weighted = Run.withInput(table, "fit", "-", "--weights", "w", "--format", "csv");
        assertThat(Run.withInput(table, "fit", "-", "--se", "se", "--format", "csv")
                        .out())
                .isEqualTo(weighted.out())
                .contains(",ok,")
                .isNotEqualTo(
                        Run.withInput(table, "fit", "-", "--format", "csv").out());
    }

    @Test
    void infoNamesTheKernelsInUse() {
        assertThat(Run.of("info", "--isa", "baseline", "--format", "json").out())
                .contains("\"engine\":\"native\"", "\"instruction_set\":\"baseline\"");
    }
}
