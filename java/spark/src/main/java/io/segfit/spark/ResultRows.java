package io.segfit.spark;

import io.segfit.analysis.CurveResult;
import io.segfit.analysis.data.Moment;
import io.segfit.analysis.schema.Field;
import io.segfit.analysis.schema.FieldPath;
import io.segfit.analysis.schema.Schema;
import io.segfit.analysis.schema.Type;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeArrayData;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** The rows of a table. A record has its curve's keys after its fields, with the types that they came with. */
final class ResultRows {
    private final Schema<?> schema;
    private final List<StructField> keys;
    private final PositionType position;

    static ResultRows ofRecords(Plan plan, AnalysisKind.Work work) {
        boolean typedKeys = plan.command().isForEachCurve() && !plan.flat();
        return new ResultRows(
                plan,
                work,
                plan.flat() ? flatten(work.schema()) : work.schema(),
                typedKeys ? plan.layout().keys() : List.of());
    }

    /** Of a table that has no lists. */
    static ResultRows of(Plan plan, AnalysisKind.Work work, Schema<?> schema) {
        return new ResultRows(plan, work, flatten(schema), List.of());
    }

    private ResultRows(Plan plan, AnalysisKind.Work work, Schema<?> schema, List<StructField> keys) {
        this.schema = schema;
        this.keys = keys;
        PositionType given = plan.layout().positionType();
        position = given == PositionType.DATE && work.betweenPoints() ? PositionType.TIME_OF_DATE : given;
    }

    ResultRows(Schema<?> schema, List<StructField> keys, PositionType position) {
        this.schema = schema;
        this.keys = keys;
        this.position = position;
    }

    StructType type() {
        StructType type = (StructType) typeOf(schema);
        for (StructField key : keys) {
            String name = key.name();
            while (Arrays.stream(type.fieldNames()).anyMatch(name::equalsIgnoreCase)) {
                name = "by_" + name;
            }
            type = type.add(name, key.dataType());
        }
        return type;
    }

    InternalRow row(Object result) {
        return row(result, k -> ((Points.Keys) ((CurveResult) result).input().provenance()).cells()[k]);
    }

    /** The key holds the id, and then its columns. */
    InternalRow row(Object result, InternalRow key) {
        return row(result, k -> key.get(k + 1, keys.get(k).dataType()));
    }

    private InternalRow row(Object result, IntFunction<@Nullable Object> key) {
        @Nullable Object[] cells = cells(schema, result, keys.size());
        for (int k = 0; k < keys.size(); k++) {
            cells[schema.fields().size() + k] = key.apply(k);
        }
        return new GenericInternalRow(cells);
    }

    /** A field for each column of CSV. A list is one text there. */
    private static <T> Schema<T> flatten(Schema<T> nested) {
        Schema<T> flat = new Schema<>();
        var columns = nested.csvColumns();
        for (int c = 0; c < columns.size(); c++) {
            FieldPath path = nested.flat().get(c).path();
            Type type = path.steps().contains(FieldPath.EACH) ? Type.Scalar.TEXT : path.type();
            flat.addAlways(columns.get(c).heading(), type, columns.get(c).cell());
        }
        return flat;
    }

    private DataType typeOf(Type type) {
        if (type instanceof Schema<?> struct) {
            return DataTypes.createStructType(struct.fields().stream()
                    .map(field -> DataTypes.createStructField(field.name(), typeOf(field.type()), true))
                    .toList());
        }
        if (type instanceof Type.ListOf list) {
            return DataTypes.createArrayType(typeOf(list.item()));
        }
        return switch ((Type.Scalar) type) {
            case TEXT -> DataTypes.StringType;
            case FLAG -> DataTypes.BooleanType;
            case COUNT -> DataTypes.IntegerType;
            case NUMBER -> DataTypes.DoubleType;
            case POSITION -> position.type();
        };
    }

    private @Nullable Object[] cells(Schema<?> struct, Object record, int spare) {
        @Nullable Object[] cells = new Object[struct.fields().size() + spare];
        for (int f = 0; f < struct.fields().size(); f++) {
            Field field = struct.fields().get(f);
            Object value = field.of(record);
            cells[f] = value == null ? null : cell(field.type(), value);
        }
        return cells;
    }

    private Object cell(Type type, Object value) {
        if (type instanceof Schema<?> struct) {
            return new GenericInternalRow(cells(struct, value, 0));
        }
        if (type instanceof Type.ListOf list) {
            if (value instanceof double[] numbers && list.item() == Type.Scalar.NUMBER) {
                return UnsafeArrayData.fromPrimitiveArray(numbers);
            }
            Object[] items = new Object[Type.ListOf.size(value)];
            Arrays.setAll(items, i -> cell(list.item(), Type.ListOf.get(value, i)));
            return new GenericArrayData(items);
        }
        return switch ((Type.Scalar) type) {
            case TEXT -> UTF8String.fromString(value.toString());
            case COUNT -> ((Number) value).intValue();
            case FLAG, NUMBER -> value;
            case POSITION -> position.position(value instanceof Moment moment ? moment.value() : (Double) value);
        };
    }
}
