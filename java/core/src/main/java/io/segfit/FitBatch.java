package io.segfit;

import io.segfit.internal.model.Columns;
import io.segfit.internal.model.FitFlags;
import io.segfit.internal.model.Spec;
import io.segfit.internal.solver.Failures;
import io.segfit.internal.solver.Fitted;
import io.segfit.internal.solver.PackedFits;
import java.util.AbstractList;
import java.util.Iterator;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * The fits of a batch, in the order of its curves and in one array of numbers. The accessors that take an
 * index allocate nothing, and give NaN for a curve that was not fitted; {@link #get} makes a whole {@link
 * Fit}.
 *
 * <p>A batch can be filled again and again by {@link Fitter#fitAll(Model, CurveBatch, FitBatch)}. It is
 * safe for any number of readers between fillings.
 */
public final class FitBatch implements Iterable<Fit> {
    private static final Model PLACEHOLDER = Model.of("LLL");

    private final PackedFits records = new PackedFits();
    private Model model = PLACEHOLDER;
    private Spec spec = PLACEHOLDER.inside().spec(Columns.NONE);

    /** An empty batch, for a fitter to fill. */
    public FitBatch() {}

    /** Returns the number of curves. */
    public int size() {
        return records.count();
    }

    /** Returns one curve's fit, which stays as it is when the batch is filled again. */
    public Fit get(int curve) {
        return new Fit(model, new Fitted(model.inside(), spec, records.copyOf(checked(curve))));
    }

    /** Returns whether a curve was fitted, or why not. */
    public Status status(int curve) {
        return Failures.status(records.status(checked(curve)));
    }

    /** Returns whether a curve was fitted, and that fit is proven best. */
    public boolean isExact(int curve) {
        return status(curve) == Status.OK && FitFlags.isExact(records.flags(curve));
    }

    /** Returns whether a curve's fit carries the warning. */
    public boolean hasWarning(int curve, Warning warning) {
        return warning.isIn(records.flags(checked(curve)));
    }

    /** Returns one of a curve's {@link Fit#changePoints}. */
    public double changePoint(int curve, int index) {
        return records.piece(checked(curve), Objects.checkIndex(index, spec.segments() - 1), PackedFits.TO);
    }

    /** Returns one of a curve's {@link Fit#breaks}, or 0 if it was not fitted. */
    public int breakAt(int curve, int index) {
        return (int) records.piece(checked(curve), Objects.checkIndex(index, spec.segments() - 1), PackedFits.END);
    }

    /** Returns a curve's {@link Fit#length}. */
    public double length(int curve) {
        return records.length(checked(curve));
    }

    /** Returns a curve's {@link Fit#logLikelihood}. */
    public double logLikelihood(int curve) {
        return records.head(checked(curve), PackedFits.LOG_LIKELIHOOD);
    }

    /** Returns a curve's {@link Fit#bic}. */
    public double bic(int curve) {
        return spec.bic(logLikelihood(curve), records.points(curve));
    }

    /** Returns the {@link Piece#variance} of one of a curve's segments. */
    public double variance(int curve, int segment) {
        double variance =
                records.piece(checked(curve), Objects.checkIndex(segment, spec.segments()), PackedFits.VARIANCE);
        return spec.noise().hasCounts() ? Double.NaN : variance;
    }

    /** Returns one of the {@link Piece#localCoefficients} of one of a curve's segments. */
    public double localCoefficient(int curve, int segment, int power) {
        Objects.checkIndex(power, spec.degrees()[Objects.checkIndex(segment, spec.segments())] + 1);
        return records.piece(checked(curve), segment, PackedFits.COEFFICIENTS + power);
    }

    /** Returns one of a curve's {@link Fit#covariateCoefficients}. */
    public double covariateCoefficient(int curve, int index) {
        return records.trailing(checked(curve), Objects.checkIndex(index, spec.covariates()));
    }

    /** Returns the length of every curve, as a new column. */
    public double[] lengths() {
        return IntStream.range(0, size()).mapToDouble(this::length).toArray();
    }

    /** Returns one change point of every curve, as a new column. */
    public double[] changePoints(int index) {
        return IntStream.range(0, size())
                .mapToDouble(curve -> changePoint(curve, index))
                .toArray();
    }

    @Override
    public Iterator<Fit> iterator() {
        return new AbstractList<Fit>() {
            @Override
            public Fit get(int curve) {
                return FitBatch.this.get(curve);
            }

            @Override
            public int size() {
                return FitBatch.this.size();
            }
        }.iterator();
    }

    PackedFits reset(Model newModel, Spec newSpec, int curves) {
        records.reset(newSpec, curves);
        model = newModel;
        spec = newSpec;
        return records;
    }

    private int checked(int curve) {
        return Objects.checkIndex(curve, size());
    }
}
