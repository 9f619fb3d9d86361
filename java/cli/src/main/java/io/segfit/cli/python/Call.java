package io.segfit.cli.python;

import io.segfit.Fitter;
import io.segfit.analysis.columns.ColumnCurves;
import io.segfit.analysis.columns.ColumnRoles;
import io.segfit.analysis.columns.InputColumn;
import io.segfit.analysis.option.Arguments;
import io.segfit.cli.command.InMemory;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A command's options, read and checked, and the columns that they choose. Python keeps it for the next call like it. */
public final class Call {
    /** The columns' types come as one text, since an array of them takes longer to cross than a short curve. */
    private static final String BETWEEN_TYPES = "\1";

    final Arguments arguments;
    final int threads;
    private final ColumnRoles chosen;

    /** From keywords, their values as they would be typed after a flag, and the names of the columns on offer. */
    public Call(String command, String[] keywords, String[] values, String[] columns) {
        Map<String, String> given = new HashMap<>();
        for (int k = 0; k < keywords.length; k++) {
            given.put(keywords[k].replace('_', '-'), values[k]);
        }
        arguments = Commands.options(command).parse(given, "--");
        Integer asked = arguments.find(InMemory.THREADS);
        threads = asked != null ? asked : Runtime.getRuntime().availableProcessors();
        chosen = ColumnRoles.choose(arguments, List.of(columns));
    }

    /** Those that it needs, in the order that it takes them. */
    public String[] columns() {
        return chosen.names().toArray(new String[0]);
    }

    /** So many of them come first, and as text. */
    public int keys() {
        return chosen.keys();
    }

    Fitter fitter(Fitter.Builder builder) {
        return arguments
                .apply(builder, InMemory.THREADS, Fitter.Builder::threads)
                .build();
    }

    /** With {@code findsDates}, times that are all at midnight are taken for dates. */
    ColumnCurves curves(int width, String types, ByteBuffer[] buffers, boolean findsDates) {
        List<InputColumn> columns = new ArrayList<>();
        String[] each = types.split(BETWEEN_TYPES, -1);
        for (int c = 0; c < each.length; c++) {
            InputColumn column = Buffers.column(each[c], buffers[c]);
            columns.add(findsDates ? column.asDatesIfWhole() : column);
        }
        return new ColumnCurves(chosen, columns, width);
    }
}
