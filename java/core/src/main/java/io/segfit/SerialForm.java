package io.segfit;

import io.segfit.internal.store.ByteReader;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;

/**
 * What Java's serialization writes in place of any value: its byte form. Streams name this class, so it must keep its
 * name.
 */
final class SerialForm implements Serializable {
    private static final long serialVersionUID = 1;

    /** Not written as an array, since Java would allocate whatever length a stream claimed for it. */
    private transient byte[] bytes;

    SerialForm(byte[] bytes) {
        this.bytes = bytes;
    }

    /** For a value's own {@code readObject}, which only a forged stream reaches. */
    static InvalidObjectException bypassed() {
        return new InvalidObjectException("segfit's values are read only from their byte form");
    }

    private void writeObject(ObjectOutputStream out) throws IOException {
        out.defaultWriteObject();
        out.write(bytes);
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        in.defaultReadObject();
        bytes = in.readAllBytes();
    }

    private Object readResolve() throws InvalidObjectException {
        try {
            return switch (ByteReader.kindOf(bytes)) {
                case MONITOR -> Monitor.fromBytes(bytes);
                case MODEL -> Model.fromBytes(bytes);
                case CURVE -> Curve.fromBytes(bytes);
                case FIT -> Fit.fromBytes(bytes);
                case DETECTION -> Detection.fromBytes(bytes);
            };
        } catch (IllegalArgumentException e) {
            InvalidObjectException refusal = new InvalidObjectException(e.getMessage());
            refusal.initCause(e);
            throw refusal;
        }
    }
}
