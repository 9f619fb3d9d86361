package io.segfit.cli.read.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.Moment;
import io.segfit.cli.console.FileException;
import io.segfit.cli.read.source.InputLimits;
import io.segfit.cli.read.source.InputSource;
import io.segfit.cli.read.table.Cell;
import io.segfit.cli.read.table.CellBlock;
import io.segfit.cli.read.table.CellBlock.Line;
import io.segfit.cli.read.table.CellBlock.Value;
import io.segfit.cli.read.table.ColumnarReader;
import io.segfit.cli.read.table.OnePassReader;
import io.segfit.cli.read.table.ReadOptions;
import io.segfit.cli.read.table.RowBlock;
import io.segfit.cli.read.table.Rows;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** JSON that is not set out in lines. An array is read a record at a time, and the keys of the first block are the columns. */
public final class JsonDocument extends OnePassReader {
    private final InputSource source;
    private final JsonParser json;
    private final JsonForms forms;
    private final Map<String, Integer> columns = new LinkedHashMap<>();
    private Iterator<?> records = Collections.emptyIterator();
    private boolean started;

    private record Block(CellBlock cells, List<String> names) implements RowBlock {
        @Override
        public Rows rows(int from, byte delimiter) {
            return cells.rows(from, delimiter);
        }

        @Override
        public double share() {
            return Double.NaN;
        }

        @Override
        public boolean isLast() {
            return cells.isLast();
        }

        @Override
        public boolean hasLines() {
            return false;
        }
    }

    public JsonDocument(InputStream text, InputSource source, ReadOptions options, Consumer<String> notes)
            throws IOException {
        this.source = source;
        json = JsonTree.JSON.createParser(text);
        forms = new JsonForms(source, options, notes);
    }

    @Override
    protected RowBlock readFirst() throws IOException {
        return read();
    }

    @Override
    protected @Nullable RowBlock readNext() throws IOException {
        return hasRecord() ? read() : null;
    }

    @Override
    public void close() throws IOException {
        json.close();
    }

    private RowBlock read() throws IOException {
        List<Line> lines = new ArrayList<>();
        for (int values = 0; values < ColumnarReader.VALUES_IN_A_BLOCK && hasRecord(); ) {
            List<Value> cells = new ArrayList<>(columns.size());
            Object record = records.next();
            values += 1 + add(record instanceof List<?> row ? JsonForms.unnamed(row) : record, "", cells);
            lines.add(new Line(lines.size() + 1, cells));
        }
        started = true;
        List<String> names = columns.keySet().stream().map(JsonForms::name).toList();
        return new Block(new CellBlock(lines, names.size(), 0, !hasRecord()), names);
    }

    private boolean hasRecord() throws IOException {
        try {
            while (!records.hasNext() && json.nextToken() != null) {
                // The brackets of the outermost array only hold the records together.
                boolean inArray = json.currentToken().isStructStart()
                        ? !json.getParsingContext().getParent().inRoot()
                        : !json.getParsingContext().inRoot();
                if (inArray) {
                    records = forms.ofElement(JsonTree.read(json));
                } else if (json.isExpectedStartObjectToken()) {
                    records = forms.ofObject(JsonTree.read(json));
                } else if (json.isExpectedStartArrayToken()
                        && json.getParsingContext().getParent().getEntryCount() > 1) {
                    throw new FileException(
                            source + " holds several JSON arrays; put them in one, and add --rows if each is a curve");
                }
            }
            return records.hasNext();
        } catch (JsonProcessingException e) {
            throw new FileException(
                    source.at(json.currentLocation().getLineNr()) + "the JSON is cut short or damaged near character "
                            + json.currentLocation().getColumnNr());
        }
    }

    /** Puts a value under its name, or the members of an object under names such as a.b. Returns the number of values. */
    private int add(Object node, String name, List<Value> cells) {
        if (node instanceof Map<?, ?> object) {
            int values = 0;
            for (var member : object.entrySet()) {
                values += add(
                        member.getValue(),
                        name.isEmpty() ? member.getKey().toString() : name + "." + member.getKey(),
                        cells);
            }
            return values;
        }
        if (!started && columns.size() <= InputLimits.COLUMNS) {
            columns.putIfAbsent(name, columns.size());
        }
        Integer column = columns.get(name);
        if (column != null) {
            while (cells.size() <= column) {
                cells.add(Value.EMPTY);
            }
            cells.set(column, value(node));
        }
        return 1 + JsonTree.items(node).size();
    }

    private static Value value(Object node) {
        if (node instanceof List<?> items) {
            JsonList list = new JsonList();
            for (Object item : items) {
                if (item instanceof Number number) {
                    list.add(number.doubleValue());
                } else {
                    list.add(item instanceof String text ? text : Cell.LIST);
                }
            }
            return new Value(Cell.LIST, null, list.series());
        }
        return node instanceof Number number
                ? new Value(
                        number instanceof Double ? null : number.toString(),
                        new Moment(Axis.NUMBER, number.doubleValue()))
                : new Value(Cell.strip(node.toString()), null);
    }
}
