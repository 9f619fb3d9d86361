package io.segfit.analysis.schema;

import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.Outcome;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The fields of a record, each with its type and the way to get it. JSON and Spark's rows hold all of them. CSV holds
 * those that are given a column, and tables add the columns of the sections that are {@link #shown}.
 */
public final class Schema<T> implements Type {
    /** CSV has the columns of these in this order, so that a new column never moves a released one of its section. */
    public enum Section {
        MAIN,
        MEASURES,
        FURTHER,
        INTERVALS,
        STANDARD_ERRORS,
        NOTES,
        /** What released options have gained since, and so must follow all that they had. */
        LATER,
        /** Measures that came later still. Tables show them with the others. */
        LATEST_MEASURES,
        /** Verdicts and keys. */
        BATCH
    }

    /** A column of CSV, for a writer that follows the path itself. */
    public record Flat(Section section, String heading, FieldPath path) {}

    private final List<Field> fields = new ArrayList<>();
    private final List<Flat> flat = new ArrayList<>();

    /** Starts the schema of a result with its id and status. */
    public static <R extends Outcome> Schema<R> ofResult() {
        return new Schema<R>()
                .addAlways("id", Scalar.TEXT, Outcome::id)
                .addAlways("status", Scalar.TEXT, Outcome::status)
                .columns(Section.MAIN, "id", "status");
    }

    public static Axis axisOf(Object record) {
        return record instanceof Outcome result ? result.axis() : Axis.NUMBER;
    }

    public Schema<T> add(String name, Type type, Function<? super T, @Nullable Object> getter) {
        return add(name, type, false, getter);
    }

    /** Adds a field with a column of the same name. */
    public Schema<T> add(Section section, String name, Type type, Function<? super T, @Nullable Object> getter) {
        return add(name, type, getter).columns(section, name);
    }

    /** Adds a field that a failed result has too. */
    public Schema<T> addAlways(String name, Type type, Function<? super T, @Nullable Object> getter) {
        return add(name, type, true, getter);
    }

    /** Ends the schema of a result. */
    public Schema<T> addMessage() {
        return addAlways("message", Scalar.TEXT, record -> ((Outcome) record).message())
                .columns(Section.NOTES, "message");
    }

    /** Gives a column to what lies at a {@link FieldPath}. */
    public Schema<T> column(Section section, String heading, Object... path) {
        int at = flat.size();
        while (at > 0 && flat.get(at - 1).section().compareTo(section) > 0) {
            at--;
        }
        flat.add(at, new Flat(section, heading, FieldPath.of(this, path)));
        return this;
    }

    public Schema<T> columns(Section section, String... names) {
        for (String name : names) {
            column(section, name, name);
        }
        return this;
    }

    public List<Field> fields() {
        return fields;
    }

    public List<Flat> flat() {
        return flat;
    }

    /** What lies at a path, under a heading of the caller's. */
    public Column<T> select(String heading, Object... path) {
        return new Column<>(heading, FieldPath.of(this, path)::cell);
    }

    public List<Column<T>> csvColumns() {
        return columnsIn(EnumSet.allOf(Section.class));
    }

    /** The columns that options and methods have added, for a table to show beside its own. */
    public List<Column<T>> shown() {
        return columnsIn(EnumSet.of(Section.MEASURES, Section.FURTHER, Section.LATEST_MEASURES));
    }

    Field field(String name) {
        for (Field field : fields) {
            if (field.name().equals(name)) {
                return field;
            }
        }
        throw new IllegalStateException("the schema has no field " + name);
    }

    private List<Column<T>> columnsIn(Set<Section> sections) {
        List<Column<T>> columns = new ArrayList<>();
        for (Flat column : flat) {
            if (sections.contains(column.section())) {
                columns.add(new Column<>(column.heading(), column.path()::cell));
            }
        }
        return columns;
    }

    @SuppressWarnings("unchecked") // A field is only ever given the records of its own schema.
    private Schema<T> add(String name, Type type, boolean always, Function<? super T, @Nullable Object> getter) {
        fields.add(new Field(name, type, always, (Function<Object, @Nullable Object>) getter));
        return this;
    }
}
