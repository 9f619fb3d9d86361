package io.segfit.cli.command;

import io.segfit.analysis.data.Caution;
import io.segfit.analysis.data.ColumnSet;
import io.segfit.analysis.data.Outcome;
import io.segfit.analysis.data.Text;
import io.segfit.cli.console.Console;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Counts the statuses and warnings of a run, for its summary and its exit status. */
final class RunSummary {
    private static final int MOST_QUOTED = 10;

    private final Map<String, Long> failures = new TreeMap<>();
    private final Map<Caution, Long> warnings = new TreeMap<>(
            Comparator.comparingInt(Caution::concern).reversed().thenComparing(Comparator.naturalOrder()));
    private final List<String> quoted = new ArrayList<>();
    private long curves;
    private long failed;
    private long dropped;
    private ColumnSet columns = ColumnSet.PLAIN;

    void add(Outcome result) {
        curves++;
        if (result.isOk()) {
            dropped += result.dropped();
            columns = result.columns();
        } else {
            failures.merge(result.status(), 1L, Long::sum);
            if (failed++ < MOST_QUOTED) {
                quoted.add(result.id() + ": " + result.message());
            }
        }
        for (Caution warning : result.warnings()) {
            warnings.merge(warning, 1L, Long::sum);
        }
    }

    /** Says what a reader of the results alone might miss, and returns the exit status. */
    int report(Console console, String engine, Function<Caution, String> advice) {
        quoted.forEach(console::say);
        if (curves > 1) {
            String kinds = failures.entrySet().stream()
                    .map(e -> e.getValue() + " " + e.getKey())
                    .collect(Collectors.joining(", "));
            console.say(Text.count(curves - failed, "curve") + " fitted"
                    + (failed > 0 ? ", " + failed + " failed (" + kinds + ")" : "") + "; " + engine);
        }
        if (dropped > 0) {
            console.say(columns.describeDropped(dropped));
        }
        warnings.forEach((warning, count) -> console.say(
                warning + (curves > 1 ? " (" + Text.count(count, "curve") + ")" : "") + ": " + advice.apply(warning)));
        return failed == 0 ? Command.SUCCESS : Command.SOME_CURVES_FAILED;
    }
}
