package io.segfit.cli.read.image;

import io.segfit.cli.console.FileException;
import io.segfit.cli.read.source.InputSource;
import java.io.IOException;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The frames of a file of numbers. One is read ahead, to tell whether there are several. */
final class Grids implements Frames {
    private final InputSource source;
    private final MatFrames mat;
    private @Nullable Reading ahead;

    Grids(InputSource source, Consumer<String> notes) throws IOException {
        this.source = source;
        mat = new MatFrames(source, Images.mostPixels(), notes);
        ahead = read();
    }

    @Override
    public boolean hasNext() {
        return ahead != null;
    }

    @Override
    public Reading next() {
        Reading next = Objects.requireNonNull(ahead);
        ahead = next instanceof Levels ? read() : null;
        return next;
    }

    @Override
    public void close() throws IOException {
        mat.close();
    }

    private @Nullable Reading read() {
        try {
            return mat.next();
        } catch (IOException | FileException e) {
            return Reading.unreadable(source, e);
        }
    }
}
