package io.segfit.internal.ffi;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.io.IOException;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of the one attempt to load the kernels.
 *
 * @param file where they were loaded from, or null
 * @param problem why they could not be, or why they were not cached; null if all is well
 */
public record NativeLibrary(@Nullable Path file, @Nullable String problem) {
    private static final String JNA_PATH = "jna.boot.library.path";

    static final LibraryCache CACHE = LibraryCache.ofThisUser();

    private static final class Once {
        static final NativeLibrary OUTCOME = attempt();
    }

    public static NativeLibrary load() {
        return Once.OUTCOME;
    }

    /** The innermost message, since class initialisation wraps it. */
    static String describe(Throwable failure) {
        Throwable cause = failure;
        while (cause.getMessage() == null && cause.getCause() != null) {
            cause = cause.getCause();
        }
        return String.valueOf(cause.getMessage())
                .lines()
                .distinct()
                .reduce((a, b) -> a + " " + b)
                .orElse(cause.toString());
    }

    /** Of this process, since a system can have both C libraries. */
    static boolean isMusl() {
        if (!Platform.isLinux()) {
            return false;
        }
        try {
            return Files.readString(Path.of("/proc/self/maps"), StandardCharsets.ISO_8859_1)
                    .contains("/ld-musl-");
        } catch (IOException e) {
            return false;
        }
    }

    private static NativeLibrary attempt() {
        try (Linker linker = new Linker()) {
            Path file = locate();
            startJna();
            Native.register(
                    Kernels.class, linker.open(file.toString(), (library, method) -> Kernels.symbol(method.getName())));
            if (Kernels.abiVersion() != Kernels.ABI_VERSION) {
                return new NativeLibrary(null, file + " belongs to another version of segfit");
            }
            return new NativeLibrary(file, CACHE.note());
        } catch (IOException | RuntimeException | Error e) {
            // JNA reports some failures, such as a clash of versions, as a plain Error.
            return new NativeLibrary(null, describe(e));
        }
    }

    private static Path locate() throws IOException {
        if (!Platform.is64Bit()) {
            throw new IOException("the native kernels need a 64-bit JVM");
        }
        String named = ProcessSettings.get("library");
        if (named != null) {
            if (!Files.isRegularFile(Path.of(named))) {
                throw new IOException("SEGFIT_LIBRARY names " + named + ", which is not a file");
            }
            return Path.of(named).toAbsolutePath();
        }
        String name = System.mapLibraryName("segfit");
        String folder = "/io/segfit/" + Platform.RESOURCE_PREFIX;
        URL forMusl = isMusl() ? NativeLibrary.class.getResource(folder + "-musl/" + name) : null;
        // Kernels that were built on a musl system itself lie in the plain folder.
        URL packed = forMusl != null ? forMusl : NativeLibrary.class.getResource(folder + "/" + name);
        if (packed == null) {
            throw new IOException("this build has no native kernels for " + Platform.RESOURCE_PREFIX
                    + "; see Platforms in docs/install.md");
        }
        return CACHE.unpack(packed, name);
    }

    /** Left alone, JNA unpacks its own library on every run, and fails for good if that is into noexec. */
    private static void startJna() throws IOException {
        String name = System.mapLibraryName("jnidispatch");
        URL packed = Platform.class.getResource("/com/sun/jna/" + Platform.RESOURCE_PREFIX + "/" + name);
        if (packed == null || System.getProperty(JNA_PATH) != null) {
            return;
        }
        System.setProperty(JNA_PATH, String.valueOf(CACHE.unpack(packed, name).getParent()));
        try {
            Native.getDefaultStringEncoding();
        } finally {
            System.clearProperty(JNA_PATH);
        }
    }
}
