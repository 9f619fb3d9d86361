package io.segfit.cli.read.json;

import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.MissingValues;
import io.segfit.analysis.data.Moment;
import io.segfit.cli.read.table.Cell;
import io.segfit.cli.read.table.Rows;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Gathers the items of a list, which are numbers or dates of one kind. */
final class JsonList {
    private final DoubleStream.Builder values = DoubleStream.builder();
    private @Nullable Axis axis;
    private boolean anyWords;

    void add(double number) {
        axis = axis != null ? axis : Axis.NUMBER;
        values.add(axis == Axis.NUMBER ? number : Cell.BAD);
    }

    void add(String text) {
        boolean missing = MissingValues.includes(text);
        Moment moment = missing ? null : Cell.ofItem(text);
        if (moment == null) {
            anyWords |= !missing;
            values.add(missing ? Cell.MISSING : Cell.BAD);
        } else {
            axis = axis != null ? axis : moment.axis();
            values.add(moment.on(axis));
        }
    }

    /** Null for a list of words or objects, such as one of tags. */
    Rows.@Nullable Series series() {
        return axis == null && anyWords
                ? null
                : new Rows.Series(
                        axis != null ? axis : Axis.NUMBER, values.build().toArray());
    }
}
