package io.segfit.internal.solver;

import io.segfit.Method;
import io.segfit.internal.curve.Collinearity;
import io.segfit.internal.curve.CurveView;
import io.segfit.internal.model.Spec;
import io.segfit.internal.model.StatusCode;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The results of a batch in one array, a record for each curve, laid out as in {@code segfit.h}. */
public final class PackedFits {
    static final int STATUS = 0;
    public static final int FLAGS = 1;
    public static final int LOG_LIKELIHOOD = 2;
    public static final int FROM = 3;
    private static final int HEAD_FIELDS = 4;

    public static final int END = 0;
    public static final int TO = 1;
    public static final int ON_NEXT_POINT = 2;
    public static final int VARIANCE = 3;
    public static final int ORIGIN = 4;
    public static final int COEFFICIENTS = 5;
    private static final int PIECE_FIELDS = 8;

    private static final int LARGEST_ARRAY = Integer.MAX_VALUE - 8;
    private static final int[] NONE_DROPPED = {};

    private double[] values = {};
    private @Nullable PosteriorMargins[] laws = {};
    /** Empty until a curve has lost points. */
    private int[] dropped = NONE_DROPPED;

    private int count;
    private int segments;
    private int stride;

    public static int stride(Spec spec) {
        return HEAD_FIELDS + spec.segments() * PIECE_FIELDS + spec.trailing();
    }

    /** Makes room for a batch, in the old array if that is large enough. */
    public void reset(Spec spec, int curves) {
        long needed = (long) curves * stride(spec);
        if (needed > LARGEST_ARRAY) {
            throw new IllegalArgumentException(
                    "a batch of " + curves + " curves is too large for one result; fit at most "
                            + LARGEST_ARRAY / stride(spec) + " at a time");
        }
        if (values.length < needed) {
            values = new double[(int) needed];
        }
        laws = new PosteriorMargins[spec.method() == Method.BAYES ? curves : 0];
        dropped = NONE_DROPPED;
        count = curves;
        segments = spec.segments();
        stride = stride(spec);
    }

    public void clear() {
        count = 0;
    }

    /** A copy of one curve's record, which outlives the reuse of these. */
    public PackedFits copyOf(int curve) {
        PackedFits copy = new PackedFits();
        copy.values = Arrays.copyOfRange(values, start(curve), start(curve + 1));
        copy.laws = laws.length == 0 ? laws : Arrays.copyOfRange(laws, curve, curve + 1);
        copy.count = 1;
        copy.setDropped(0, dropped(curve));
        copy.segments = segments;
        copy.stride = stride;
        return copy;
    }

    public int count() {
        return count;
    }

    public int segments() {
        return segments;
    }

    public double[] values() {
        return values;
    }

    public int start(int curve) {
        return curve * stride;
    }

    public int status(int curve) {
        return (int) head(curve, STATUS);
    }

    public int flags(int curve) {
        return (int) head(curve, FLAGS);
    }

    public int points(int curve) {
        return (int) piece(curve, segments - 1, END);
    }

    /** The points that were given, but are not among the {@link #points}. */
    public int dropped(int curve) {
        return dropped.length == 0 ? 0 : dropped[curve];
    }

    public void setDropped(int curve, int points) {
        if (points != dropped(curve)) {
            dropped = dropped.length == 0 ? new int[count] : dropped;
            dropped[curve] = points;
        }
    }

    public double length(int curve) {
        return segments < 3 ? Double.NaN : piece(curve, segments - 2, TO) - piece(curve, 0, TO);
    }

    public double head(int curve, int field) {
        return values[start(curve) + field];
    }

    public void setHead(int curve, int field, double value) {
        values[start(curve) + field] = value;
    }

    public double piece(int curve, int segment, int field) {
        return values[pieceStart(curve, segment) + field];
    }

    public void setPiece(int curve, int segment, int field, double value) {
        values[pieceStart(curve, segment) + field] = value;
    }

    /** Of a power of x less the piece's origin, up to the second. */
    public double coefficient(int curve, int segment, int power) {
        return piece(curve, segment, COEFFICIENTS + power);
    }

    public double valueAt(int curve, int segment, double x) {
        double t = x - piece(curve, segment, ORIGIN);
        return coefficient(curve, segment, 0)
                + t * (coefficient(curve, segment, 1) + t * coefficient(curve, segment, 2));
    }

    public double trailing(int curve, int index) {
        return values[pieceStart(curve, segments) + index];
    }

    void setTrailing(int curve, int index, double value) {
        values[pieceStart(curve, segments) + index] = value;
    }

    public @Nullable PosteriorMargins laws(int curve) {
        return laws.length == 0 ? null : laws[curve];
    }

    public void setLaws(int curve, PosteriorMargins posterior) {
        laws[curve] = posterior;
    }

    /** PackedFits a failure, with the curve's size and the point or the covariates at fault. */
    public void fail(int curve, int status, CurveView series, Spec spec) {
        Arrays.fill(values, start(curve), start(curve + 1), Double.NaN);
        setHead(curve, STATUS, status);
        setHead(curve, FLAGS, 0);
        setHead(
                curve,
                FROM,
                status == StatusCode.COLLINEAR ? (double) Collinearity.find(spec, series) : series.culprit(status));
        setPiece(curve, segments - 1, END, series.size());
    }

    /** What a failed curve's message should point at. */
    public long culprit(int curve) {
        return (long) head(curve, FROM);
    }

    private int pieceStart(int curve, int segment) {
        return start(curve) + HEAD_FIELDS + segment * PIECE_FIELDS;
    }
}
