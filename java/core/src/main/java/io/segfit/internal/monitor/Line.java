package io.segfit.internal.monitor;

import io.segfit.internal.store.ByteReader;
import io.segfit.internal.store.ByteWriter;

/** A straight line through (x, y). A level has no slope. */
record Line(double x, double y, double slope) {
    double at(double where) {
        return y + slope * (where - x);
    }

    void write(ByteWriter out) {
        out.number(x).number(y).number(slope);
    }

    static Line read(ByteReader in) {
        return new Line(in.number(), in.number(), in.number());
    }
}
