package io.segfit.cli;

import io.segfit.cli.common.Failure;
import io.segfit.cli.common.Text;
import io.segfit.cli.output.Fields;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Counts the statuses and warnings of a run, for its summary and its exit status. */
final class Tally {
    private static final int MOST_QUOTED = 10;

    private final Map<String, Long> failures = new TreeMap<>();
    private final Map<String, Long> warnings = new TreeMap<>();
    private final List<String> quoted = new ArrayList<>();
    private long curves;
    private long failed;
    private long dropped;

    void add(Fields record) {
        curves++;
        if (record.isFailure()) {
            failures.merge(record.text("status"), 1L, Long::sum);
            if (failed++ < MOST_QUOTED) {
                quoted.add(record.text("id") + ": " + record.text("message"));
            }
        } else if (record.has("dropped")) {
            dropped += (long) record.number("dropped");
        }
        record.list("warnings").forEach(warning -> warnings.merge(warning.toString(), 1L, Long::sum));
    }

    int exitStatus() {
        return failed == 0 ? 0 : Failure.SOME_CURVES;
    }

    /** Says what a reader of the results alone might miss. */
    void report(Console console, String engine) {
        quoted.forEach(console::say);
        if (curves > 1) {
            String kinds = failures.entrySet().stream()
                    .map(e -> e.getValue() + " " + e.getKey())
                    .collect(Collectors.joining(", "));
            console.say(Text.count(curves - failed, "curve") + " fitted"
                    + (failed > 0 ? ", " + failed + " failed (" + kinds + ")" : "") + "; " + engine);
        }
        if (dropped > 0) {
            console.say(Text.count(dropped, "row") + " with a missing value dropped");
        }
        warnings.forEach((warning, count) -> console.say(
                warning + (curves > 1 ? " (" + Text.count(count, "curve") + ")" : "") + ": " + advice(warning)));
    }

    private static String advice(String warning) {
        return switch (warning) {
            case "variance_at_floor" -> "a segment fits to within the rounding of y; see --resolution";
            case "segment_at_minimum" ->
                "a segment is as short as allowed, and may have caught a spike or a lucky run; see --min-points";
            case "not_converged" -> "the iteration was still moving when it was stopped";
            case "time_limit" -> "the search was cut short, so a better fit may exist; see --time-limit";
            case "most_changes" ->
                "the most change points that were tried won, so there may be more; see --max-changes";
            case "autocorrelated_residuals" ->
                "neighbouring residuals are alike, so intervals and tests claim too much; try --intervals block";
            case "patch_at_border" -> "the patch reaches the edge of the picture, and may be cut off";
            default -> "see the manual";
        };
    }
}
