package io.segfit.internal.ffi;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;

/** Native memory that grows on demand. Its buffers check every index. */
final class OffHeap implements AutoCloseable {
    private static final int CACHE_LINE = 64;
    private static final ByteBuffer NONE = ByteBuffer.allocate(0);

    private long allocation;
    private long address;
    private ByteBuffer bytes = NONE;
    private DoubleBuffer doubles = NONE.asDoubleBuffer();

    /** Makes room for this many bytes. Growing discards the contents. */
    OffHeap reserve(long size) {
        if (size > bytes.capacity() || allocation == 0) {
            if (size > Integer.MAX_VALUE) {
                throw new OutOfMemoryError("a curve's covariates may take at most 2 GB");
            }
            int capacity = (int) Math.max(size, CACHE_LINE);
            close();
            allocation = Native.malloc((long) capacity + CACHE_LINE);
            if (allocation == 0) {
                throw Kernels.outOfMemory();
            }
            address = (allocation + CACHE_LINE - 1) & -CACHE_LINE;
            bytes = new Pointer(address).getByteBuffer(0, capacity).order(ByteOrder.nativeOrder());
            doubles = bytes.asDoubleBuffer();
        }
        return this;
    }

    OffHeap reserveDoubles(long count) {
        return reserve(count * Double.BYTES);
    }

    long address() {
        return address;
    }

    ByteBuffer bytes() {
        return bytes;
    }

    DoubleBuffer doubles() {
        return doubles;
    }

    @Override
    public void close() {
        if (allocation != 0) {
            bytes = NONE;
            doubles = NONE.asDoubleBuffer();
            Native.free(allocation);
            allocation = 0;
            address = 0;
        }
    }
}
