package io.segfit.cli.write;

import io.segfit.cli.console.Console;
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
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Output that is either delivered whole, by {@link #commit}, or not at all; or else passed on as it comes. A regular
 * file is written under another name and renamed. All else is written through: its bytes wait in memory, and beyond that
 * in a temporary file. Nothing is touched until there is something to deliver.
 */
public final class Destination extends OutputStream {
    private static final int MOST_IN_MEMORY = 8 << 20;
    private static final int MOST_LINKS = 40;

    private static final int FILE_TYPE = 0xf000;
    private static final int PIPE = 0x1000;
    private static final int SOCKET = 0xc000;
    private static final Path STANDARD_OUTPUT = Path.of("/dev/stdout");
    private static final Path STANDARD_ERROR = Path.of("/dev/stderr");

    private final @Nullable Path file;
    private final ByteArrayOutputStream memory = new ByteArrayOutputStream();

    /** What a regular file is, whatever links lead to it. */
    private @Nullable Path target;

    private @Nullable OutputStream stream;
    private boolean ownsStream;
    private boolean renames;
    private OutputStream sink = memory;
    private @Nullable Path partial;
    private boolean holdsBack = true;
    private boolean isEmpty = true;
    private boolean abandoned;

    /**
     * Opens a file, or else standard output.
     *
     * @param holdBack whether a stream must wait for the commit, as it must if the work may start over
     */
    Destination(@Nullable Path file, Console console, boolean holdBack) {
        this.file = file;
        try {
            if (file == null || isOpenAs(STANDARD_OUTPUT, file)) {
                stream = console.out();
            } else if (isOpenAs(STANDARD_ERROR, file)) {
                stream = console.err();
            } else {
                open(file);
            }
        } catch (IOException e) {
            throw new FileException("cannot write " + file, e);
        }
        if (stream != null && !holdBack) {
            holdsBack = false;
            sink = new BufferedOutputStream(stream, 1 << 16);
        }
    }

    /** Whether what is written to a file goes to one of the process's own streams, and so erases nothing. */
    static boolean isStandardStream(Path file) {
        return isOpenAs(STANDARD_OUTPUT, file) || isOpenAs(STANDARD_ERROR, file);
    }

    private static boolean isOpenAs(Path standard, Path file) {
        try {
            return Files.isSameFile(file, standard);
        } catch (IOException e) {
            return false;
        }
    }

    private void open(Path named) throws IOException {
        Path path = named.toAbsolutePath();
        for (int links = 0; Files.isSymbolicLink(path) && !isDescriptor(path) && links < MOST_LINKS; links++) {
            path = path.resolveSibling(Files.readSymbolicLink(path));
        }
        ownsStream = true;
        if (isDescriptor(path) || Files.isSymbolicLink(path) || (Files.exists(path) && !Files.isRegularFile(path))) {
            stream = Files.newOutputStream(path, StandardOpenOption.APPEND);
        } else {
            target = path;
            // A file with other names, or in a folder that takes no new ones, is filled in place at the commit.
            renames = !Files.isWritable(path)
                    || (unixAttribute(path, "nlink") <= 1 && Files.isWritable(path.resolveSibling(".")));
            if (renames) {
                spillTo(path.resolveSibling(".segfit-"
                        + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".partial"));
            }
        }
    }

    /** Such as /dev/fd/3, which the shell has opened and placed already. */
    private static boolean isDescriptor(Path path) throws IOException {
        Path folder = path.getParent();
        return folder != null
                && folder.endsWith("fd")
                && folder.toRealPath().toString().matches("/dev/fd|/proc/.*");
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
            isEmpty &= length == 0;
            sink.write(bytes, offset, length);
            if (memory.size() > MOST_IN_MEMORY) {
                spillTo(Files.createTempFile("segfit", ".partial"));
                memory.writeTo(sink);
                memory.reset();
            }
        } catch (IOException e) {
            // While bytes are held back, it is the temporary file that has failed and not the stream.
            if (holdsBack) {
                throw new FileException("cannot write " + name(), e);
            }
            fail(e);
        }
    }

    /** Passes on what has been written, unless it is held back. */
    @Override
    public void flush() {
        try {
            if (!holdsBack) {
                sink.flush();
            }
        } catch (IOException e) {
            fail(e);
        }
    }

    /** Delivers what has been written, if anything has, and from then on holds nothing back. */
    void release() {
        if (holdsBack && !isEmpty) {
            try {
                sink.close();
                stream = target != null ? Files.newOutputStream(target) : Objects.requireNonNull(stream);
                target = null;
                holdsBack = false;
                sink = new BufferedOutputStream(stream, 1 << 16);
                writeHeldTo(sink);
            } catch (IOException e) {
                fail(e);
            }
            discardHeld();
        }
        flush();
    }

    public void commit() {
        try {
            sink.flush();
            if (target != null && partial != null && renames) {
                sink.close();
                if (Files.exists(target) && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null) {
                    Files.setPosixFilePermissions(partial, Files.getPosixFilePermissions(target));
                }
                Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
            } else if (target != null) {
                Overwrite.inPlace(target, this::writeHeldTo);
            } else if (stream != null && !abandoned) {
                writeHeldTo(stream);
                stream.flush();
            }
        } catch (IOException e) {
            fail(e);
        }
    }

    /** Discards whatever was not committed. A pipe stays open until the process ends, since the work may start over. */
    @Override
    public void close() {
        try {
            if (partial != null) {
                sink.close();
            }
            if (stream != null && ownsStream && file != null && Files.isRegularFile(file)) {
                stream.close();
            }
        } catch (IOException e) {
            // Nothing of value is left in it, and the error that matters has been reported.
        }
        discardHeld();
    }

    private void writeHeldTo(OutputStream out) throws IOException {
        memory.writeTo(out);
        if (partial != null) {
            Files.copy(partial, out);
        }
    }

    private void discardHeld() {
        memory.reset();
        if (partial != null) {
            partial.toFile().delete();
            partial = null;
        }
    }

    private void spillTo(Path spill) throws IOException {
        partial = spill;
        spill.toFile().deleteOnExit();
        sink = new BufferedOutputStream(Files.newOutputStream(spill), 1 << 16);
    }

    /** Whether whoever was reading has stopped, which is no error. All further bytes are dropped. */
    boolean isAbandoned() {
        return abandoned;
    }

    private String name() {
        return file == null ? "standard output" : file.toString();
    }

    /** Java does not give the error's number, but a pipe that refuses bytes can only have lost its reader. */
    private void fail(IOException cause) {
        int type = unixAttribute(file == null ? STANDARD_OUTPUT : file, "mode") & FILE_TYPE;
        if (stream == null || (type != PIPE && type != SOCKET)) {
            throw new FileException("cannot write " + name(), cause);
        }
        abandoned = true;
        sink = OutputStream.nullOutputStream();
    }

    /** Zero where the system has no such thing. */
    private static int unixAttribute(Path path, String name) {
        try {
            return (Integer) Files.getAttribute(path, "unix:" + name);
        } catch (IOException | UnsupportedOperationException e) {
            return 0;
        }
    }
}
