package io.segfit.cli.read.layout;

/** Remembers ids by a 64-bit hash each. A collision only has a file gathered that need not have been. */
final class IdSet {
    private long[] slots = new long[1024];
    private int size;

    /** Returns whether the id is new. */
    boolean add(String id) {
        long hash = 0xcbf29ce484222325L;
        for (int i = 0; i < id.length(); i++) {
            hash = (hash ^ id.charAt(i)) * 0x9e3779b97f4a7c15L;
            hash ^= hash >>> 32;
        }
        if (2 * size >= slots.length) {
            long[] old = slots;
            slots = new long[2 * old.length];
            size = 0;
            for (long kept : old) {
                if (kept != 0) {
                    insert(kept);
                }
            }
        }
        return insert(hash == 0 ? 1 : hash);
    }

    private boolean insert(long hash) {
        int at = (int) hash & (slots.length - 1);
        while (slots[at] != 0) {
            if (slots[at] == hash) {
                return false;
            }
            at = (at + 1) & (slots.length - 1);
        }
        slots[at] = hash;
        size++;
        return true;
    }
}
