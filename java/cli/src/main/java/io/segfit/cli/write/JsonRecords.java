package io.segfit.cli.write;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.Outcome;
import io.segfit.analysis.schema.Field;
import io.segfit.analysis.schema.Schema;
import io.segfit.analysis.schema.Type;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;

/** One JSON object on each line. */
final class JsonRecords<T> implements RecordWriter<T> {
    private final Schema<T> schema;
    private final OutputStream destination;
    private final JsonGenerator json;

    JsonRecords(OutputStream destination, Schema<T> schema) {
        this.destination = destination;
        this.schema = schema;
        JsonFactory factory = new JsonFactoryBuilder()
                .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
                .rootValueSeparator((String) null)
                .build();
        try {
            json = factory.createGenerator(destination);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void write(T record) {
        try {
            write(schema, record, Axis.NUMBER);
            json.writeRaw('\n');
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public Runnable prepare(List<T> records) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(1024 * records.size());
        JsonRecords<T> apart = new JsonRecords<>(bytes, schema);
        records.forEach(apart::write);
        apart.flush();
        return () -> {
            flush();
            try {
                bytes.writeTo(destination);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        };
    }

    @Override
    public void flush() {
        try {
            json.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void write(Type type, Object value, Axis axis) throws IOException {
        if (type instanceof Schema<?> struct) {
            json.writeStartObject();
            for (Field field : struct.fields()) {
                Object held = field.of(value);
                if (held != null) {
                    json.writeFieldName(field.name());
                    write(field.type(), held, value instanceof Outcome result ? result.axis() : axis);
                }
            }
            json.writeEndObject();
        } else if (type instanceof Type.ListOf list) {
            json.writeStartArray();
            for (int i = 0; i < Type.ListOf.size(value); i++) {
                write(list.item(), Type.ListOf.get(value, i), axis);
            }
            json.writeEndArray();
        } else {
            switch ((Type.Scalar) type) {
                case TEXT -> json.writeString(value.toString());
                case FLAG -> json.writeBoolean((Boolean) value);
                case COUNT -> json.writeNumber(((Number) value).longValue());
                case NUMBER -> writeNumber((Double) value, Axis.NUMBER);
                case POSITION -> writeNumber((Double) value, axis);
            }
        }
    }

    private void writeNumber(double number, Axis axis) throws IOException {
        if (axis != Axis.NUMBER) {
            json.writeString(axis.position(number).toString());
        } else if (Double.isFinite(number)) {
            json.writeNumber(number);
        } else {
            json.writeNull();
        }
    }
}
