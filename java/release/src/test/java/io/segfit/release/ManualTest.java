package io.segfit.release;

import static org.assertj.core.api.Assertions.assertThat;

import io.segfit.Status;
import io.segfit.analysis.data.Caution;
import io.segfit.analysis.data.Text;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.launcher.JavaModuleOptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the README and the docs to the product: their Java, their command lines and their links. */
class ManualTest {
    private static final Pattern JAVA = Pattern.compile("(?s)```java\n(.*?)```");
    /**
     * A command is indented, or follows "$ " in a console block. There the lines below it are all that it prints,
     * standard output first, and "..." stands for anything.
     */
    private static final Pattern COMMAND =
            Pattern.compile("(?m)((?<=^    )(?:\\./)?segfit .*|(?<=^\\$ ).*\n(?:(?!\\$ |```).*\n)*)");

    private static final Pattern SUBMIT = Pattern.compile("(?m)^    spark-submit (\\S+\\.jar .*)");
    private static final Pattern LINK = Pattern.compile("]\\(([^):]+)\\)");
    /** A snippet may take these as given. */
    private static final String FRAME = """
            import io.segfit.*;
            import io.segfit.spark.*;
            import java.nio.*;
            import java.util.*;
            import org.apache.spark.sql.*;

            public class Snippet implements Runnable {
                double[] x = Simulation.trapezoid().x(60);
                double[] y = Simulation.trapezoid().y(x, 1, 0);
                double[][] ys = {y, Simulation.trapezoid().y(x, 1, 1)};
                SparkSession spark;

                public void run() {
            %s    }
            }
            """;

    @TempDir
    static Path folder;

    private static Path home;

    @BeforeAll
    static void unpack() throws Exception {
        home = Built.unpack(folder);
    }

    static Stream<String> snippets() throws IOException {
        return find(JAVA);
    }

    static Stream<String> commands() throws IOException {
        return find(COMMAND);
    }

    static Stream<String> submissions() throws IOException {
        return find(SUBMIT);
    }

    @ParameterizedTest
    @MethodSource("snippets")
    void javaCompilesAndUnlessItNeedsSparkRuns(String snippet, @TempDir Path classes) throws Exception {
        Built.compile(
                "-proc:none",
                "-cp",
                Built.joined(Built.classPath()),
                Files.writeString(classes.resolve("Snippet.java"), FRAME.replace("%s", snippet)));
        if (!snippet.contains("spark.")) {
            try (URLClassLoader loader =
                    new URLClassLoader(new URL[] {classes.toUri().toURL()})) {
                ((Runnable) loader.loadClass("Snippet").getConstructor().newInstance()).run();
            }
        }
    }

    @ParameterizedTest
    @MethodSource("commands")
    void commandsPrintWhatIsShownInTheOrderGiven(String example) throws Exception {
        String[] parts = example.split("\n", 2);
        Built.Output output = Built.run(
                home, "bash", "-o", "pipefail", "-c", "PATH=$PWD/bin:$PATH; " + parts[0].replace("./segfit", "segfit"));
        assertThat(output.err().replace(" passed, 0 failed", "")).doesNotContain("failed");
        if (parts.length > 1) {
            String shown = Stream.of(parts[1].strip().split("\\s*\\.\\.\\.\\s*", -1))
                    .map(Pattern::quote)
                    .collect(Collectors.joining(".*"));
            assertThat((output.out() + output.err()).strip()).matches(Pattern.compile(shown, Pattern.DOTALL));
        }
    }

    @Test
    void theTableOfWarningsAndStatusesIsComplete() throws IOException {
        assertThat(Built.CHECKOUT.resolve("docs/command-line.md"))
                .content()
                .contains(Stream.of(Caution.values(), Status.values())
                        .flatMap(Stream::of)
                        .map(word -> "`" + Text.lowerCase(word) + "`")
                        .toList());
    }

    /** Spark's class path has nothing of segfit's, so the kernels can only come from the bundle. */
    @ParameterizedTest
    @MethodSource("submissions")
    void theBundleRunsUnderSparkSubmit(String arguments) throws Exception {
        List<String> command = new ArrayList<>(List.of(Built.JAVA, "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
        command.addAll(List.of(JavaModuleOptions.defaultModuleOptionArray()));
        command.addAll(List.of(
                "-cp",
                Built.joined(Built.spark().stream()),
                "org.apache.spark.deploy.SparkSubmit",
                "--master",
                "local[1]",
                "--conf",
                "spark.ui.enabled=false",
                "--conf",
                "spark.driver.host=127.0.0.1"));
        command.addAll(List.of(arguments.split(" ")));
        command.replaceAll(word ->
                word.endsWith("bundle.jar") ? Built.CHECKOUT.resolve(word).toString() : word);
        assertThat(Built.run(home, command.toArray()).err()).contains("segfit: 5 curves fitted, 0 failed");
    }

    @ParameterizedTest
    @MethodSource("pages")
    void linksLeadSomewhere(Path page) throws IOException {
        for (String link : matches(LINK, page).toList()) {
            String[] parts = link.split("#", -1);
            Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
            assertThat(target).exists();
            if (parts.length > 1) {
                assertThat(Files.readAllLines(target).stream()
                                .filter(line -> line.startsWith("#"))
                                .map(line -> line.replaceAll("^#+ |[^\\w -]", "")
                                        .replace(' ', '-')
                                        .toLowerCase(Locale.ROOT)))
                        .as(link)
                        .contains(parts[1]);
            }
        }
    }

    static List<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.list(Built.CHECKOUT.resolve("docs"))) {
            return Stream.concat(
                            Stream.of(Built.CHECKOUT.resolve("README.md")),
                            docs.filter(page -> page.toString().endsWith(".md")).sorted())
                    .toList();
        }
    }

    private static Stream<String> find(Pattern pattern) throws IOException {
        List<String> found = new ArrayList<>();
        for (Path page : pages()) {
            matches(pattern, page).forEach(found::add);
        }
        return found.stream().distinct();
    }

    private static Stream<String> matches(Pattern pattern, Path page) throws IOException {
        return pattern.matcher(Files.readString(page)).results().map(match -> match.group(1));
    }
}
