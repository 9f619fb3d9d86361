package io.segfit.analysis.batch;

import io.segfit.analysis.ColumnOptions;
import io.segfit.analysis.option.Condition;
import io.segfit.analysis.option.Option;
import io.segfit.analysis.option.OptionTable;

/** What can be asked of a batch. Where its tables go is for each adapter to say. */
public final class BatchOptions {
    public static final Option<String[]> LIMIT = Option.of(
            "limit",
            String[].class,
            "FIELD=LOW..HIGH",
            "Fail a curve whose field is outside this range, and exit with 4. Either end may be left out.");
    public static final Option<String[]> SUMMARY_BY =
            Option.of("summary-by", String[].class, "COL,...", "Sum up each group with the same values of these keys.");

    public static final String SEGMENTS_HELP = "Write a row for each segment, with its span, slope, level and noise.";
    public static final String SUMMARY_HELP = "Write counts, the spread of each measure, and the most unusual curves.";

    private BatchOptions() {}

    /** For curves that come from a table. The summary is asked for by the adapter's own option. */
    public static OptionTable ofKeys(Condition summary) {
        return new OptionTable().with(ColumnOptions.KEEP, SUMMARY_BY.needs(summary));
    }
}
