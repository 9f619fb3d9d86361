package io.segfit.cli.read.image;

import java.io.Closeable;

/** The pictures in one file: the pages of an image, or the frames of a pressure mat. */
interface Frames extends Closeable {
    boolean hasNext();

    Reading next();
}
