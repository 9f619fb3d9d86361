package io.segfit.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The library's jar in someone else's JVM. */
class EmbeddingTest {
    private static final Path GUEST = Built.CHECKOUT.resolve("java/release/target/test-classes");

    private static final String TWO_FITS = "(Fit\\[LLL, change points .*){2}";

    @TempDir
    Path folder;

    @Test
    void theExampleRunsNativelyAndQuietlyOnBothPaths() throws Exception {
        Path sources = Built.CHECKOUT.resolve("examples/maven/src/main/java");
        Path classes = folder.resolve("classes");
        Built.compile(
                "-p",
                Built.joined(Built.library().stream()),
                "-d",
                classes,
                sources.resolve("module-info.java"),
                sources.resolve("example/Footprints.java"));
        String path = Built.joined(Stream.concat(Built.library().stream(), Stream.of(classes)));
        Built.Output expected = new Built.Output("mean length 4.0\n", "");
        assertThat(Built.run(
                        folder, Built.JAVA, "--enable-native-access=ALL-UNNAMED", "-cp", path, "example.Footprints"))
                .isEqualTo(expected);
        assertThat(Built.run(
                        folder,
                        Built.JAVA,
                        "--enable-native-access=com.sun.jna",
                        "-p",
                        path,
                        "-m",
                        "example/example.Footprints"))
                .isEqualTo(expected);
    }

    @Test
    void twoClassLoadersLoadItAtOnce() throws Exception {
        ExecutorService threads = Executors.newFixedThreadPool(2);
        try (URLClassLoader first = loader(withOpenBlas());
                URLClassLoader second = loader(withOpenBlas())) {
            List<Future<String>> said = threads.invokeAll(List.of(guest(first), guest(second)));
            assertThat(said.get(0).get())
                    .matches(TWO_FITS)
                    .isEqualTo(said.get(1).get());
        } finally {
            threads.shutdown();
        }
    }

    @Test
    void covariatesNeedNoOpenBlas() throws Exception {
        String version = openBlas().getFileName().toString().replaceAll("openblas-|-linux.*", "");
        try (URLClassLoader loader = loader(Built.library().stream())) {
            assertThat(guest(loader).call())
                    .matches(TWO_FITS)
                    .contains("add the dependency org.bytedeco:openblas:" + version);
        }
    }

    @Test
    void openBlasIsFoundOnTheModulePath() throws Exception {
        Built.Output output = Built.run(
                folder,
                Built.JAVA,
                "-p",
                Built.joined(withOpenBlas()),
                "--add-modules",
                "io.segfit",
                "-cp",
                GUEST,
                Guest.class.getName());
        assertThat(output.out().lines().findFirst().orElseThrow())
                .matches(TWO_FITS)
                .contains("OpenBLAS 0.");
    }

    @Test
    void onlyThreadsOfJnaAndTheJdkOutliveClose() throws Exception {
        String path = Built.joined(Stream.concat(withOpenBlas(), Stream.of(GUEST)));
        Built.Output output =
                Built.run(folder, Built.JAVA, "--enable-native-access=ALL-UNNAMED", "-cp", path, Guest.class.getName());
        assertThat(output.out().lines().skip(1)).allMatch(name -> name.matches("JNA Cleaner|process reaper.*"));
        assertThat(output.err()).isEmpty();
    }

    @Test
    void itComesWithSourcesAndJavadocAndWithoutOpenBlas() throws IOException {
        assertThat(Built.entries(Built.core("-sources.jar"))).contains("io/segfit/Fitter.java");
        assertThat(Built.entries(Built.core("-javadoc.jar")))
                .contains("io.segfit/io/segfit/Fitter.html")
                .noneMatch(page -> page.contains("/internal/"));
        assertThat(Built.classPath())
                .noneMatch(jar -> jar.getFileName().toString().startsWith("openblas"));
    }

    private static Stream<Path> withOpenBlas() throws IOException {
        return Stream.concat(Built.library().stream(), Stream.of(openBlas()));
    }

    private static Path openBlas() throws IOException {
        try (Stream<Path> jars = Files.list(Built.CHECKOUT.resolve("java/cli/target/segfit/lib"))) {
            return jars.filter(jar -> jar.getFileName().toString().startsWith("openblas"))
                    .findFirst()
                    .orElseThrow();
        }
    }

    private static URLClassLoader loader(Stream<Path> jars) throws IOException {
        List<URL> urls = new ArrayList<>();
        for (Path entry : Stream.concat(jars, Stream.of(GUEST)).toList()) {
            urls.add(entry.toUri().toURL());
        }
        return new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
    }

    private static Callable<String> guest(ClassLoader loader) throws ReflectiveOperationException {
        Callable<?> guest = (Callable<?>)
                loader.loadClass(Guest.class.getName()).getConstructor().newInstance();
        return () -> (String) guest.call();
    }
}
