package io.segfit.cli.output;

import io.segfit.cli.common.Text;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A full description of a single curve, or a line for each of several. */
final class TableWriter implements RecordWriter {
    private static final int SAMPLE = 2000;

    private final Destination destination;
    private final View view;
    private final List<Fields> held = new ArrayList<>();
    private @Nullable Table table;

    TableWriter(Destination destination, View view) {
        this.destination = destination;
        this.view = view;
    }

    @Override
    public void write(Fields record) {
        if (table != null) {
            destination.writeLine(table.row(record));
            return;
        }
        held.add(record);
        if (held.size() == SAMPLE) {
            start(false);
        }
    }

    @Override
    public void flush() {
        if (held.size() == 1 && !held.get(0).isFailure()) {
            view.details(held.remove(0)).forEach(line -> destination.writeLine(Text.printable(line)));
        } else if (!held.isEmpty()) {
            start(true);
        }
    }

    private void start(boolean complete) {
        table = new Table(view.tableColumns(), held, complete);
        if (!complete || !held.stream().allMatch(Fields::isFailure)) {
            destination.writeLine(table.heading());
        }
        held.forEach(this::write);
        held.clear();
    }
}
