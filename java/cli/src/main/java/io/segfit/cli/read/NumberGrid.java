package io.segfit.cli.read;

import io.segfit.analysis.data.Text;
import io.segfit.cli.console.FileException;
import io.segfit.cli.read.Blocks.Block;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * A table in which every cell is a number, such as a sensor mat's pressures. Missing cells are NaN.
 *
 * @param values row after row
 */
public record NumberGrid(float[] values, int columns) {
    private static final ReadOptions DETECT = new ReadOptions(Map.of(), false, false, null, null, null, null, null);

    /** Titles, a header and row labels are passed over. */
    public static NumberGrid read(InputSource source, long mostCells, Consumer<String> notes) throws IOException {
        try (Blocks blocks = Blocks.open(source, DETECT, notes)) {
            Preview preview = Preview.best(blocks.peek());
            Header header = Header.find(preview, DETECT, source);
            List<Preview.Row> rows = preview.rows().stream()
                    .filter(row -> row.offset() >= header.dataOffset())
                    .toList();
            boolean numbered = rows.size() > 1 && countsColumns(rows.get(0).cells());
            int skipped = header.rowNames()
                            || !preview.holdsValues(0)
                            || (numbered && rows.get(0).cells().get(0).isEmpty())
                    ? 1
                    : 0;
            Preview.Row first = rows.get(numbered ? 1 : 0);
            Numbers numbers = Numbers.detect(
                    rows.stream().flatMap(row -> row.cells().stream()).toList(), preview.delimiter(), source);
            blocks.skipTo(first.offset());
            float[] values = new float[0];
            int size = 0;
            long lines = first.linesBefore();
            for (Block block = blocks.next(preview.delimiter());
                    block != null;
                    block = blocks.next(preview.delimiter())) {
                Rows row = block.rows(0, preview.delimiter());
                while (row.next()) {
                    if ((row.filled() == 0 && row.count() < preview.width()) || row.startsWithHash()) {
                        continue;
                    }
                    String where = source.at(lines + row.linesBeforeRow() + 1);
                    if (row.count() != preview.width()) {
                        throw new FileException(where + "the row has " + Text.count(row.count(), "cell")
                                + ", and the others " + preview.width());
                    }
                    if (size + preview.width() > mostCells) {
                        throw new FileException(where + "the grid has more than " + Text.count(mostCells, "cell"));
                    }
                    values =
                            size + row.count() > values.length ? Arrays.copyOf(values, 2 * size + row.count()) : values;
                    for (int cell = skipped; cell < row.count(); cell++) {
                        values[size] = (float) numbers.read(row, cell);
                        if (Float.isInfinite(values[size++])) {
                            throw new FileException(
                                    where + Text.quote(row.text(cell)) + " " + numbers.complaint(row.text(cell)));
                        }
                    }
                }
                lines += row.lines();
            }
            return new NumberGrid(Arrays.copyOf(values, size), preview.width() - skipped);
        }
    }

    /** Whether a row is 0, 1, 2, ... or 1, 2, 3, ..., as pandas heads its columns, perhaps after an empty cell. */
    private static boolean countsColumns(List<String> cells) {
        List<String> labels = cells.subList(cells.get(0).isEmpty() ? 1 : 0, cells.size());
        return labels.size() > 2
                && IntStream.of(0, 1)
                        .anyMatch(from -> IntStream.range(0, labels.size())
                                .allMatch(c -> labels.get(c).equals(String.valueOf(from + c))));
    }
}
