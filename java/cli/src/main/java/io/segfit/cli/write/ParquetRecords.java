package io.segfit.cli.write;

import io.airlift.compress.snappy.SnappyCompressor;
import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.Outcome;
import io.segfit.analysis.schema.Field;
import io.segfit.analysis.schema.Schema;
import io.segfit.analysis.schema.Type;
import io.segfit.cli.console.FileException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.ListType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.MicroSeconds;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.StringType;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.TimestampType;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/** A Parquet file with the fields of JSON, lists and all. Each column of a row group is one page, packed with Snappy. */
final class ParquetRecords<T> implements RecordWriter<T> {
    private static final byte[] MAGIC = {'P', 'A', 'R', '1'};
    private static final int ROW_GROUP_BYTES = 16 << 20;

    private final Destination destination;
    private final List<SchemaElement> elements = new ArrayList<>();
    private final List<Leaf> leaves = new ArrayList<>();
    private final List<RowGroup> groups = new ArrayList<>();
    private final Node root;
    private @Nullable Axis axis;
    private long position;
    private long rows;
    private long rowsInGroup;

    /** A field, and the leaves under it. Its values have one more level of definition than those around it. */
    private record Node(Type type, List<Node> children, int firstLeaf, int endLeaf, int defined, int repeated) {}

    ParquetRecords(Destination destination, Schema<T> schema) {
        this.destination = destination;
        root = describe(schema, List.of(), 0, 0);
        put(MAGIC, MAGIC.length);
    }

    @Override
    public void write(T record) {
        if (record instanceof Outcome result && result.isOk()) {
            if (axis != null && axis != result.axis()) {
                throw new FileException(
                        "the inputs differ in what x is, so their results cannot share a Parquet file; write JSON or CSV");
            }
            axis = result.axis();
        }
        shred(root, record, 0);
        rows++;
        rowsInGroup++;
        long bytes = 0;
        for (Leaf leaf : leaves) {
            bytes += leaf.values.position() + leaf.count;
        }
        if (bytes > ROW_GROUP_BYTES) {
            writeGroup();
        }
    }

    @Override
    public void finish() {
        if (rowsInGroup > 0) {
            writeGroup();
        }
        leaves.forEach(Leaf::settleType);
        for (RowGroup group : groups) {
            for (int c = 0; c < leaves.size(); c++) {
                group.getColumns()
                        .get(c)
                        .getMeta_data()
                        .setType(leaves.get(c).element.getType());
            }
        }
        ByteArrayOutputStream footer = new ByteArrayOutputStream();
        try {
            Util.writeFileMetaData(new FileMetaData(1, elements, rows, groups).setCreated_by("segfit"), footer);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        put(footer.toByteArray(), footer.size());
        put(littleEndian(8).putInt(footer.size()).put(MAGIC).array(), 8);
    }

    private Node describe(Type type, List<String> path, int defined, int repeated) {
        SchemaElement element = new SchemaElement(path.isEmpty() ? "segfit" : path.get(path.size() - 1));
        elements.add(path.isEmpty() ? element : element.setRepetition_type(FieldRepetitionType.OPTIONAL));
        int firstLeaf = leaves.size();
        List<Node> children = new ArrayList<>();
        if (type instanceof Schema<?> struct) {
            element.setNum_children(struct.fields().size());
            for (Field field : struct.fields()) {
                children.add(describe(field.type(), below(path, field.name()), defined + 1, repeated));
            }
        } else if (type instanceof Type.ListOf list) {
            element.setNum_children(1)
                    .setConverted_type(ConvertedType.LIST)
                    .setLogicalType(LogicalType.LIST(new ListType()));
            elements.add(new SchemaElement("list")
                    .setRepetition_type(FieldRepetitionType.REPEATED)
                    .setNum_children(1));
            children.add(describe(list.item(), below(below(path, "list"), "element"), defined + 2, repeated + 1));
        } else {
            leaves.add(new Leaf((Type.Scalar) type, element, path, defined, repeated));
        }
        return new Node(type, children, firstLeaf, leaves.size(), defined, repeated);
    }

    private static List<String> below(List<String> path, String name) {
        return Stream.concat(path.stream(), Stream.of(name)).toList();
    }

    /** Gives each leaf under a node its entries for one value, the first of them at the given level of repetition. */
    private void shred(Node node, @Nullable Object value, int repetition) {
        if (value == null || (node.type instanceof Type.ListOf && Type.ListOf.size(value) == 0)) {
            for (Leaf leaf : leaves.subList(node.firstLeaf, node.endLeaf)) {
                leaf.addLevels(repetition, node.defined - (value == null ? 1 : 0));
            }
        } else if (node.type instanceof Schema<?> struct) {
            for (int f = 0; f < node.children.size(); f++) {
                shred(node.children.get(f), struct.fields().get(f).of(value), repetition);
            }
        } else if (node.type instanceof Type.ListOf) {
            for (int i = 0; i < Type.ListOf.size(value); i++) {
                shred(node.children.get(0), Type.ListOf.get(value, i), i == 0 ? repetition : node.repeated + 1);
            }
        } else {
            leaves.get(node.firstLeaf).add(value, repetition);
        }
    }

    private void writeGroup() {
        List<ColumnChunk> chunks = leaves.stream().map(Leaf::writeChunk).toList();
        groups.add(new RowGroup(
                chunks,
                chunks.stream()
                        .mapToLong(chunk -> chunk.getMeta_data().getTotal_uncompressed_size())
                        .sum(),
                rowsInGroup));
        rowsInGroup = 0;
    }

    private void put(byte[] bytes, int length) {
        destination.write(bytes, 0, length);
        position += length;
    }

    private boolean hasTimestamps() {
        return axis == Axis.DATE || axis == Axis.DATE_TIME || axis == Axis.INSTANT;
    }

    private static ByteBuffer littleEndian(int capacity) {
        return ByteBuffer.allocate(capacity).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static ByteBuffer withRoom(ByteBuffer buffer, int bytes) {
        return buffer.remaining() >= bytes
                ? buffer
                : littleEndian(2 * buffer.capacity() + bytes).put(buffer.flip());
    }

    /** The entries of one column since the last row group. */
    private final class Leaf {
        private final Type.Scalar type;
        private final SchemaElement element;
        private final List<String> path;
        private final int defined;
        private final int repeated;
        private ByteBuffer levels = littleEndian(0);
        private ByteBuffer values = littleEndian(0);
        private int count;
        private int flags;

        Leaf(Type.Scalar type, SchemaElement element, List<String> path, int defined, int repeated) {
            this.type = type;
            this.element = element;
            this.path = path;
            this.defined = defined;
            this.repeated = repeated;
        }

        void addLevels(int repetition, int definition) {
            levels = withRoom(levels, 2).put((byte) repetition).put((byte) definition);
            count++;
        }

        void add(Object value, int repetition) {
            addLevels(repetition, defined);
            values = withRoom(values, Long.BYTES);
            switch (type) {
                case TEXT -> {
                    byte[] text = value.toString().getBytes(StandardCharsets.UTF_8);
                    values = withRoom(values.putInt(text.length), text.length).put(text);
                }
                case FLAG -> {
                    if (flags % Byte.SIZE == 0) {
                        values.put((byte) 0);
                    }
                    int last = flags / Byte.SIZE;
                    values.put(last, (byte) (values.get(last) | (((Boolean) value ? 1 : 0) << (flags % Byte.SIZE))));
                    flags++;
                }
                case COUNT -> values.putLong(((Number) value).longValue());
                case NUMBER -> values.putDouble((Double) value);
                case POSITION ->
                    values.putLong(
                            hasTimestamps()
                                    ? Math.round((Double) value * (axis == Axis.DATE ? Axis.SECONDS_IN_A_DAY : 1) * 1e6)
                                    : Double.doubleToRawLongBits((Double) value));
            }
        }

        /** Only now is it known whether positions are times. */
        void settleType() {
            boolean time = type == Type.Scalar.POSITION && hasTimestamps();
            element.setType(
                    switch (type) {
                        case TEXT -> org.apache.parquet.format.Type.BYTE_ARRAY;
                        case FLAG -> org.apache.parquet.format.Type.BOOLEAN;
                        default ->
                            type == Type.Scalar.COUNT || time
                                    ? org.apache.parquet.format.Type.INT64
                                    : org.apache.parquet.format.Type.DOUBLE;
                    });
            if (time) {
                // The format asks for the older annotation on local times too, for readers that know no other.
                element.setConverted_type(ConvertedType.TIMESTAMP_MICROS)
                        .setLogicalType(LogicalType.TIMESTAMP(
                                new TimestampType(axis == Axis.INSTANT, TimeUnit.MICROS(new MicroSeconds()))));
            } else if (type == Type.Scalar.TEXT) {
                element.setConverted_type(ConvertedType.UTF8).setLogicalType(LogicalType.STRING(new StringType()));
            }
        }

        ColumnChunk writeChunk() {
            ByteBuffer page = littleEndian(8 + 4 * count + values.position());
            if (repeated > 0) {
                putRuns(page, 0);
            }
            putRuns(page, 1);
            page.put(values.flip());
            SnappyCompressor snappy = new SnappyCompressor();
            byte[] packed = new byte[snappy.maxCompressedLength(page.position())];
            int size = snappy.compress(page.array(), page.arrayOffset(), page.position(), packed, 0, packed.length);
            CRC32 crc = new CRC32();
            crc.update(packed, 0, size);
            ByteArrayOutputStream header = new ByteArrayOutputStream();
            try {
                Util.writePageHeader(
                        new PageHeader(PageType.DATA_PAGE, page.position(), size)
                                .setCrc((int) crc.getValue())
                                .setData_page_header(
                                        new DataPageHeader(count, Encoding.PLAIN, Encoding.RLE, Encoding.RLE)),
                        header);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            ColumnChunk chunk = new ColumnChunk(0)
                    .setMeta_data(new ColumnMetaData(
                            element.getType(),
                            List.of(Encoding.PLAIN, Encoding.RLE),
                            path,
                            CompressionCodec.SNAPPY,
                            count,
                            (long) header.size() + page.position(),
                            (long) header.size() + size,
                            position));
            put(header.toByteArray(), header.size());
            put(packed, size);
            levels.clear();
            values.clear();
            count = 0;
            flags = 0;
            return chunk;
        }

        /** The levels of one kind, after their length. A run stays short enough for its count to take one byte. */
        private void putRuns(ByteBuffer page, int kind) {
            int start = page.putInt(0).position();
            for (int from = 0, to; from < count; from = to) {
                byte level = levels.get(2 * from + kind);
                for (to = from + 1; to < count && to - from < 63 && levels.get(2 * to + kind) == level; ) {
                    to++;
                }
                page.put((byte) ((to - from) << 1)).put(level);
            }
            page.putInt(start - Integer.BYTES, page.position() - start);
        }
    }
}
