package io.segfit.internal.ffi;

import java.io.IOException;
import java.io.InputStream;
import java.lang.System.Logger.Level;
import java.net.JarURLConnection;
import java.net.URL;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.jar.JarEntry;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * Turns libraries in jars into files that the system can load. Each is unpacked once, into a folder of
 * the user's cache that is named after its contents, so versions never collide.
 */
final class LibraryCache {
    private static final int BUFFER_SIZE = 1 << 16;

    private final Path root;
    private @Nullable Path temporary;
    private @Nullable String note;

    private record Fingerprint(long size, long checksum) {}

    LibraryCache(Path root) {
        this.root = root;
    }

    static LibraryCache ofThisUser() {
        String named = ProcessSettings.get("cache");
        String xdg = System.getenv("XDG_CACHE_HOME");
        if (named != null) {
            return new LibraryCache(Path.of(named));
        }
        boolean hasXdg = xdg != null && !xdg.isEmpty();
        return new LibraryCache(
                hasXdg ? Path.of(xdg, "segfit") : Path.of(System.getProperty("user.home"), ".cache", "segfit"));
    }

    /** Why a temporary folder had to stand in for the cache, if it did. */
    synchronized @Nullable String note() {
        return note;
    }

    synchronized Path unpack(URL resource, String name) throws IOException {
        Fingerprint fingerprint = fingerprint(resource);
        String folder = name + "-" + Long.toHexString(fingerprint.checksum()) + "-" + fingerprint.size();
        if (temporary == null) {
            try {
                // What the JVM calls the home of a user who has none.
                if (root.toString().startsWith("?")) {
                    throw new IOException("this user has no home folder");
                }
                return place(
                        resource,
                        fingerprint,
                        root.toAbsolutePath().resolve(folder).resolve(name));
            } catch (IOException e) {
                note = "the cache " + root + " cannot be used (" + describe(e) + "), so libraries are unpacked on "
                        + "every run; set SEGFIT_CACHE to a folder that is writable and allows programs";
                System.getLogger("io.segfit").log(Level.INFO, note);
                temporary = Files.createTempDirectory("segfit");
                temporary.toFile().deleteOnExit();
            }
        }
        Path file = temporary.resolve(name);
        file.toFile().deleteOnExit();
        try {
            return place(resource, fingerprint, file);
        } catch (IOException e) {
            throw new IOException(note + "; nor can the temporary folder (" + describe(e) + ")", e);
        }
    }

    /** Processes that start together each write a file of their own, and rename it into place whole. */
    private static Path place(URL resource, Fingerprint fingerprint, Path file) throws IOException {
        if (!isIntact(file, fingerprint)) {
            Path partial = Files.createTempFile(Files.createDirectories(file.getParent()), "partial", null);
            try (InputStream in = resource.openStream()) {
                Files.copy(in, partial, StandardCopyOption.REPLACE_EXISTING);
                partial.toFile().setExecutable(true);
                Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
            } catch (AccessDeniedException e) {
                // Windows will not replace a library that another process has placed and loaded meanwhile.
                if (!isIntact(file, fingerprint)) {
                    throw e;
                }
            } finally {
                Files.deleteIfExists(partial);
            }
        }
        if (!Files.isExecutable(file)) {
            throw new IOException("its file system is mounted noexec");
        }
        return file;
    }

    /** Loading a damaged library could crash the JVM. */
    private static boolean isIntact(Path file, Fingerprint fingerprint) throws IOException {
        if (!Files.isRegularFile(file) || !Files.isReadable(file) || !Files.isExecutable(file)) {
            return false;
        }
        try (InputStream in = Files.newInputStream(file)) {
            Fingerprint found = fingerprint(in);
            return found.size() == fingerprint.size() && found.checksum() == fingerprint.checksum();
        }
    }

    /** A jar's directory has the checksum already, which saves inflating the entry. */
    private static Fingerprint fingerprint(URL resource) throws IOException {
        if (resource.openConnection() instanceof JarURLConnection jar) {
            JarEntry entry = jar.getJarEntry();
            if (entry.getSize() >= 0 && entry.getCrc() >= 0) {
                return new Fingerprint(entry.getSize(), entry.getCrc());
            }
        }
        try (InputStream in = resource.openStream()) {
            return fingerprint(in);
        }
    }

    private static Fingerprint fingerprint(InputStream in) throws IOException {
        CRC32 checksum = new CRC32();
        byte[] buffer = new byte[BUFFER_SIZE];
        long size = 0;
        for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
            checksum.update(buffer, 0, read);
            size += read;
        }
        return new Fingerprint(size, checksum.getValue());
    }

    private static String describe(IOException e) {
        return e instanceof AccessDeniedException ? "permission denied" : String.valueOf(e.getMessage());
    }
}
