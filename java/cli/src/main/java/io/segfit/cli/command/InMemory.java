package io.segfit.cli.command;

import io.segfit.analysis.ColumnOptions;
import io.segfit.analysis.batch.BatchOptions;
import io.segfit.analysis.option.Option;
import io.segfit.analysis.option.OptionTable;
import java.nio.file.Path;
import java.util.List;

/** What is left of the commands' options for a caller who has the data in memory, and wants the results there. */
public final class InMemory {
    public static final Option<Integer> THREADS = Workers.THREADS;

    private InMemory() {}

    /** All but those about files and their formats. */
    public static OptionTable options(Command command) {
        List<Option<?>> ofFiles = new OptionTable(InputOptions.TABLE, OutputOptions.RECORDS)
                .with(InputOptions.STREAM)
                .options();
        OptionTable table = new OptionTable();
        for (Option<?> option : command.syntax().options().options()) {
            if (ColumnOptions.BASIC.options().contains(option)
                    || !(option.takes(Path.class) || ofFiles.contains(option))) {
                // A summary is there for the asking, so its groups need no other option.
                table.with(option.name().equals(BatchOptions.SUMMARY_BY.name()) ? BatchOptions.SUMMARY_BY : option);
            }
        }
        return table;
    }
}
