package io.segfit;

import io.segfit.internal.concurrent.TaskGroup;
import io.segfit.internal.detect.DetectionInput;
import io.segfit.internal.detect.Finding;
import io.segfit.internal.model.ModelOptions;
import io.segfit.internal.model.Spec;
import io.segfit.internal.solver.Fitted;
import io.segfit.internal.store.ByteReader;
import io.segfit.internal.store.ByteWriter;
import io.segfit.internal.store.Kind;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * The change points found in one curve, or the reason why it could not be examined. Immutable. A curve without
 * change, even a flat one, is a success with a fit of one piece. Two detections are equal if their fits and evidence
 * are, to the bit, or if they failed alike.
 *
 * @param <E> the detector's evidence
 */
public final class Detection<E> implements Serializable {
    private static final long serialVersionUID = 1;

    private final transient Status status;
    private final transient String message;
    private final transient OptionalInt culprit;
    private final transient @Nullable Fit fit;
    private final transient @Nullable E evidence;

    private Detection(Status status, String message, OptionalInt culprit, @Nullable Fit fit, @Nullable E evidence) {
        this.status = status;
        this.message = message;
        this.culprit = culprit;
        this.fit = fit;
        this.evidence = evidence;
    }

    /** Runs a method on each curve to which one segment can be fitted, which screens out all bad input. */
    static <E> List<Detection<E>> ofEach(
            Fitter fitter,
            CurveBatch curves,
            ModelOptions whole,
            boolean inTurn,
            BiFunction<DetectionInput, Fitted, Detection<E>> method) {
        return ofEach(fitter, curves, whole, inTurn, curves.source().isOneShortCurve(), method);
    }

    /** The same, for a method that knows better whether its work is too brief to be worth the fitter's threads. */
    static <E> List<Detection<E>> ofEach(
            Fitter fitter,
            CurveBatch curves,
            ModelOptions whole,
            boolean inTurn,
            boolean brief,
            BiFunction<DetectionInput, Fitted, Detection<E>> method) {
        Spec unused = whole.spec(curves.columns());
        List<Detection<E>> detections =
                new ArrayList<>(Collections.nCopies(curves.size(), Detection.<E>failed(Status.NO_SOLUTION, "")));
        fitter.inside().run(brief, tasks -> {
            TaskGroup.Range examine = (from, to) -> {
                for (int curve = from; curve < to; curve++) {
                    DetectionInput input =
                            new DetectionInput(fitter.inside(), tasks, curves.columns(), curves.points(curve));
                    Fitted unbroken = input.fitWhole(whole);
                    detections.set(curve, unbroken.isOk() ? method.apply(input, unbroken) : failed(unbroken));
                    input.reportDone(1);
                }
            };
            if (inTurn) {
                examine.run(0, curves.size());
            } else {
                tasks.forEach(curves.size(), 1, examine);
            }
        });
        return Collections.unmodifiableList(detections);
    }

    static <E> Detection<E> of(Finding<E> found) {
        return of(found.fit(), found.evidence());
    }

    static <E> Detection<E> of(Fitted fit, @Nullable E evidence) {
        return fit.isOk() ? new Detection<>(Status.OK, "", OptionalInt.empty(), new Fit(fit), evidence) : failed(fit);
    }

    static <E> Detection<E> failed(Fitted fit) {
        return new Detection<>(fit.status(), fit.message(), new Fit(fit).culprit(), null, null);
    }

    static <E> Detection<E> failed(Status status, String message) {
        return new Detection<>(status, message, OptionalInt.empty(), null, null);
    }

    Detection<E> withFlags(int more) {
        return of(fit().inside().withFlags(more), evidence());
    }

    /** Returns whether the curve was examined, or why not. */
    public Status status() {
        return status;
    }

    /** Returns whether the curve was examined. */
    public boolean isOk() {
        return status == Status.OK;
    }

    /** Returns why the curve was not examined, or the empty string. */
    public String message() {
        return message;
    }

    /**
     * Returns the point that a failure is about, counted from 0 as given, if it is about one.
     *
     * @since 0.2
     */
    public OptionalInt culprit() {
        return culprit;
    }

    /**
     * Returns the fit at the change points that were found. Its model has their shapes but not their places.
     *
     * @throws IllegalStateException unless {@link #isOk}
     */
    public Fit fit() {
        return present(fit);
    }

    /**
     * Returns the grounds for the change points.
     *
     * @throws IllegalStateException unless {@link #isOk}
     */
    public E evidence() {
        return present(evidence);
    }

    /**
     * Returns the detection in a form that later versions of segfit will read too.
     *
     * @since 0.2
     */
    public byte[] toBytes() {
        ByteWriter out = new ByteWriter(Kind.DETECTION).choice(status);
        if (!isOk()) {
            return out.text(message).counts(culprit.stream().toArray()).finish();
        }
        EvidenceForm form = EvidenceForm.of(evidence());
        form.write(fit().write(out).choice(form), evidence());
        return out.finish();
    }

    /**
     * Restores a detection by any detector.
     *
     * @throws IllegalArgumentException if the bytes are damaged, hold something else, or come from a later version
     * @since 0.2
     */
    public static Detection<?> fromBytes(byte[] bytes) {
        return ByteReader.read(bytes, Kind.DETECTION, in -> {
            Status status = in.choice(Status.class);
            if (status != Status.OK) {
                return new Detection<>(
                        status, in.text(), Arrays.stream(in.counts()).findFirst(), null, null);
            }
            Fit fit = Fit.read(in);
            ByteReader.require(fit.isOk(), "a detection has no fit");
            return of(fit.inside(), in.choice(EvidenceForm.class).read(in));
        });
    }

    /**
     * The same, with the evidence of a kind of detector. That detector's settings do not matter.
     *
     * @throws IllegalArgumentException also if the evidence is another kind's
     * @since 0.2
     */
    @SuppressWarnings("unchecked")
    public static <E> Detection<E> fromBytes(byte[] bytes, Detector<E> detector) {
        Detection<?> detection = fromBytes(bytes);
        if (detection.isOk()) {
            EvidenceForm.of(detection.evidence()).requireFrom(detector);
        }
        return (Detection<E>) detection;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Detection<?> that && Arrays.equals(toBytes(), that.toBytes());
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(toBytes());
    }

    @Override
    public String toString() {
        return "Detection[" + (isOk() ? fit : status + ": " + message) + "]";
    }

    private <T> T present(@Nullable T value) {
        if (value == null) {
            throw new IllegalStateException("the curve was not examined: " + message);
        }
        return value;
    }

    private Object writeReplace() {
        return new SerialForm(toBytes());
    }

    private void readObject(@SuppressWarnings("unused") ObjectInputStream in) throws InvalidObjectException {
        throw SerialForm.bypassed();
    }
}
