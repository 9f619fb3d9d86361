package io.segfit.cli.write;

import io.segfit.cli.console.FileException;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Output that is either delivered whole, by {@link #commit}, or not at all. A file is written under
 * another name and renamed. A stream's bytes wait in memory, and beyond that in a temporary file.
 */
public final class Destination extends OutputStream {
    private static final int MOST_IN_MEMORY = 8 << 20;

    private static final int FILE_TYPE = 0xf000;
    private static final int PIPE = 0x1000;
    private static final int SOCKET = 0xc000;
    private static final String STANDARD_OUTPUT = "standard output";

    private final String name;
    private final ByteArrayOutputStream memory = new ByteArrayOutputStream();
    private final @Nullable Path target;
    private final @Nullable OutputStream stream;
    private OutputStream sink = memory;
    private @Nullable Path partial;
    private boolean holdsBack = true;
    private boolean abandoned;

    private Destination(String name, @Nullable Path target, @Nullable OutputStream stream) {
        this.name = name;
        this.target = target;
        this.stream = stream;
    }

    /**
     * Opens a file, or else standard output.
     *
     * @param holdBack whether a stream must wait for the commit, as it must if the work may start over
     */
    public static Destination open(@Nullable Path file, OutputStream standardOutput, boolean holdBack) {
        try {
            if (file == null || (Files.exists(file) && !Files.isRegularFile(file))) {
                OutputStream stream =
                        file == null ? standardOutput : Files.newOutputStream(file, StandardOpenOption.WRITE);
                Destination destination =
                        new Destination(file == null ? STANDARD_OUTPUT : file.toString(), null, stream);
                if (!holdBack) {
                    destination.holdsBack = false;
                    destination.sink = new BufferedOutputStream(stream, 1 << 16);
                }
                return destination;
            }
            Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
            Destination destination = new Destination(file.toString(), target, null);
            destination.spillTo(target.resolveSibling(
                    ".segfit-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".partial"));
            return destination;
        } catch (IOException e) {
            throw new FileException("cannot write " + file, e);
        }
    }

    public void writeLine(String line) {
        byte[] bytes = (line + "\n").getBytes(StandardCharsets.UTF_8);
        write(bytes, 0, bytes.length);
    }

    @Override
    public void write(int b) {
        write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
        try {
            sink.write(bytes, offset, length);
            if (memory.size() > MOST_IN_MEMORY) {
                spillTo(Files.createTempFile("segfit", ".partial"));
                memory.writeTo(sink);
                memory.reset();
            }
        } catch (IOException e) {
            // While bytes are held back, it is the temporary file that has failed and not the stream.
            if (holdsBack) {
                throw new FileException("cannot write " + name, e);
            }
            fail(e);
        }
    }

    public void commit() {
        try {
            sink.flush();
            if (stream != null && !abandoned) {
                memory.writeTo(stream);
                if (partial != null) {
                    Files.copy(partial, stream);
                }
                stream.flush();
            } else if (partial != null && target != null) {
                sink.close();
                if (Files.exists(target) && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null) {
                    Files.setPosixFilePermissions(partial, Files.getPosixFilePermissions(target));
                }
                Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
            }
        } catch (IOException e) {
            fail(e);
        }
    }

    /** Discards whatever was not committed. */
    @Override
    public void close() {
        if (partial == null) {
            return;
        }
        try {
            Files.deleteIfExists(partial);
            sink.close();
        } catch (IOException e) {
            // Nothing of value is left in it, and the error that matters has been reported.
        }
    }

    private void spillTo(Path file) throws IOException {
        partial = file;
        file.toFile().deleteOnExit();
        sink = new BufferedOutputStream(Files.newOutputStream(file), 1 << 16);
    }

    /** Whether whoever was reading has stopped, which is no error. All further bytes are dropped. */
    boolean isAbandoned() {
        return abandoned;
    }

    /** Java does not give the error's number, but a pipe that refuses bytes can only have lost its reader. */
    private void fail(IOException cause) {
        if (stream == null || !isPipe(Path.of(name.equals(STANDARD_OUTPUT) ? "/dev/stdout" : name))) {
            throw new FileException("cannot write " + name, cause);
        }
        abandoned = true;
        sink = OutputStream.nullOutputStream();
    }

    private static boolean isPipe(Path device) {
        try {
            int type = (Integer) Files.getAttribute(device, "unix:mode") & FILE_TYPE;
            return type == PIPE || type == SOCKET;
        } catch (IOException | UnsupportedOperationException e) {
            return false;
        }
    }
}
