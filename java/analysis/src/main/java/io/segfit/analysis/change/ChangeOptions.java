package io.segfit.analysis.change;

import io.segfit.AutoDetector.Aspect;
import io.segfit.ChangeFilter;
import io.segfit.ChangeFilter.Direction;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.option.Option;

/** The options that choose which changes are reported. A command lists them, and asks for their filter. */
public final class ChangeOptions {
    public static final Option<Direction> DIRECTION = Option.choice(
                    "direction", Direction.class, "Report only the changes that take the curve this way.")
            .orElse("any");
    public static final Option<String> MIN_CHANGE = Option.of(
            "min-change",
            String.class,
            "AMOUNT|P%",
            "Report only the changes that take the curve at least this far from its old course.");
    public static final Option<Aspect> CHANGES_IN = Option.choice(
            "changes-in", Aspect.class, "auto: report only the changes in the level, in the slope or in the noise.");

    private ChangeOptions() {}

    public static boolean areGiven(Arguments arguments) {
        return arguments.has(DIRECTION) || arguments.has(MIN_CHANGE) || arguments.has(CHANGES_IN);
    }

    public static ChangeFilter filter(Arguments arguments) {
        ChangeFilter filter = arguments.apply(ChangeFilter.all(), DIRECTION, ChangeFilter::withDirection);
        return arguments.apply(filter, MIN_CHANGE, ChangeOptions::withLeast);
    }

    private static ChangeFilter withLeast(ChangeFilter filter, String text) {
        String least = text.strip();
        try {
            return least.endsWith("%")
                    ? filter.withMinPercent(Double.parseDouble(least.substring(0, least.length() - 1)))
                    : filter.withMinSize(Double.parseDouble(least));
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException(
                    "give an amount, or a percentage such as 5%, not " + Text.quote(text), e);
        }
    }
}
