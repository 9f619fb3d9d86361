package io.segfit.cli.read.parquet;

import static io.segfit.cli.read.json.JsonTree.at;
import static io.segfit.cli.read.json.JsonTree.items;

import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.Text;
import io.segfit.cli.console.FileException;
import io.segfit.cli.read.json.JsonTree;
import io.segfit.cli.read.source.InputLimits;
import io.segfit.cli.read.source.InputSource;
import io.segfit.cli.read.table.ColumnBlock.Cells;
import io.segfit.cli.read.table.Ticks;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.arrow.flatbuf.Duration;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Type;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;
import org.jspecify.annotations.Nullable;

/** What pandas, Arrow and Spark note in a file's footer because Parquet cannot say it: the index, durations and periods. */
final class WritersNotes {
    private static final List<String> ARROW_UNITS = List.of("s", "ms", "us", "ns");

    private final InputSource source;
    private final List<String> index = new ArrayList<>();
    private final Map<String, Ticks> byName = new HashMap<>();
    private final List<@Nullable Ticks> byLeaf = new ArrayList<>();
    private @Nullable Range range;

    /** An index of evenly spaced whole numbers, for which no column is stored. */
    record Range(String name, long start, long step) {
        Cells cells(long firstRow, int rows) {
            double[] numbers = new double[rows];
            Arrays.setAll(numbers, row -> (double) (start + (firstRow + row) * step));
            return new Cells(Axis.NUMBER, numbers, null, null);
        }
    }

    WritersNotes(InputSource source, FileMetaData footer, long rows) throws IOException {
        this.source = source;
        for (KeyValue note : Objects.requireNonNullElse(footer.getKey_value_metadata(), List.<KeyValue>of())) {
            switch (note.getKey()) {
                case "pandas" -> readPandas(JsonTree.parse(note.getValue()), rows);
                case "ARROW:schema" -> readArrow(Base64.getDecoder().decode(note.getValue()));
                case "org.apache.spark.sql.parquet.row.metadata" -> readSpark(JsonTree.parse(note.getValue()));
                default -> {}
            }
        }
    }

    /** The names of the stored columns that make up the index. */
    List<String> index() {
        return index;
    }

    @Nullable
    Range range() {
        return range;
    }

    /** The times that the whole numbers of a column stand for, if they do. */
    @Nullable
    Ticks ticks(int leaf, String name) {
        return byName.getOrDefault(name, leaf < byLeaf.size() ? byLeaf.get(leaf) : null);
    }

    private void readPandas(Object frame, long rows) {
        for (Object level : items(at(frame, "index_columns"))) {
            if (level instanceof String name) {
                index.add(name);
            } else if (at(level, "start") instanceof Number start
                    && at(level, "stop") instanceof Number stop
                    && at(level, "step") instanceof Number step) {
                Range given = new Range(at(level, "name").toString(), start.longValue(), step.longValue());
                // A part of a frame may carry the range of the whole, and the plain 0, 1, 2 says nothing.
                boolean fits = -Math.floorDiv(given.start - stop.longValue(), given.step) == rows;
                range = fits && !given.equals(new Range("", 0, 1)) ? given : null;
            }
        }
        for (Object column : items(at(frame, "columns"))) {
            String type = at(column, "numpy_type").toString();
            if (type.startsWith("period[")) {
                Ticks periods = Ticks.ofPeriods(type.replaceAll(".*\\[|]", ""));
                if (periods == null) {
                    throw new FileException(
                            source + " has a column of " + Text.quote(type) + "; convert it with to_timestamp()");
                }
                byName.put(at(column, "field_name").toString(), periods);
            }
        }
    }

    private void readSpark(Object struct) {
        for (Object field : items(at(struct, "fields"))) {
            Object type = at(field, "type");
            if ((type instanceof String ? type : at(type, "elementType"))
                    .toString()
                    .matches("interval (day|hour|minute|second).*")) {
                byName.put(at(field, "name").toString(), Ticks.of(Axis.TIME_OF_DAY, "us"));
            }
        }
    }

    /** A message follows its length, and in all but the oldest files that follows a mark. */
    private void readArrow(byte[] bytes) {
        ByteBuffer message = ByteBuffer.wrap(bytes);
        message.position(message.getInt(0) == -1 ? Long.BYTES : Integer.BYTES);
        Schema schema = (Schema) Message.getRootAsMessage(message).header(new Schema());
        for (int f = 0; f < schema.fieldsLength(); f++) {
            addLeaves(schema.fields(f));
        }
    }

    /** They come in the order of Parquet's own. */
    private void addLeaves(Field field) {
        Objects.checkIndex(byLeaf.size(), InputLimits.COLUMNS + 1);
        for (int c = 0; c < field.childrenLength(); c++) {
            addLeaves(field.children(c));
        }
        if (field.childrenLength() == 0) {
            byLeaf.add(
                    field.typeType() == Type.Duration
                            ? Ticks.of(
                                    Axis.TIME_OF_DAY, ARROW_UNITS.get(((Duration) field.type(new Duration())).unit()))
                            : null);
        }
    }
}
