package io.segfit.cli.read.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.Moment;
import io.segfit.cli.console.FileException;
import io.segfit.cli.read.source.InputLimits;
import io.segfit.cli.read.source.InputSource;
import io.segfit.cli.read.table.Cell;
import io.segfit.cli.read.table.CellBlock;
import io.segfit.cli.read.table.CellBlock.Line;
import io.segfit.cli.read.table.CellBlock.Value;
import io.segfit.cli.read.table.RowBlock;
import io.segfit.cli.read.table.Rows;
import io.segfit.cli.read.table.TableReader;
import io.segfit.cli.read.text.TextBlocks;
import io.segfit.cli.read.text.TextBlocks.TextBlock;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A JSON object on each line. The keys of the first block are the columns, and a nested one is named like a.b. */
public final class JsonLines implements TableReader {
    private static final Value BROKEN = new Value("(not a whole JSON object)", null);

    private final TextBlocks text;
    private final InputSource source;
    private Map<String, Integer> columns = Map.of();

    public JsonLines(TextBlocks text, InputSource source) {
        this.text = text;
        this.source = source;
    }

    /** Parsed once, by whichever thread first asks for its rows. */
    private static final class JsonBlock implements RowBlock {
        private final TextBlock text;
        private final Map<String, Integer> columns;
        private final boolean addsColumns;
        private @Nullable CellBlock parsed;

        JsonBlock(TextBlock text, Map<String, Integer> columns, boolean addsColumns) {
            this.text = text;
            this.columns = columns;
            this.addsColumns = addsColumns;
        }

        @Override
        public Rows rows(int from, byte delimiter) {
            return parsed().rows(from, delimiter);
        }

        @Override
        public double share() {
            return text.share();
        }

        @Override
        public boolean isLast() {
            return text.isLast();
        }

        @Override
        public List<String> names() {
            return List.copyOf(columns.keySet());
        }

        CellBlock parsed() {
            if (parsed == null) {
                List<Line> lines = new ArrayList<>();
                byte[] bytes = text.bytes();
                for (int start = text.start(), end; start < text.end(); start = end + 1) {
                    for (end = start; end < text.end() && bytes[end] != '\n'; ) {
                        end++;
                    }
                    lines.add(new Line(lines.size() + 1, parse(start, end)));
                }
                parsed = new CellBlock(lines, columns.size(), 0, text.isLast());
            }
            return parsed;
        }

        /** A line that breaks off keeps what it had, so that it fails its own curve. */
        private List<Value> parse(int start, int end) {
            List<Value> cells = new ArrayList<>(columns.size());
            try (JsonParser json = JsonTree.JSON.createParser(text.bytes(), start, end - start)) {
                JsonToken first = json.nextToken();
                if (first == JsonToken.START_OBJECT) {
                    readObject(json, "", cells);
                }
                if (first == null || (first == JsonToken.START_OBJECT && json.nextToken() == null)) {
                    return cells;
                }
            } catch (IOException e) {
                // Marked below.
            }
            cells.addAll(Collections.nCopies(Math.max(0, Math.max(1, columns.size()) - cells.size()), Value.EMPTY));
            cells.replaceAll(cell ->
                    cell.text() != null && cell.stored() == null && cell.list() == null && !cell.equals(Value.EMPTY)
                            ? cell
                            : BROKEN);
            cells.add(BROKEN);
            return cells;
        }

        private void readObject(JsonParser json, String prefix, List<Value> cells) throws IOException {
            for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
                String name = prefix.concat(key);
                if (json.nextToken() == JsonToken.START_OBJECT) {
                    readObject(json, name + ".", cells);
                    continue;
                }
                if (addsColumns && columns.size() <= InputLimits.COLUMNS) {
                    columns.putIfAbsent(name, columns.size());
                }
                Integer column = columns.get(name);
                if (column == null) {
                    json.skipChildren();
                    continue;
                }
                while (cells.size() <= column) {
                    cells.add(Value.EMPTY);
                }
                cells.set(column, value(json));
            }
        }
    }

    @Override
    public RowBlock peek() throws IOException {
        columns = new LinkedHashMap<>();
        JsonBlock first = new JsonBlock(text.peek(), columns, true);
        if (first.parsed().lines().stream()
                .allMatch(line -> line.cells().isEmpty() || line.cells().contains(BROKEN))) {
            throw new FileException(source + " looks like JSON, but does not have one whole object on each line");
        }
        return first;
    }

    @Override
    public boolean extendFirst() throws IOException {
        return text.extendFirst();
    }

    @Override
    public @Nullable RowBlock next(byte delimiter) throws IOException {
        TextBlock lines = text.next(Rows.NONE);
        return lines == null ? null : new JsonBlock(lines, columns, false);
    }

    @Override
    public void close() throws IOException {
        text.close();
    }

    private static Value value(JsonParser json) throws IOException {
        return switch (json.currentToken()) {
            case VALUE_NULL -> Value.EMPTY;
            case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT ->
                new Value(json.getText(), new Moment(Axis.NUMBER, json.getDoubleValue()));
            case START_ARRAY -> new Value(Cell.LIST, null, list(json));
            default -> new Value(Cell.strip(json.getText()), null);
        };
    }

    private static Rows.@Nullable Series list(JsonParser json) throws IOException {
        JsonList list = new JsonList();
        for (JsonToken item = json.nextToken(); item != JsonToken.END_ARRAY; item = json.nextToken()) {
            if (item.isNumeric()) {
                list.add(json.getDoubleValue());
            } else {
                list.add(item == JsonToken.VALUE_NULL ? "" : json.getText());
                json.skipChildren();
            }
        }
        return list.series();
    }
}
