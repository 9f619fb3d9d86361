package io.segfit.spark;

import io.segfit.analysis.CurveResult;
import io.segfit.analysis.FitEvidence;
import io.segfit.analysis.schema.Field;
import io.segfit.analysis.schema.Schema;
import io.segfit.analysis.schema.Type;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The rows of the result: the fields of the analysis, and then the columns that a curve's id is made of. */
final class ResultRows {
    private final Schema<CurveResult<FitEvidence>> schema;
    private final List<StructField> keys;
    private final PositionType position;
    private final DataType positionAs;

    ResultRows(Plan plan, DataType positionAs) {
        this.positionAs = positionAs;
        schema = plan.schema();
        keys = plan.layout().keys();
        position = plan.positionType();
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

    Row row(CurveResult<FitEvidence> result) {
        @Nullable Object[] cells = cells(schema, result, keys.size());
        Row key = ((Points.Key) result.input().provenance()).cells();
        for (int k = 0; k < keys.size(); k++) {
            cells[schema.fields().size() + k] = key.get(k + 1);
        }
        return RowFactory.create(cells);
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
            case POSITION -> positionAs;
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
            return RowFactory.create(cells(struct, value, 0));
        }
        if (type instanceof Type.ListOf list) {
            // Spark takes an array of primitives as it is.
            if (!(value instanceof List) && list.item() != Type.Scalar.POSITION) {
                return value;
            }
            Object[] items = new Object[Type.ListOf.size(value)];
            Arrays.setAll(items, i -> cell(list.item(), Type.ListOf.get(value, i)));
            return items;
        }
        return switch ((Type.Scalar) type) {
            case TEXT -> value.toString();
            case COUNT -> ((Number) value).intValue();
            case FLAG, NUMBER -> value;
            case POSITION -> position.position((Double) value);
        };
    }
}
