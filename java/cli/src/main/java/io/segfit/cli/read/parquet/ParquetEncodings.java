package io.segfit.cli.read.parquet;

import io.segfit.cli.read.parquet.ParquetType.Values;
import io.segfit.internal.curve.FloatDigits;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.ObjIntConsumer;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.Type;

/** The ways in which a Parquet page encodes its values. Each decodes as many at a time as it is asked for. */
final class ParquetEncodings {
    private ParquetEncodings() {}

    interface Decoder {
        void read(Values into, int count);
    }

    /** The buffer must have {@link Long#BYTES} to spare in its array, beyond its limit. */
    static Decoder decoder(Encoding encoding, ByteBuffer page, ParquetType type, Values dictionary) throws IOException {
        return switch (encoding) {
            case PLAIN -> plain(page, type);
            case PLAIN_DICTIONARY, RLE_DICTIONARY ->
                lookUp(new Runs(page, page.hasRemaining() ? page.get() : 0), dictionary, type.hasTexts());
            case RLE ->
                lookUp(
                        new Runs(page.position(page.position() + Integer.BYTES), 1),
                        new Values(new double[] {0, 1}, new String[2]),
                        false);
            case BYTE_STREAM_SPLIT -> plain(interleave(page, type.bytes), type);
            case DELTA_BINARY_PACKED -> {
                Deltas deltas = new Deltas(page);
                yield each((into, at) -> type.setWhole(deltas.next(), into, at));
            }
            case DELTA_LENGTH_BYTE_ARRAY -> {
                Deltas lengths = Deltas.skip(page);
                yield each((into, at) -> type.setBytes(ParquetType.take(page, (int) lengths.next()), into, at));
            }
            case DELTA_BYTE_ARRAY -> prefixed(page, type);
            default -> throw new IOException("unknown encoding");
        };
    }

    private static Decoder each(ObjIntConsumer<Values> one) {
        return (into, count) -> {
            for (int i = 0; i < count; i++) {
                one.accept(into, i);
            }
        };
    }

    private static Decoder plain(ByteBuffer page, ParquetType type) {
        if (type.stored == Type.DOUBLE) {
            DoubleBuffer doubles = page.asDoubleBuffer();
            return (into, count) -> doubles.get(into.numbers(), 0, count);
        }
        if (type.stored == Type.FLOAT) {
            return (into, count) -> {
                for (int i = 0; i < count; i++) {
                    into.numbers()[i] = FloatDigits.widen(page.getFloat());
                }
            };
        }
        if (type.stored == Type.BOOLEAN) {
            int[] bit = {0};
            return each((into, at) -> into.numbers()[at] = (double) bits(page, page.position(), bit[0]++, 1));
        }
        return each((into, at) -> type.readPlain(page, into, at));
    }

    private static Decoder lookUp(Runs runs, Values dictionary, boolean withTexts) {
        int[][] room = {{}};
        return (into, count) -> {
            int[] indexes = room[0].length < count ? new int[count] : room[0];
            room[0] = indexes;
            runs.read(indexes, count);
            double[] from = dictionary.numbers();
            double[] to = into.numbers();
            for (int i = 0; i < count; i++) {
                to[i] = from[indexes[i]];
            }
            for (int i = 0; withTexts && i < count; i++) {
                into.texts()[i] = dictionary.texts()[indexes[i]];
            }
        };
    }

    /** Each value starts with some bytes of the one before. */
    private static Decoder prefixed(ByteBuffer page, ParquetType type) {
        Deltas prefixes = Deltas.skip(page);
        Deltas suffixes = Deltas.skip(page);
        byte[][] last = {{}};
        return each((into, at) -> {
            int shared = Objects.checkIndex((int) prefixes.next(), last[0].length + 1);
            byte[] suffix = ParquetType.take(page, (int) suffixes.next());
            last[0] = Arrays.copyOf(last[0], shared + suffix.length);
            System.arraycopy(suffix, 0, last[0], shared, suffix.length);
            type.setBytes(last[0], into, at);
        });
    }

    private static ByteBuffer interleave(ByteBuffer streams, int width) {
        int count = streams.remaining() / width;
        byte[] values = new byte[count * width];
        for (int b = 0; b < width && count > 0; b++) {
            for (int i = 0; i < count; i++) {
                values[i * width + b] = streams.get();
            }
        }
        return ByteBuffer.wrap(values).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static long varint(ByteBuffer page) {
        long value = 0;
        for (int shift = 0; ; shift += 7) {
            byte next = page.get();
            value |= (next & 0x7fL) << shift;
            if (next >= 0) {
                return value;
            }
        }
    }

    private static long zigzag(ByteBuffer page) {
        long value = varint(page);
        return (value >>> 1) ^ -(value & 1);
    }

    /** The number with the given index among some of one width, packed from the lowest bit up. */
    private static long bits(ByteBuffer page, int start, long index, int width) {
        long value = 0;
        long first = index * width;
        for (int got = (int) -(first & 7), at = start + (int) (first >>> 3);
                got < width && width > 0;
                got += Byte.SIZE) {
            long next = page.get(at++) & 0xffL;
            value |= got < 0 ? next >>> -got : next << got;
        }
        return width == Long.SIZE ? value : value & ((1L << width) - 1);
    }

    /** Small whole numbers, in runs of one value and runs of packed bits. */
    static final class Runs {
        private static final VarHandle WORDS =
                MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

        private final ByteBuffer page;
        private final int width;
        private long left;
        private int repeated;

        /** In the array, or -1 in a run of one value. */
        private long bit;

        Runs(ByteBuffer page, int width) {
            this.page = page;
            this.width = Objects.checkIndex(width, Integer.SIZE + 1);
        }

        /** Returns the value that all of them have, if they came from one run; else -1. */
        int read(int[] into, int count) {
            int common = -1;
            for (int at = 0; at < count; ) {
                while (left <= 0) {
                    startRun();
                }
                int end = at + (int) Math.min(left, count - at);
                if (bit < 0) {
                    Arrays.fill(into, at, end, repeated);
                    common = end - at == count ? repeated : -1;
                } else {
                    unpack(into, at, end);
                }
                left -= end - at;
                at = end;
            }
            return common;
        }

        private void unpack(int[] into, int from, int to) {
            byte[] bytes = page.array();
            long mask = (1L << width) - 1;
            long at = bit;
            for (int i = from; i < to; i++, at += width) {
                into[i] = (int) (((long) WORDS.get(bytes, (int) (at >>> 3)) >>> (at & 7)) & mask);
            }
            bit = at;
        }

        private void startRun() {
            long header = varint(page) & 0xffff_ffffL;
            if ((header & 1) == 0) {
                left = header >>> 1;
                bit = -1;
                repeated = (int) bits(page, page.position(), 0, width);
                page.position(page.position() + (width + 7) / Byte.SIZE);
            } else {
                // Some writers cut the last run short.
                int length = (int) Math.min((header >>> 1) * width, page.remaining());
                left = width == 0 ? 8 * (header >>> 1) : 8L * length / width;
                bit = 8L * (page.arrayOffset() + page.position());
                page.position(page.position() + length);
            }
        }
    }

    /** Whole numbers as the steps between them, in blocks of miniblocks that each have a width of their own. */
    private static final class Deltas {
        private final ByteBuffer page;
        private final int miniblocks;
        private final int miniblockSize;
        private final long count;
        private long value;
        private long given;
        private long leastStep;
        private int widthsAt;
        private int width;
        private int start;

        Deltas(ByteBuffer page) {
            this.page = page;
            int blockSize = (int) varint(page);
            miniblocks = (int) varint(page);
            miniblockSize = Objects.checkIndex(blockSize / miniblocks - 1, 1 << 20) + 1;
            count = varint(page);
            value = zigzag(page);
        }

        /** Leaves the page after the numbers, which are then read from a view of their own. */
        static Deltas skip(ByteBuffer page) {
            Deltas numbers = new Deltas(page.duplicate());
            Deltas passed = new Deltas(page);
            for (long index = 0; index * passed.miniblockSize < passed.count - 1; index++) {
                passed.startMiniblock(index);
            }
            return numbers;
        }

        long next() {
            long step = Objects.checkIndex(given++, count) - 1;
            if (step >= 0) {
                if (step % miniblockSize == 0) {
                    startMiniblock(step / miniblockSize);
                }
                value += leastStep + bits(page, start, step % miniblockSize, width);
            }
            return value;
        }

        private void startMiniblock(long index) {
            if (index % miniblocks == 0) {
                leastStep = zigzag(page);
                widthsAt = page.position();
                page.position(widthsAt + Objects.checkIndex(miniblocks, page.remaining() + 1));
            }
            width = Objects.checkIndex(page.get(widthsAt++), Long.SIZE + 1);
            start = page.position();
            page.position(Math.min(page.limit(), start + miniblockSize / Byte.SIZE * width));
        }
    }
}
