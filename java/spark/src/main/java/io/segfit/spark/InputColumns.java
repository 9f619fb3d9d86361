package io.segfit.spark;

import io.segfit.analysis.ColumnOptions;
import io.segfit.analysis.data.ColumnSet;
import io.segfit.analysis.data.Role;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.option.UsageException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Which column of the input plays which part. The values are x, y, and any further columns. */
final class InputColumns implements Serializable {
    private static final long serialVersionUID = 1;
    private static final String KEY = "key";
    private static final String VALUE = "value";
    private static final String TEXT = "text";

    private final StructType input;
    /** Those that make the id, and then those that are kept. */
    private final StructField[] keys;

    private final int idKeys;
    private final int namedKeys;
    private final StructField[] values;
    private final ColumnSet columns;

    InputColumns(Arguments arguments, StructType input) {
        this.input = input;
        Map<Role, List<String>> named = ColumnOptions.named(arguments);
        List<StructField> found = new ArrayList<>();
        List<Role> roles = new ArrayList<>();
        named.forEach((role, names) -> {
            boolean usual = names.isEmpty() && (role == Role.X || role == Role.Y);
            for (String name : usual ? List.of(Text.lowerCase(role)) : names) {
                if (!role.isKey() && !name.isEmpty()) {
                    found.add(find(Text.lowerCase(role), name));
                    roles.add(role);
                }
            }
        });
        values = found.toArray(StructField[]::new);
        StructField[] ids = findKeys(arguments);
        idKeys = ids.length;
        namedKeys = ColumnOptions.keys(arguments).size();
        keys = Stream.concat(
                        Stream.of(ids),
                        arguments.list(ColumnOptions.KEEP).stream().map(name -> find("keep", name)))
                .toArray(StructField[]::new);
        columns = new ColumnSet(
                roles,
                found.stream().map(StructField::name).toList(),
                PositionType.of(cellType(Math.max(0, roles.indexOf(Role.ORDER))))
                        .axis());
        for (int v = 0; v < values.length; v++) {
            checkType(v);
        }
    }

    /** Whatever characters its name has. */
    static Column column(String name) {
        return functions.col("`" + name.replace("`", "``") + "`");
    }

    boolean hasArrays() {
        return values[1].dataType() instanceof ArrayType;
    }

    ColumnSet columns() {
        return columns;
    }

    /** The value that the segments follow one another in. */
    int cutAlong() {
        return Math.max(0, columns.roles().indexOf(Role.ORDER));
    }

    PositionType positionType() {
        return PositionType.of(cellType(cutAlong()));
    }

    List<StructField> keys() {
        return List.of(keys);
    }

    /** How many of the first keys make the id. */
    int idKeys() {
        return idKeys;
    }

    /** How many of the last keys the user named, so that they come back as text too. */
    int namedKeys() {
        return namedKeys;
    }

    int valueCount() {
        return values.length;
    }

    boolean isText(int value) {
        return cellType(value) instanceof StringType
                || (cellType(value) instanceof BooleanType && columns.roles().get(value) == Role.COVARIATES);
    }

    boolean mayBeFactor(int value) {
        return isText(value) && columns.roles().get(value) == Role.COVARIATES;
    }

    String name(int value) {
        return values[value].name();
    }

    /** The keys, and then the values as doubles or as text. */
    Dataset<Row> select(Dataset<Row> input) {
        return input.select(Stream.concat(
                        IntStream.range(0, keys.length)
                                .mapToObj(k -> column(keys[k].name()).as(KEY + k)),
                        IntStream.range(0, values.length)
                                .mapToObj(v -> numbers(v).as(VALUE + v)))
                .toArray(Column[]::new));
    }

    /** Gathers into the first column the id, the selected keys, and the texts of the named ones. */
    Dataset<Row> withKey(Dataset<Row> selected) {
        Stream<Column> texts =
                IntStream.range(keys.length - namedKeys, keys.length).mapToObj(k -> text(k).as(TEXT + k));
        Column key = functions.struct(Stream.of(Stream.of(id().as("id")), numbered(KEY, keys.length), texts)
                .flatMap(part -> part)
                .toArray(Column[]::new));
        return selected.select(Stream.concat(Stream.of(key.as(KEY)), numbered(VALUE, values.length))
                .toArray(Column[]::new));
    }

    private static Stream<Column> numbered(String prefix, int count) {
        return IntStream.range(0, count).mapToObj(n -> column(prefix + n));
    }

    /** The keys as text, joined by slashes, and such that different keys have different ids. */
    private Column id() {
        Column[] parts = new Column[idKeys];
        Arrays.setAll(parts, k -> idKeys == 1 ? text(k) : functions.regexp_replace(text(k), "[/\\\\]", "\\\\$0"));
        return functions.concat_ws("/", parts);
    }

    private Column text(int k) {
        Column key = column(KEY + k);
        return PositionType.of(keys[k].dataType()) == PositionType.INSTANT
                ? functions.date_format(key, PositionType.INSTANT_FORMAT)
                : functions.coalesce(key.cast(DataTypes.StringType), functions.lit(""));
    }

    /** Text is left as it is, since a cast would turn a bad cell into a missing one or fail the whole job. */
    private Column numbers(int value) {
        Column column = column(name(value));
        PositionType axis = PositionType.of(cellType(value));
        if (isText(value)) {
            return cellType(value) instanceof StringType ? column : cast(column, DataTypes.StringType);
        }
        // Widened as it is, the float 0.1 would hide the step that y was rounded to.
        boolean byItsDigits = value == 1 && cellType(value).equals(DataTypes.FloatType);
        if (axis == PositionType.NUMBER) {
            return cast(byItsDigits ? cast(column, DataTypes.StringType) : column, DataTypes.DoubleType);
        }
        return hasArrays() ? functions.transform(column, axis::toNumber) : axis.toNumber(column);
    }

    private Column cast(Column column, DataType cellType) {
        return column.cast(hasArrays() ? DataTypes.createArrayType(cellType) : cellType);
    }

    private DataType cellType(int value) {
        DataType type = values[value].dataType();
        return type instanceof ArrayType array ? array.elementType() : type;
    }

    private void checkType(int value) {
        DataType type = cellType(value);
        boolean mayBeDates = columns.roles().get(value).mayHoldDates();
        UsageException.require(
                values[value].dataType() instanceof ArrayType == hasArrays(),
                "of the columns " + name(value) + " and " + name(1) + ", both must be arrays or neither");
        UsageException.require(
                type instanceof NumericType
                        || isText(value)
                        || (mayBeDates && PositionType.of(type) != PositionType.NUMBER),
                "the column " + name(value) + " holds " + type.simpleString() + ", not numbers");
    }

    private StructField[] findKeys(Arguments arguments) {
        if (arguments.has(ColumnOptions.BY)) {
            return arguments.list(ColumnOptions.BY).stream()
                    .map(name -> find("by", name))
                    .toArray(StructField[]::new);
        }
        StructField[] usual =
                Stream.of("curve", "id").flatMap(this::matching).limit(1).toArray(StructField[]::new);
        UsageException.require(
                usual.length > 0,
                "by: name the columns that tell the curves apart, or give '' for a single curve" + listing());
        return usual;
    }

    private StructField find(String option, String name) {
        List<StructField> found = matching(name).toList();
        int number = found.isEmpty() && name.matches("\\d{1,9}") ? Integer.parseInt(name) : 0;
        if (number >= 1 && number <= input.size()) {
            return input.fields()[number - 1];
        }
        UsageException.require(
                found.size() == 1,
                option + ": there is " + (found.isEmpty() ? "no" : "more than one") + " column '" + name + "'"
                        + listing());
        return found.get(0);
    }

    private Stream<StructField> matching(String name) {
        return Arrays.stream(input.fields())
                .filter(field -> field.name().strip().equalsIgnoreCase(name));
    }

    private String listing() {
        return "; the columns are " + String.join(", ", input.fieldNames());
    }
}
