package io.segfit.internal.ffi;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LibraryCacheTest {
    private static final String CONTENTS = "machine code".repeat(50_000);

    @TempDir
    Path folder;

    private URL packed;

    @BeforeEach
    void pack() throws IOException {
        packed = Files.writeString(folder.resolve("packed"), CONTENTS).toUri().toURL();
    }

    @Test
    void unpacksOnce() throws IOException {
        Path file = unpack();
        Files.setLastModifiedTime(file, FileTime.fromMillis(0));
        assertThat(unpack()).isEqualTo(file).hasContent(CONTENTS);
        assertThat(Files.getLastModifiedTime(file)).isEqualTo(FileTime.fromMillis(0));
    }

    @Test
    void replacesADamagedFile() throws IOException {
        Files.writeString(unpack(), CONTENTS.replace('m', 'x'));
        assertThat(unpack()).hasContent(CONTENTS);
    }

    @Test
    void racersAllSeeAWholeFile() throws Exception {
        ExecutorService racers = Executors.newFixedThreadPool(8);
        Callable<String> race = () -> Files.readString(unpack());
        for (Future<String> seen : racers.invokeAll(Collections.nCopies(8, race))) {
            assertThat(seen.get()).isEqualTo(CONTENTS);
        }
        racers.shutdown();
        assertThat(unpack().getParent().toFile().list()).containsExactly("libx.so");
    }

    @Test
    void fallsBackToATemporaryFolderAndSaysWhy() throws IOException {
        LibraryCache blocked = new LibraryCache(folder.resolve("packed").resolve("cache"));
        assertThat(blocked.unpack(packed, "libx.so")).hasContent(CONTENTS);
        assertThat(blocked.note()).contains("cannot be used", "SEGFIT_CACHE");
    }

    private Path unpack() throws IOException {
        return new LibraryCache(folder.resolve("cache")).unpack(packed, "libx.so");
    }
}
