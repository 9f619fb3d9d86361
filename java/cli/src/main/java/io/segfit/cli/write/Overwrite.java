package io.segfit.cli.write;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.CompletableFuture;

/** Gives new contents to a file that cannot be replaced by renaming, and puts the old ones back if that fails. */
final class Overwrite {
    /** Writes the whole of a file. */
    interface Contents {
        void writeTo(OutputStream out) throws IOException;
    }

    private Overwrite() {}

    static void inPlace(Path file, Contents contents) throws IOException {
        // An interrupt from the keyboard waits until the file is whole.
        CompletableFuture<Boolean> done = new CompletableFuture<>();
        try {
            Runtime.getRuntime().addShutdownHook(new Thread(done::join));
        } catch (IllegalStateException e) {
            throw new IOException("the run was interrupted", e);
        }
        try {
            Path backup = backUp(file);
            try {
                fill(file, contents);
            } catch (IOException e) {
                restore(file, backup);
                throw e;
            }
            Files.delete(backup);
        } finally {
            done.complete(true);
        }
    }

    private static Path backUp(Path file) throws IOException {
        Path backup = Files.createTempFile("segfit", ".old");
        try (OutputStream out = Files.newOutputStream(backup)) {
            Files.copy(file, out);
            return backup;
        } catch (IOException e) {
            Files.delete(backup);
            throw e;
        }
    }

    private static void restore(Path file, Path backup) throws IOException {
        try {
            fill(file, out -> Files.copy(backup, out));
        } catch (IOException e) {
            throw new IOException(e.getMessage() + "; its old contents are kept in " + backup, e);
        }
        Files.delete(backup);
    }

    /** The file is cut to length last, so that the room of its old contents is never given up. */
    private static void fill(Path file, Contents contents) throws IOException {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            contents.writeTo(Channels.newOutputStream(channel));
            channel.truncate(channel.position());
        }
    }
}
