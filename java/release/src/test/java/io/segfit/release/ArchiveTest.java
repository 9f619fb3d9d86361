package io.segfit.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchiveTest {
    @TempDir
    static Path folder;

    private static Path home;

    @BeforeAll
    static void unpack() throws Exception {
        home = Built.unpack(folder.resolve("a path with spaces"));
    }

    @ParameterizedTest
    @CsvSource({"LANG=", "LC_ALL=C", "LANG=xx_XX.UTF-8"})
    void namesNeedNotBeAsciiWhateverTheLocale(String locale) throws Exception {
        String script = """
                unset LC_ALL LC_CTYPE; export "$2"; name=$(printf 'caf\\303\\251'); trap 'rm -f "$name".*' EXIT
                "$1" simulate -o "$name.csv" && "$1" fit "$name.csv" -o "$name.json" && cat "$name.json"
                """;
        assertThat(Built.run(folder, "sh", "-c", script, "sh", home.resolve("bin/segfit"), locale)
                        .out())
                .contains("\"status\":\"ok\"");
    }

    @Test
    void itRunsThroughAChainOfLinksFromAnotherFolder() throws Exception {
        Path links = Files.createDirectory(folder.resolve("my links"));
        Files.createSymbolicLink(links.resolve("relative"), links.relativize(home.resolve("bin/segfit")));
        Path link = Files.createSymbolicLink(folder.resolve("segfit"), links.resolve("relative"));
        Path input = Files.copy(home.resolve("examples/trapezoids.csv"), links.resolve("my curves.csv"));
        assertThat(Built.run(links, link, "fit", input.getFileName(), "--engine", "native")
                        .err())
                .contains("5 curves fitted; native");
        assertThat(Built.run(links, link, "info").out()).contains(Built.VERSION, "OpenBLAS");
    }

    @Test
    void damagedFilesInTheCacheAreMadeAgain() throws Exception {
        Path cache = folder.resolve("cache");
        Object[] fit = {"env", "SEGFIT_CACHE=" + cache, "bin/segfit", "fit", "examples/trapezoids.csv"};
        String first = Built.run(home, fit).out();
        try (Stream<Path> files = Files.walk(cache)) {
            for (Path file : files.filter(path -> path.toString().matches(".*\\.(jsa|so)"))
                    .toList()) {
                byte[] bytes = Files.readAllBytes(file);
                Files.delete(file);
                Files.write(file, Arrays.copyOf(bytes, bytes.length / 2));
            }
        }
        assertThat(Built.run(home, fit).out()).isEqualTo(first);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            foo | footprint
            fit --seg | --segments --segments-table
            fit --method m | ml mmp mmnpr
            fit --join f | free
            detect --method d | dcd
            fit examples/t | examples/trapezoids.csv
            fit --join free examples/counts.csv examples/t | examples/trapezoids.csv
            fit -o examples/t | examples/trapezoids.csv
            """)
    void bashCompletes(String typed, String offered) throws Exception {
        String script =
                "source share/bash-completion/completions/segfit; COMP_LINE=\"segfit $1\"; COMP_WORDS=($COMP_LINE); "
                        + "COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _complete_segfit; echo ${COMPREPLY[@]}";
        assertThat(Built.run(home, "bash", "-c", script, "bash", typed).out()).isEqualToIgnoringNewLines(offered);
    }

    @Test
    void theArchiveAndTheBundleCarryLicencesAndNotices() throws IOException {
        assertThat(home.resolve("licenses/OpenBLAS.txt")).content().contains("The OpenBLAS Project");
        assertThat(home.resolve("licenses/commons-rng-core/META-INF/NOTICE"))
                .content()
                .contains("Apache Commons RNG");
        assertThat(Built.entries(Built.BUNDLE)).contains("META-INF/licenses/OpenBLAS.txt", "META-INF/NOTICE");
    }

    @Test
    void everyBundledLibraryIsListedWithItsLicence() throws IOException {
        String listing = Files.readString(home.resolve("licenses/README.md"));
        try (Stream<Path> jars = Files.list(home.resolve("lib"))) {
            assertThat(jars.map(jar -> jar.getFileName().toString().replaceFirst("-\\d.*", ""))
                            .filter(name -> !name.startsWith("segfit")))
                    .isNotEmpty()
                    .allSatisfy(name -> assertThat(listing).contains("`" + name + "`"));
        }
    }
}
