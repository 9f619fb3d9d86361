package io.segfit.cli.read.image;

import io.segfit.analysis.data.Text;
import io.segfit.cli.read.InputSource;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.jspecify.annotations.Nullable;

/** Decodes image files, refusing those that are too large or not whole. */
final class Images {
    private static final long MOST_PIXELS = 200_000_000;
    /** The file, the decoded image and its levels, at their largest. */
    private static final int BYTES_FOR_A_PIXEL = 24;

    private Images() {}

    static long mostPixels() {
        return Math.min(MOST_PIXELS, Runtime.getRuntime().maxMemory() / BYTES_FOR_A_PIXEL);
    }

    /** With levels from 0 to 1. Empty if the file is in no format of image. */
    static Optional<Reading> decode(InputSource source, @Nullable ColourScale scale) throws IOException {
        try (InputStream file = source.open();
                ImageInputStream in = new MemoryCacheImageInputStream(file)) {
            for (Iterator<ImageReader> readers = ImageIO.getImageReaders(in); readers.hasNext(); ) {
                ImageReader reader = readers.next();
                try {
                    // WBMP has no signature, and would claim any file that starts with zeros.
                    if (!reader.getFormatName().equalsIgnoreCase("wbmp")) {
                        reader.setInput(in, true, true);
                        return Optional.of(read(reader, source, scale));
                    }
                } finally {
                    reader.dispose();
                }
            }
            return Optional.empty();
        }
    }

    private static Reading read(ImageReader reader, InputSource source, @Nullable ColourScale scale) {
        // Of a JPEG that ends early the decoder only warns, and paints the rest grey.
        List<String> damage = new ArrayList<>();
        reader.addIIOReadWarningListener((decoder, warning) -> {
            if (warning.matches("(?is).*(truncated|premature|corrupt).*")) {
                damage.add(warning);
            }
        });
        BufferedImage image = null;
        try {
            int width = reader.getWidth(0);
            int height = reader.getHeight(0);
            if ((long) width * height > mostPixels()) {
                return Reading.refused(
                        "too_large",
                        source + " is " + width + " by " + height + ", and the limit with this much memory is "
                                + Text.count(mostPixels(), "pixel"));
            }
            image = reader.read(0);
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            // Decoders meet damage with unchecked exceptions too.
            damage.add(e.getMessage() != null ? e.getMessage() : "it ends too early");
        }
        return image != null && damage.isEmpty()
                ? new Shades(image).levels(scale)
                : Reading.refused("unreadable", source + " is truncated or damaged: " + damage.get(0));
    }
}
