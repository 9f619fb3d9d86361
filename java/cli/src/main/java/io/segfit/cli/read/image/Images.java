package io.segfit.cli.read.image;

import com.drew.imaging.ImageMetadataReader;
import com.drew.imaging.ImageProcessingException;
import com.drew.metadata.exif.ExifDirectoryBase;
import com.drew.metadata.exif.ExifIFD0Directory;
import com.twelvemonkeys.imageio.util.IIOUtil;
import io.segfit.analysis.data.Text;
import io.segfit.cli.read.source.InputSource;
import io.segfit.internal.curve.FloatDigits;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.jspecify.annotations.Nullable;

/** Decodes the pages of an image file, refusing those that are too large or not whole. */
final class Images implements Frames {
    private static final long MOST_PIXELS = 200_000_000;
    private static final int MOST_PAGES = 10_000;
    /** The file, the decoded image and its levels, at their largest. */
    private static final int BYTES_FOR_A_PIXEL = 24;

    private final InputSource source;
    private final InputStream file;
    private final ImageReader reader;
    private final @Nullable ColourScale scale;
    private final float fullScale;
    private final List<String> damage = new ArrayList<>();
    private final int orientation;
    private final @Nullable TiffPages tiff;
    private int pages;
    private int done;

    private Images(
            InputSource source,
            InputStream file,
            ImageReader reader,
            @Nullable ColourScale scale,
            double fullScale,
            int orientation,
            @Nullable TiffPages tiff) {
        this.tiff = tiff;
        pages = tiff == null ? 1 : tiff.count();
        this.source = source;
        this.file = file;
        this.reader = reader;
        this.scale = scale;
        this.fullScale = (float) fullScale;
        this.orientation = orientation;
        // Of a JPEG that ends early the decoder only warns, and paints the rest grey.
        reader.addIIOReadWarningListener((decoder, warning) -> {
            if (warning.matches("(?is).*(truncated|premature|corrupt).*")) {
                damage.add(warning);
            }
        });
    }

    static long mostPixels() {
        return Math.min(MOST_PIXELS, Runtime.getRuntime().maxMemory() / BYTES_FOR_A_PIXEL);
    }

    /** Null if the file is in no format of image. */
    static @Nullable Images open(InputSource source, @Nullable ColourScale scale, double fullScale) throws IOException {
        InputStream file = source.open();
        ImageInputStream in = new MemoryCacheImageInputStream(file);
        for (Iterator<ImageReader> readers = ImageIO.getImageReaders(in); readers.hasNext(); ) {
            ImageReader reader = readers.next();
            // WBMP has no signature, and would claim any file that starts with zeros.
            if (!reader.getFormatName().equalsIgnoreCase("wbmp")) {
                int orientation = orientation(in);
                boolean isTiff = reader.getFormatName().toLowerCase(Locale.ROOT).contains("tif");
                TiffPages tiff = isTiff ? TiffPages.of(in, MOST_PAGES) : null;
                reader.setInput(in, false, true);
                return new Images(source, file, reader, scale, fullScale, orientation, tiff);
            }
        }
        file.close();
        return null;
    }

    /** Damage to the tags alone leaves the picture as it is stored, and damage to the rest is met in decoding it. */
    private static int orientation(ImageInputStream in) throws IOException {
        try {
            ExifIFD0Directory tags = ImageMetadataReader.readMetadata(IIOUtil.createStreamAdapter(in, Long.MAX_VALUE))
                    .getFirstDirectoryOfType(ExifIFD0Directory.class);
            return Objects.requireNonNullElse(
                    tags == null ? null : tags.getInteger(ExifDirectoryBase.TAG_ORIENTATION), 1);
        } catch (ImageProcessingException | IOException | RuntimeException | OutOfMemoryError e) {
            return 1;
        } finally {
            in.seek(0);
        }
    }

    @Override
    public boolean hasNext() {
        return done < pages;
    }

    @Override
    public Reading next() {
        damage.clear();
        int page = done++;
        try {
            if (tiff != null && page == tiff.signed().size()) {
                throw new IOException("it ends before page " + done + ", and any after that");
            }
            int width = reader.getWidth(page);
            int height = reader.getHeight(page);
            if (pages > MOST_PAGES) {
                pages = 0;
                return Reading.refused("too_large", source + " has more than " + Text.count(MOST_PAGES, "page"));
            }
            if ((long) width * height > mostPixels()) {
                return Reading.refused(
                        "too_large",
                        source + " is " + width + " by " + height + ", and the limit with this much memory is "
                                + Text.count(mostPixels(), "pixel"));
            }
            BufferedImage image =
                    Pixels.isFloating(reader.getImageTypes(page).next().getColorModel())
                            ? readFloating(page)
                            : reader.read(page);
            if (tiff != null
                    && !tiff.signed().get(page)
                    && image.getColorModel().getComponentSize(0) == Integer.SIZE
                    && !Pixels.isFloating(image.getColorModel())) {
                image = Pixels.asFloating(image, bits -> (double) Integer.toUnsignedLong(bits) / (0x1p32 - 1));
            }
            if (damage.isEmpty()) {
                return inPressures(Shades.levels(image, scale));
            }
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            // Decoders meet damage with unchecked exceptions too.
            damage.add(e.getMessage() != null ? e.getMessage() : "it ends too early");
        }
        return Reading.refused("unreadable", source + " is truncated or damaged: " + damage.get(0));
    }

    @Override
    public void close() throws IOException {
        reader.dispose();
        file.close();
    }

    /** TwelveMonkeys, which reads more kinds of TIFF than the JDK, cuts floating-point samples off at 0 and 1. */
    private BufferedImage readFloating(int page) throws IOException {
        for (Iterator<ImageReader> readers = ImageIO.getImageReadersByFormatName("tiff"); readers.hasNext(); ) {
            ImageReader other = readers.next();
            if (other.getClass().getModule().isNamed()) {
                try (InputStream again = source.open();
                        ImageInputStream in = new MemoryCacheImageInputStream(again)) {
                    other.setInput(in, false, true);
                    BufferedImage image = other.read(page);
                    // The JDK hands over half floats as their bits.
                    return Pixels.isFloating(image.getColorModel())
                            ? image
                            : Pixels.asFloating(image, bits -> FloatDigits.widenHalf((short) bits));
                } catch (IOException | RuntimeException e) {
                    throw new IOException(
                            "floating-point samples can be read only from a classic TIFF without a predictor", e);
                } finally {
                    other.dispose();
                }
            }
        }
        throw new IOException("this Java has no reader of floating-point TIFF");
    }

    private Reading inPressures(Reading shades) {
        if (!(shades instanceof Levels levels)) {
            return shades;
        }
        for (int i = 0; i < levels.values().length; i++) {
            levels.values()[i] *= fullScale;
        }
        return levels.upright(orientation);
    }
}
