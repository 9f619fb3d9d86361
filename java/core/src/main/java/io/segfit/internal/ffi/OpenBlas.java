package io.segfit.internal.ffi;

import com.sun.jna.Function;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import io.segfit.internal.model.Spec;
import java.io.File;
import java.io.IOException;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReader;
import java.lang.module.ModuleReference;
import java.net.URI;
import java.net.URL;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of the one attempt to load OpenBLAS. Without it, the kernels solve their systems themselves.
 *
 * @param dposv the address of that routine, or 0
 * @param seats the address of the count of further threads that may enter it, or 0
 * @param description what was loaded, or why nothing was
 */
public record OpenBlas(long dposv, long seats, String description) {
    private static final String NAME = "libopenblas.so.0";
    private static final OpenBlas UNUSED = new OpenBlas(0, 0, "");

    /** With fewer unknowns, the kernels' own solver is the faster. */
    private static final int FEWEST_UNKNOWNS = 32;

    private static final int CPU_SET_BYTES = 1024;

    private static final class Once {
        static final OpenBlas OUTCOME = attempt();
    }

    /** Once {@link NativeLibrary#load} has succeeded. */
    public static OpenBlas load() {
        return Once.OUTCOME;
    }

    static OpenBlas ifWorthwhile(Spec spec) {
        boolean large = spec.covariates() > 0
                && spec.covariates()
                                + spec.segments()
                                + IntStream.of(spec.degrees()).sum()
                        >= FEWEST_UNKNOWNS;
        return large ? load() : UNUSED;
    }

    /** A build that names no limit is one without threads, which may have no locks either. */
    static int mostCallers(String configuration) {
        Matcher limit = Pattern.compile("MAX_THREADS=(\\d+)").matcher(configuration);
        return limit.find() ? Integer.parseInt(limit.group(1)) : 1;
    }

    private static OpenBlas attempt() {
        try (Linker linker = new Linker()) {
            String named = ProcessSettings.get("openblas");
            String file = named != null ? named : unpack(linker);
            com.sun.jna.NativeLibrary library = withOneProcessor(linker, () -> linker.open(file));
            library.getFunction("openblas_set_num_threads").invokeVoid(new Object[] {1});
            String configuration = library.getFunction("openblas_get_config").invokeString(new Object[0], false);
            long dposv = Pointer.nativeValue(library.getFunction("dposv_"));
            // Like the library, it is kept for the life of the process.
            OffHeap seats = new OffHeap().reserve(Integer.BYTES);
            seats.bytes().putInt(0, mostCallers(configuration));
            return new OpenBlas(dposv, seats.address(), configuration.strip() + ", from " + file);
        } catch (IOException | RuntimeException | LinkageError e) {
            return new OpenBlas(0, 0, NativeLibrary.describe(e));
        }
    }

    /** The loader finds the Fortran runtime by its name once that is loaded, wherever it lies. */
    private static String unpack(Linker linker) throws IOException {
        if (!Platform.isLinux() || NativeLibrary.isMusl()) {
            throw new IOException("the kernels' own solver is used, unless SEGFIT_OPENBLAS names a libopenblas");
        }
        URL packed = resource(NAME);
        if (packed == null) {
            throw new IOException(
                    "the kernels' own solver is used, unless you add the dependency org.bytedeco:openblas:0.3.31-1.5.13 with the classifier "
                            + classifier() + ", or name a system libopenblas in SEGFIT_OPENBLAS");
        }
        for (String needed : List.of("libgcc_s.so.1", "libquadmath.so.0", "libgfortran.so.5")) {
            URL runtime = resource(needed);
            if (runtime != null) {
                linker.open(NativeLibrary.CACHE.unpack(runtime, needed).toString());
            }
        }
        return NativeLibrary.CACHE.unpack(packed, NAME).toString();
    }

    private static @Nullable URL resource(String name) throws IOException {
        String path = "org/bytedeco/openblas/" + classifier() + "/" + name;
        URL found = OpenBlas.class.getClassLoader().getResource(path);
        return found != null ? found : onTheModulePath(path);
    }

    /** No class loader sees the jar there, and its module cannot be resolved without JavaCPP. */
    private static @Nullable URL onTheModulePath(String path) throws IOException {
        Path[] entries = Stream.of(System.getProperty("jdk.module.path", "").split(File.pathSeparator))
                .filter(entry -> !entry.isEmpty())
                .map(Path::of)
                .toArray(Path[]::new);
        Optional<ModuleReference> module = ModuleFinder.of(entries)
                .find("org.bytedeco.openblas." + classifier().replace('-', '.'));
        if (module.isEmpty()) {
            return null;
        }
        try (ModuleReader reader = module.get().open()) {
            Optional<URI> found = reader.find(path);
            return found.isPresent() ? found.get().toURL() : null;
        }
    }

    private static String classifier() {
        return Platform.RESOURCE_PREFIX.replace("x86-64", "x86_64").replace("aarch64", "arm64");
    }

    /**
     * As it loads, OpenBLAS starts a thread for each processor that the loading thread may run on. Its
     * environment variable would stop that too, but cannot safely be set while other threads run.
     */
    private static <T> T withOneProcessor(Linker linker, Supplier<T> loading) {
        if (!Platform.isLinux()) {
            return loading.get();
        }
        com.sun.jna.NativeLibrary libc = linker.open(Platform.C_LIBRARY_NAME);
        Function setAffinity = libc.getFunction("sched_setaffinity");
        byte[] allowed = new byte[CPU_SET_BYTES];
        byte[] one = new byte[CPU_SET_BYTES];
        if (libc.getFunction("sched_getaffinity").invokeInt(new Object[] {0, (long) CPU_SET_BYTES, allowed}) != 0) {
            return loading.get();
        }
        int first = BitSet.valueOf(allowed).nextSetBit(0);
        one[first / Byte.SIZE] = (byte) (1 << (first % Byte.SIZE));
        setAffinity.invokeVoid(new Object[] {0, (long) CPU_SET_BYTES, one});
        try {
            return loading.get();
        } finally {
            setAffinity.invokeVoid(new Object[] {0, (long) CPU_SET_BYTES, allowed});
        }
    }
}
