package io.segfit.cli.plot;

import static io.segfit.cli.plot.Markup.at;

import java.util.Arrays;
import java.util.List;

/** A pair of axes, and marks on them in the data's units. Each mark's style is a class in chart.css. */
final class Chart {
    private static final double CHARACTER = 6.6;
    private static final int TOP = 42;
    private static final int RIGHT = 20;
    private static final int BOTTOM = 40;
    private static final int LEAST_LEFT = 56;
    private static final int COLOURS = 4;

    private final int width;
    private final int height;
    private final Scale across;
    private final Scale up;
    private final double left;
    private final StringBuilder content = new StringBuilder();

    Chart(int width, int height, String title, Scale across, Scale up) {
        this.width = width;
        this.height = height;
        this.across = across;
        this.up = up;
        List<Scale.Tick> levels = up.ticks(Math.max(3, (height - TOP - BOTTOM) / 28), 0);
        int longest =
                levels.stream().mapToInt(tick -> tick.text().length()).max().orElse(0);
        left = Math.max(LEAST_LEFT, 26 + CHARACTER * longest);
        content.append(Markup.label("title", left, 16, shortened(title, width - left)));
        for (Scale.Tick tick : levels) {
            path("grid", "M" + at(left) + " " + at(y(tick.value())) + "H" + (width - RIGHT));
            content.append(Markup.label("tick end", left - 7, y(tick.value()) + 4, tick.text()));
        }
        for (Scale.Tick tick : across.ticks(width / 70, CHARACTER / (width - left - RIGHT))) {
            path("axis", "M" + at(x(tick.value())) + " " + (height - BOTTOM) + "v4");
            content.append(Markup.label(
                    "tick middle",
                    Math.min(x(tick.value()), width - CHARACTER * tick.text().length() / 2),
                    height - BOTTOM + 18.0,
                    tick.text()));
        }
        path("axis", "M" + at(left) + " " + (height - BOTTOM) + "H" + (width - RIGHT));
    }

    /** Says what the axes measure: the one across in the bottom margin, and the one up along the left edge. */
    Chart labelled(String acrossName, String upName) {
        content.append(Markup.label(
                        "middle", (left + width - RIGHT) / 2, height - 3.0, shortened(acrossName, width - left)))
                .append("<g transform=\"rotate(-90)\">")
                .append(Markup.label("middle", -(TOP + height - BOTTOM) / 2.0, 11, shortened(upName, height - TOP)))
                .append("</g>");
        return this;
    }

    private static String shortened(String text, double pixels) {
        int room = (int) (pixels / 7.2);
        return text.length() > room ? text.substring(0, room - 3) + "..." : text;
    }

    static String colour(int index) {
        return "c" + index % COLOURS;
    }

    Chart dots(String style, double[] xs, double[] ys) {
        StringBuilder steps = new StringBuilder();
        for (int i = 0; i < xs.length; i++) {
            steps.append('M').append(point(xs[i], ys[i])).append("h0");
        }
        return path("dots " + style, steps);
    }

    Chart line(String style, double[] xs, double[] ys) {
        StringBuilder steps = new StringBuilder();
        for (int i = 0; i < xs.length; i++) {
            steps.append(i == 0 ? 'M' : 'L').append(point(xs[i], ys[i]));
        }
        return path("line " + style, steps);
    }

    /** The region within {@code reach} of a line. */
    Chart band(String style, double[] xs, double[] ys, double[] reach) {
        StringBuilder steps = new StringBuilder();
        for (int i = 0; i < 2 * xs.length; i++) {
            int at = i < xs.length ? i : 2 * xs.length - 1 - i;
            if (at == 0 || at == xs.length - 1 || !isLevel(ys, at) || !isLevel(reach, at)) {
                steps.append(i == 0 ? 'M' : 'L')
                        .append(point(xs[at], ys[at] + (i < xs.length ? reach[at] : -reach[at])));
            }
        }
        return path("band " + style, steps.append('Z'));
    }

    private static boolean isLevel(double[] values, int at) {
        return values[at - 1] == values[at] && values[at] == values[at + 1];
    }

    /** Up from zero, and at least wide enough to see. */
    Chart bar(String style, double from, double to, double value) {
        double spare = x(to) - x(from) > 5 ? 0.5 : Math.min(0, (x(to) - x(from) - 1.5) / 2);
        return value <= 0
                ? this
                : path(
                        "bar " + style,
                        "M" + at(x(from) + spare) + " " + at(y(0)) + "V" + at(y(value)) + "H" + at(x(to) - spare) + "V"
                                + at(y(0)) + "Z");
    }

    Chart span(double from, double to) {
        return path(
                "span",
                "M" + at(x(from)) + " " + TOP + "H" + at(x(to)) + "V" + (height - BOTTOM) + "H" + at(x(from)) + "Z");
    }

    Chart rule(double position, String text) {
        content.append(text.isEmpty() ? "" : Markup.label("mark middle", x(position), TOP - 6.0, text));
        return path("rule", "M" + at(x(position)) + " " + TOP + "V" + (height - BOTTOM));
    }

    /** A short tick above each position, or above each pixel that has one. */
    Chart rug(double[] positions) {
        StringBuilder steps = new StringBuilder();
        Arrays.stream(positions)
                .mapToLong(position -> Math.round(x(position)))
                .distinct()
                .forEach(pixel ->
                        steps.append('M').append(pixel).append(' ').append(TOP).append("v-8"));
        return path("axis", steps);
    }

    /** Whether labels of so many characters, at these rising positions, stay clear of each other. */
    boolean hasRoomFor(double[] positions, int characters) {
        for (int i = 1; i < positions.length; i++) {
            if (x(positions[i]) - x(positions[i - 1]) < CHARACTER * (characters + 1)) {
                return false;
            }
        }
        return true;
    }

    int height() {
        return height;
    }

    String svg() {
        return Markup.svg(width, height, content.toString());
    }

    private Chart path(String style, CharSequence steps) {
        content.append("<path class=\"")
                .append(style)
                .append("\" d=\"")
                .append(steps)
                .append("\"/>");
        return this;
    }

    private String point(double x, double y) {
        return at(x(x)) + " " + at(y(y));
    }

    private double x(double value) {
        return left + across.share(value) * (width - left - RIGHT);
    }

    private double y(double value) {
        return height - BOTTOM - Math.max(0, Math.min(1, up.share(value))) * (height - TOP - BOTTOM);
    }
}
