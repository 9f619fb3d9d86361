package io.segfit.analysis.schema;

import java.util.List;

/** What a field holds. Every format knows how to write these, and nothing about any one field. */
public sealed interface Type permits Type.Scalar, Type.ListOf, Schema {
    /** A single value. */
    enum Scalar implements Type {
        /** Anything, by its {@code toString}. */
        TEXT,
        FLAG,
        COUNT,
        NUMBER,
        /** A number along the curve, which is shown as a date or a time where x is one. */
        POSITION
    }

    /** A {@code List}, a {@code double[]} or an {@code int[]}. */
    record ListOf(Type item) implements Type {
        public static int size(Object list) {
            return list instanceof double[] numbers
                    ? numbers.length
                    : list instanceof int[] counts ? counts.length : ((List<?>) list).size();
        }

        public static Object get(Object list, int index) {
            return list instanceof double[] numbers
                    ? (Object) numbers[index]
                    : list instanceof int[] counts ? (Object) counts[index] : ((List<?>) list).get(index);
        }
    }

    default Type list() {
        return new ListOf(this);
    }
}
