package io.segfit.cli.plot;

import io.segfit.analysis.data.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Pieces of HTML and SVG. */
final class Markup {
    private Markup() {}

    /** Makes any text safe between tags and inside quotes. */
    static String escape(String text) {
        return Text.printable(text)
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace((char) 0xfffe, '?')
                .replace((char) 0xffff, '?');
    }

    static String element(String tag, String text) {
        return "<" + tag + ">" + escape(text) + "</" + tag + ">";
    }

    static String note(String text) {
        return "<p class=\"note\">" + escape(text) + "</p>";
    }

    /** Of numbers, text and lists of them. It is safe in a script element, which only a {@code <} could end. */
    static String json(@Nullable Object value) {
        if (value instanceof Stream<?> items) {
            return items.map(Markup::json).collect(Collectors.joining(",", "[", "]"));
        }
        if (value instanceof List<?> items) {
            return json(items.stream());
        }
        if (value instanceof double[] numbers) {
            return json(Arrays.stream(numbers).boxed());
        }
        if (value instanceof Number number) {
            return Double.isFinite(number.doubleValue()) ? number.toString() : "null";
        }
        String text = Text.printable(String.valueOf(value));
        return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("<", "\\u003c") + '"';
    }

    /** A coordinate, to a tenth of a pixel. */
    static String at(double pixels) {
        long tenths = Math.round(10 * Math.max(-1e5, Math.min(1e5, pixels)));
        return (tenths < 0 ? "-" : "") + Math.abs(tenths) / 10 + "." + Math.abs(tenths) % 10;
    }

    static String label(String style, double x, double y, String text) {
        return "<text class=\"" + style + "\" x=\"" + at(x) + "\" y=\"" + at(y) + "\">" + escape(text) + "</text>";
    }

    static String svg(int width, int height, String content) {
        return "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 " + width + " " + height + "\" width=\"" + width
                + "\" height=\"" + height + "\">" + content + "</svg>";
    }

    static String resource(String name) {
        try (InputStream in = Objects.requireNonNull(Markup.class.getResourceAsStream(name))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
