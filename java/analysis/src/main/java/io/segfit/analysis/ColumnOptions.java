package io.segfit.analysis;

import io.segfit.analysis.data.Role;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.option.Option;
import io.segfit.analysis.option.OptionTable;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** The options that give columns their roles. Each has the name of its {@link Role}. */
public final class ColumnOptions {
    private static final int MOST_COVARIATES = 32;

    /** The columns that every table has. */
    public static final OptionTable BASIC = new OptionTable();

    public static final Option<String> X =
            BASIC.add(Option.of("x", String.class, "COL", "The column of x, by name or number. Default: x."));
    public static final Option<String> Y =
            BASIC.add(Option.of("y", String.class, "COL", "The column of y. Default: y."));
    public static final Option<String[]> BY = BASIC.add(
            Option.of("by", String[].class, "COL,...", "The columns that name a row's curve. Default: curve or id."));

    // Each analysis takes those of the rest that it can use, and adds its own rules.
    public static final Option<String[]> KEEP =
            Option.of("keep", String[].class, "COL,...", "Columns that are constant in each curve, to carry along.");
    static final Option<String> WEIGHTS =
            Option.of("weights", String.class, "COL", "Weights, which divide each point's variance.");
    static final Option<String> SE = Option.of("se", String.class, "COL", "Standard errors: the weights are 1 / se^2.")
            .notWith(WEIGHTS.given())
            .because("they say the same thing, so give only one");
    static final Option<String> ORDER =
            Option.of("order", String.class, "COL", "Cut along this column instead of x. Needs free joins.");
    static final Option<String[]> COVARIATES = Option.of(
            "covariates",
            String[].class,
            "COL,...",
            "Further predictors, each with one coefficient for the whole curve; a column of text has one for each level.");
    static final Option<String[]> EXPOSURE = Option.of(
            "exposure", String[].class, "COL,...", "What a count is proportional to; several columns are multiplied.");
    static final Option<String> TRIALS =
            Option.of("trials", String.class, "COL", "The trials that each count is out of. Default: one.");

    static final String ORDER_NEEDS_FREE_JOINS = "segments that overlap in x can only have free joins";

    private ColumnOptions() {}

    /** The columns that the user named for each role. */
    public static Map<Role, List<String>> named(Arguments arguments) {
        Map<Role, List<String>> named = new EnumMap<>(Role.class);
        for (Option<?> option : List.of(BY, KEEP, X, Y, ORDER, WEIGHTS, SE, EXPOSURE, TRIALS, COVARIATES)) {
            named.put(Role.valueOf(option.name().toUpperCase(Locale.ROOT)), arguments.list(option));
        }
        return named;
    }

    /** The columns that come back with each result, by what the user called them. */
    public static List<String> keys(Arguments arguments) {
        return Stream.concat(arguments.list(BY).stream(), arguments.list(KEEP).stream())
                .toList();
    }

    public static List<String> covariates(Arguments arguments) {
        return arguments.list(COVARIATES);
    }

    static void check(Arguments arguments) {
        arguments.require(
                covariates(arguments).size() <= MOST_COVARIATES,
                COVARIATES,
                "takes at most " + MOST_COVARIATES + " columns");
    }
}
