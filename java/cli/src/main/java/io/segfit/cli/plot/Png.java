package io.segfit.cli.plot;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.weisj.jsvg.SVGDocument;
import com.github.weisj.jsvg.parser.DocumentLimits;
import com.github.weisj.jsvg.parser.LoaderContext;
import com.github.weisj.jsvg.parser.SVGLoader;
import io.segfit.cli.console.FileException;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.font.FontRenderContext;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Objects;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Turns a plot's SVG into pixels, so that both formats show the same. */
public final class Png {
    /** Pixels to a unit of the SVG, which keeps small text sharp on a slide. */
    private static final int SCALE = 2;

    private Png() {}

    /** Refuses before any curve is fitted, since a small installation of Java may have no fonts. */
    public static void requireFonts() {
        try {
            new Font(Font.SANS_SERIF, Font.PLAIN, 12).createGlyphVector(new FontRenderContext(null, true, true), "0");
        } catch (LinkageError | InternalError | RuntimeException e) {
            throw new FileException(
                    "this Java cannot draw text, which a PNG needs; install fontconfig, FreeType, HarfBuzz and a font, or name a .svg file");
        }
    }

    static void write(String svg, OutputStream out) {
        // The limits guard against other people's files, and a fit may have thousands of pieces.
        LoaderContext context = LoaderContext.builder()
                .documentLimits(new DocumentLimits(
                        DocumentLimits.DEFAULT_MAX_NESTING_DEPTH,
                        DocumentLimits.DEFAULT_MAX_USE_NESTING_DEPTH,
                        Integer.MAX_VALUE))
                .build();
        SVGDocument document = Objects.requireNonNull(
                new SVGLoader().load(new ByteArrayInputStream(svg.getBytes(UTF_8)), null, context));
        BufferedImage image = new BufferedImage(
                SCALE * (int) document.size().width,
                SCALE * Math.max(1, (int) document.size().height),
                BufferedImage.TYPE_INT_RGB);
        Graphics2D canvas = image.createGraphics();
        canvas.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        canvas.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
        canvas.scale(SCALE, SCALE);
        document.render(null, canvas);
        canvas.dispose();
        try (ImageOutputStream bytes = new MemoryCacheImageOutputStream(out)) {
            ImageIO.write(image, "png", bytes);
        } catch (IOException e) {
            throw new FileException("cannot write the plot", e);
        }
    }
}
