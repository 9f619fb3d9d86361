package io.segfit.internal.ffi;

import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.Platform;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Opens libraries for the life of the process. JNA keeps a thread for as long as it holds a handle, so on Linux the
 * system is told never to unload them, and the handles are given back once the symbols have been looked up.
 */
final class Linker implements AutoCloseable {
    private static final int RTLD_LAZY = 1;
    private static final int RTLD_NODELETE = 0x1000;
    private static final int MAC_RTLD_LOCAL = 4;
    private static final int JNA_DEFAULT = -1;
    /** Elsewhere the handles are kept, since JNA unloads a library once nothing refers to it. */
    private static final List<com.sun.jna.NativeLibrary> KEPT = new ArrayList<>();

    private final List<com.sun.jna.NativeLibrary> opened = new ArrayList<>();

    com.sun.jna.NativeLibrary open(String file) {
        return open(file, (library, method) -> method.getName());
    }

    /** Its symbols stay local, so that they cannot displace those of, say, another BLAS in the process. */
    com.sun.jna.NativeLibrary open(String file, FunctionMapper names) {
        int flags = Platform.isWindows()
                ? JNA_DEFAULT
                : RTLD_LAZY | (Platform.isLinux() ? RTLD_NODELETE : 0) | (Platform.isMac() ? MAC_RTLD_LOCAL : 0);
        com.sun.jna.NativeLibrary library = com.sun.jna.NativeLibrary.getInstance(
                file, Map.of(Library.OPTION_OPEN_FLAGS, flags, Library.OPTION_FUNCTION_MAPPER, names));
        opened.add(library);
        return library;
    }

    @Override
    @SuppressWarnings("deprecation") // Its successor, close, is missing before JNA 5.12, and a host may bring its own.
    public void close() {
        if (Platform.isLinux()) {
            opened.forEach(com.sun.jna.NativeLibrary::dispose);
        } else {
            synchronized (KEPT) {
                KEPT.addAll(opened);
            }
        }
    }
}
