package io.segfit.analysis.terms;

import io.segfit.Fit;
import io.segfit.Interval;
import io.segfit.Piece;
import io.segfit.analysis.data.Axis;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.option.Option;
import io.segfit.analysis.option.OptionTable;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * How changes in percent are to be given, for one kind of x.
 *
 * @param per the span that each is for, in the numbers of x
 * @param unit its name, unless it is simply one unit of a numeric x
 * @param over the range of the average
 * @param last how far that may reach back from a curve's end
 */
public record Percents(double per, @Nullable String unit, Interval over, double last) {
    public static final OptionTable OPTIONS = new OptionTable();

    private static final Option<String> PER = OPTIONS.add(Option.of(
            "percent-per",
            String.class,
            "SPAN",
            "What a change in percent is for, such as month or 10. Default: a year on dates, and else one unit of x."));
    public static final Option<String> OVER = OPTIONS.add(Option.of(
            "average-over", String.class, "LOW..HIGH", "The range of the average percent change. Default: all of x."));
    private static final Option<String> LAST = OPTIONS.add(Option.of(
                    "average-last", String.class, "SPAN", "The same for the end of each curve, such as 10 or 10years.")
            .notWith(OVER.given()));

    /** Refuses what is wrong for any kind of x. */
    public static void check(Arguments arguments, boolean givesPercents, boolean hasOrder) {
        for (Option<?> option : OPTIONS.options()) {
            arguments.require(
                    !arguments.has(option) || (givesPercents && !hasOrder),
                    option,
                    "needs changes in percent along x, which --log y or --family poisson gives, without --order or the logarithm of x"
                            .replace("--", arguments.dashes()));
        }
        for (Option<String> option : List.of(PER, LAST)) {
            arguments.list(option).forEach(text -> arguments.blame(option, () -> Span.parse(text)));
        }
    }

    /** The range of the average, whose places the caller knows how to read. */
    public static Interval range(Arguments arguments, ToDoubleFunction<String> place) {
        String text = arguments.has(OVER) ? arguments.get(OVER) : "..";
        String[] ends = text.strip().split(" *\\.\\. *", -1);
        arguments.require(
                ends.length == 2 && !text.contains("..."), OVER, "takes a range such as 2010..2019 or 2010..");
        double low = ends[0].isEmpty()
                ? Double.NEGATIVE_INFINITY
                : arguments.blame(OVER, () -> place.applyAsDouble(ends[0]));
        double high = ends[1].isEmpty()
                ? Double.POSITIVE_INFINITY
                : arguments.blame(OVER, () -> place.applyAsDouble(ends[1]));
        arguments.require(low < high, OVER, "must end after it starts");
        return new Interval(low, high);
    }

    public static Percents along(Axis axis, Arguments arguments, Interval over) {
        String usual = axis == Axis.NUMBER ? "1" : axis == Axis.TIME_OF_DAY ? "second" : "year";
        Span per = Span.parse(arguments.has(PER) ? arguments.get(PER) : usual);
        return new Percents(
                arguments.blame(PER, () -> per.along(axis)),
                axis == Axis.NUMBER && !arguments.has(PER) ? null : per.name(axis),
                over,
                arguments.has(LAST) ? last(axis, arguments) : Double.POSITIVE_INFINITY);
    }

    private static double last(Axis axis, Arguments arguments) {
        Span span = Span.parse(arguments.get(LAST));
        arguments.require(
                axis == Axis.NUMBER || span.unit() != null, LAST, "needs a unit on dates and times, as in 10years");
        double length = arguments.blame(LAST, () -> span.along(axis));
        return axis == Axis.DATE ? Math.rint(length) : length;
    }

    public boolean isOfWholeCurve() {
        return Double.isInfinite(over.lower()) && Double.isInfinite(over.upper()) && Double.isInfinite(last);
    }

    /** The part of the range that a fit covers, or NaN if it covers none. */
    public Interval rangeIn(Fit fit) {
        List<Piece> pieces = fit.pieces();
        double to = Math.min(over.upper(), pieces.get(pieces.size() - 1).to());
        double from = Math.max(Math.max(over.lower(), to - last), pieces.get(0).from());
        return from < to ? new Interval(from, to) : new Interval(Double.NaN, Double.NaN);
    }
}
