package io.segfit.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** What the build has made, and ways to use it. */
final class Built {
    static final Path CHECKOUT = Path.of(System.getProperty("checkout")).normalize();
    static final String VERSION = System.getProperty("version");
    static final Path ARCHIVE = CHECKOUT.resolve("java/cli/target/segfit-" + VERSION + ".tar.gz");
    static final Path BUNDLE = CHECKOUT.resolve("java/spark/target/segfit-spark-bundle.jar");
    static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();

    private static final Predicate<Path> OF_THE_LIBRARY = jar ->
            jar.getFileName().toString().matches("(segfit-\\d|jna-|jspecify-|commons-(rng|numbers|statistics)-).*");

    /** What a program wrote. */
    record Output(String out, String err) {}

    private Built() {}

    static Path core(String suffix) {
        return CHECKOUT.resolve("java/core/target/segfit-" + VERSION + suffix);
    }

    /** The jars that Maven gives a user of the library. */
    static List<Path> library() {
        return classPath().filter(OF_THE_LIBRARY).toList();
    }

    /** Spark, with nothing of segfit's. */
    static List<Path> spark() {
        return classPath()
                .filter(OF_THE_LIBRARY.negate())
                .filter(jar -> !jar.startsWith(CHECKOUT)
                        && !jar.getFileName().toString().startsWith("picocli"))
                .toList();
    }

    static Stream<Path> classPath() {
        return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(Path::of);
    }

    static String joined(Stream<Path> paths) {
        return paths.map(Path::toString).collect(Collectors.joining(File.pathSeparator));
    }

    /** Returns the folder that it makes. */
    static Path unpack(Path folder) throws IOException, InterruptedException {
        run(Files.createDirectories(folder), "tar", "-xzf", ARCHIVE);
        return folder.resolve("segfit-" + VERSION);
    }

    /** Runs a program that must succeed, with this JVM's Java, and Spark on loopback. */
    static Output run(Path folder, Object... command) throws IOException, InterruptedException {
        Path out = Files.createTempFile(folder, "out", null);
        Path err = Files.createTempFile(folder, "err", null);
        ProcessBuilder builder = new ProcessBuilder(
                        Stream.of(command).map(String::valueOf).toList())
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment()
                .putAll(Map.of("JAVA_HOME", System.getProperty("java.home"), "SPARK_LOCAL_IP", "127.0.0.1"));
        int status = builder.start().waitFor();
        Output output = new Output(Files.readString(out), Files.readString(err));
        assertThat(status).as("%s", output).isZero();
        return output;
    }

    static void compile(Object... arguments) {
        StringWriter messages = new StringWriter();
        PrintWriter writer = new PrintWriter(messages);
        int status = ToolProvider.findFirst("javac")
                .orElseThrow()
                .run(writer, writer, Stream.of(arguments).map(String::valueOf).toArray(String[]::new));
        assertThat(status).as("%s", messages).isZero();
    }

    static List<String> entries(Path jar) throws IOException {
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            return zip.stream().map(ZipEntry::getName).toList();
        }
    }
}
