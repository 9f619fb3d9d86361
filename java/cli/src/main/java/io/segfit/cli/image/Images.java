package io.segfit.cli.image;

import io.segfit.cli.common.Text;
import io.segfit.cli.input.Origin;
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

/** Decodes image files, refusing those that are too large or not whole. */
final class Images {
    private static final long MOST_PIXELS = 200_000_000;
    /** The file, the decoded image and its levels, at their largest. */
    private static final int BYTES_FOR_A_PIXEL = 24;

    private Images() {}

    static long mostPixels() {
        return Math.min(MOST_PIXELS, Runtime.getRuntime().maxMemory() / BYTES_FOR_A_PIXEL);
    }

    /** Empty if the file is in no format of image. */
    static Optional<BufferedImage> decode(Origin origin) throws IOException, Unusable {
        try (InputStream file = origin.open();
                ImageInputStream in = new MemoryCacheImageInputStream(file)) {
            for (Iterator<ImageReader> readers = ImageIO.getImageReaders(in); readers.hasNext(); ) {
                ImageReader reader = readers.next();
                try {
                    // WBMP has no signature, and would claim any file that starts with zeros.
                    if (!reader.getFormatName().equalsIgnoreCase("wbmp")) {
                        reader.setInput(in, true, true);
                        return Optional.of(read(reader, origin));
                    }
                } finally {
                    reader.dispose();
                }
            }
            return Optional.empty();
        }
    }

    private static BufferedImage read(ImageReader reader, Origin origin) throws Unusable {
        // Of a JPEG that ends early the decoder only warns, and paints the rest grey.
        List<String> damage = new ArrayList<>();
        reader.addIIOReadWarningListener((source, warning) -> {
            if (warning.matches("(?is).*(truncated|premature|corrupt).*")) {
                damage.add(warning);
            }
        });
        try {
            int width = reader.getWidth(0);
            int height = reader.getHeight(0);
            if ((long) width * height > mostPixels()) {
                throw new Unusable(
                        "too_large",
                        origin + " is " + width + " by " + height + ", and the limit with this much memory is "
                                + Text.count(mostPixels(), "pixel"));
            }
            BufferedImage image = reader.read(0);
            if (damage.isEmpty()) {
                return image;
            }
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            // Decoders meet damage with unchecked exceptions too.
            damage.add(e.getMessage() != null ? e.getMessage() : "it ends too early");
        }
        throw new Unusable("unreadable", origin + " is truncated or damaged: " + damage.get(0));
    }
}
