package io.segfit.analysis.terms;

import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.InputCurve;
import io.segfit.analysis.data.Problem;
import io.segfit.analysis.data.Role;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.option.Option;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gives curves the covariates that segfit makes itself, which can differ from curve to curve: a season's, and factors'. */
public final class Terms {
    public static final Option<String> SEASON = Option.of(
            "season",
            String.class,
            "PERIOD",
            "A pattern that repeats along x, with a period such as 12, or on dates year, week or day.");
    public static final Option<Integer> HARMONICS = Option.of(
                    "harmonics", Integer.class, "N", "The pairs of a sine and a cosine that make up the season.")
            .orElse("2")
            .needs(SEASON.given());

    private static final int MOST_HARMONICS = 16;

    private final Arguments arguments;
    private final @Nullable Span period;

    /** Refuses what is wrong for any kind of x. */
    public Terms(Arguments arguments) {
        this.arguments = arguments;
        period = arguments.has(SEASON) ? arguments.blame(SEASON, () -> Span.parse(arguments.get(SEASON))) : null;
        arguments.require(
                period == null || (arguments.get(HARMONICS) >= 1 && arguments.get(HARMONICS) <= MOST_HARMONICS),
                HARMONICS,
                "must be from 1 to " + MOST_HARMONICS);
    }

    /** The inputs with their terms and in their order, in runs that have the same covariates and so can be one batch. */
    public List<List<InputCurve>> inRuns(List<InputCurve> inputs) {
        if (period == null && inputs.stream().noneMatch(input -> input.has(Role.COVARIATES))) {
            return List.of(inputs);
        }
        List<List<InputCurve>> runs = new ArrayList<>();
        List<String> current = null;
        for (InputCurve given : inputs) {
            InputCurve input = given;
            List<String> names = current;
            try {
                if (given.problem() == null) {
                    input = period == null ? given : arguments.blame(SEASON, () -> withSeason(given, period));
                    names = input.curve().covariateNames();
                }
            } catch (IllegalArgumentException e) {
                input = InputCurve.failed(
                        given.id(), new Problem("bad_term", String.valueOf(e.getMessage())), given.provenance());
            }
            if (runs.isEmpty() || (names != null && !names.equals(current))) {
                runs.add(new ArrayList<>());
            }
            runs.get(runs.size() - 1).add(input);
            current = names;
        }
        return runs;
    }

    private InputCurve withSeason(InputCurve input, Span span) {
        Axis axis = input.axis();
        double length = span.along(axis);
        // On monthly dates, 12 would be twelve days, and its waves would be fitted to nothing but the months' lengths.
        if (axis != Axis.NUMBER && length <= leastStep(input.column(Role.X))) {
            throw new IllegalArgumentException("no two points are closer than the period, "
                    + Text.quote(span.name(axis)) + ", so the season cannot be seen; name a longer one, such as year");
        }
        return input.with(input.columns().withSeason(length, arguments.get(HARMONICS)));
    }

    private static double leastStep(double[] x) {
        double[] sorted = x.clone();
        Arrays.sort(sorted);
        return IntStream.range(1, x.length)
                .mapToDouble(i -> sorted[i] - sorted[i - 1])
                .filter(step -> step > 0)
                .min()
                .orElse(0);
    }
}
