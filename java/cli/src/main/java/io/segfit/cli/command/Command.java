package io.segfit.cli.command;

import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.option.OptionTable;
import io.segfit.cli.console.Console;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A subcommand of {@code segfit}. */
public interface Command {
    int SUCCESS = 0;
    int FILE_ERROR = 1;
    int WRONG_USAGE = 2;
    int SOME_CURVES_FAILED = 3;

    /**
     * What its help says, and what it accepts.
     *
     * @param files the help for its files; null if it takes none
     */
    record Syntax(String description, @Nullable String files, OptionTable options, List<String> examples) {}

    Syntax syntax();

    /** Returns the exit status. */
    int run(Console console, Arguments arguments, List<String> files);
}
