package io.segfit.analysis.columns;

import static io.segfit.analysis.schema.Schema.Section.MAIN;
import static io.segfit.analysis.schema.Type.Scalar.COUNT;
import static io.segfit.analysis.schema.Type.Scalar.NUMBER;
import static io.segfit.analysis.schema.Type.Scalar.POSITION;
import static io.segfit.analysis.schema.Type.Scalar.TEXT;

import io.segfit.Fit;
import io.segfit.Piece;
import io.segfit.analysis.CurveResult;
import io.segfit.analysis.batch.KeyColumns;
import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.ColumnSet;
import io.segfit.analysis.data.InputCurve;
import io.segfit.analysis.data.Moment;
import io.segfit.analysis.data.Provenance;
import io.segfit.analysis.data.Role;
import io.segfit.analysis.option.UsageException;
import io.segfit.analysis.schema.Schema;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The points and the fits of a batch. Unlike its results, they can be stored, and they give all that is asked point by point. */
public record FittedCurves(List<Entry> curves, List<String> keys, Axis axis, int threads) implements Serializable {
    /** The straight steps that a drawn fit has at least, which is about a plot's width in pixels. */
    private static final int STEPS = 1000;

    /** A curve, whose fit is null if it has none. */
    record Entry(
            String id,
            List<String> keys,
            ColumnSet columns,
            double[][] values,
            @Nullable Fit fit) implements Serializable {
        InputCurve input() {
            return new InputCurve(id, columns, values, 0, Provenance.NONE, null);
        }

        double[] fitted() {
            return fit == null ? new double[0] : fit.fittedValues(input().curve());
        }

        int segment(int point) {
            return Objects.requireNonNull(fit).segmentAt(input().keys()[point]);
        }
    }

    private record Point(Entry curve, int index, double x, double y, double fitted) {}

    public static FittedCurves of(List<CurveResult> results, List<String> keys, Axis axis, int threads) {
        List<Entry> entries = results.stream()
                .map(r -> new Entry(r.id(), r.keys(), r.columns(), r.input().values(), r.isOk() ? r.fit() : null))
                .toList();
        return new FittedCurves(entries, keys, axis, threads);
    }

    /** Only for bytes that are trusted as a program would be. */
    public static FittedCurves fromBytes(byte[] bytes) throws IOException, ClassNotFoundException {
        return (FittedCurves) new ObjectInputStream(new ByteArrayInputStream(bytes)).readObject();
    }

    public byte[] toBytes() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(this);
        }
        return bytes.toByteArray();
    }

    /** A row for each point of each fitted curve. */
    public OutputColumns points() {
        double[][] fitted = new double[curves.size()][];
        Job.inParts(
                fitted.length, 1, threads, (c, end) -> fitted[c] = curves.get(c).fitted());
        int[] curveOf = IntStream.range(0, fitted.length)
                .flatMap(c -> IntStream.range(0, fitted[c].length).map(point -> c))
                .toArray();
        int[] starts = new int[fitted.length + 1];
        Arrays.setAll(starts, c -> c == 0 ? 0 : starts[c - 1] + fitted[c - 1].length);
        List<Point> points = new AbstractList<>() {
            @Override
            public Point get(int row) {
                Entry curve = curves.get(curveOf[row]);
                int i = row - starts[curveOf[row]];
                return new Point(curve, i, curve.values[0][i], curve.values[1][i], fitted[curveOf[row]][i]);
            }

            @Override
            public int size() {
                return curveOf.length;
            }
        };
        boolean ordered = curves.stream().anyMatch(curve -> curve.input().has(Role.ORDER));
        Schema<Point> schema = new Schema<Point>()
                .add(MAIN, "id", TEXT, p -> p.curve.id)
                .add(MAIN, "x", ordered ? NUMBER : POSITION, Point::x)
                .add(MAIN, "y", NUMBER, Point::y)
                .add(MAIN, "fitted", NUMBER, Point::fitted)
                .add(MAIN, "residual", NUMBER, p -> p.y - p.fitted)
                .add(MAIN, "segment", COUNT, p -> p.curve.segment(p.index) + 1);
        return OutputColumns.flat(KeyColumns.add(schema, keys, p -> p.curve.keys), points, axis, threads);
    }

    /** One column, with each curve's values at all the places in turn. They are NaN if it has no fit. */
    public OutputColumns predict(InputColumn places) {
        UsageException.require(
                places.labels() == null && new Moment(places.axis(), 0).on(axis) == 0,
                "x is " + kind(axis) + ", so the places must be too");
        UsageException.require(
                curves.stream().noneMatch(curve -> curve.input().has(Role.ORDER)),
                "with an order, x does not tell the segment; see the fitted points instead");
        UsageException.require(
                (long) curves.size() * places.size() < Integer.MAX_VALUE,
                "there are too many places for so many curves");
        double[] x = IntStream.range(0, places.size())
                .mapToDouble(i -> new Moment(places.axis(), places.cell(i)).on(axis))
                .toArray();
        double[] y = new double[curves.size() * x.length];
        Job.inParts(curves.size(), 1, threads, (c, end) -> {
            Fit fit = curves.get(c).fit;
            for (int i = 0; i < x.length; i++) {
                y[c * x.length + i] = fit == null || Double.isNaN(x[i]) ? Double.NaN : fit.predict(x[i]);
            }
        });
        return new OutputColumns(axis).add("", NUMBER, y);
    }

    /** A curve's x and y under their own names; the same of its fit, where NaN parts the segments; and its change points. */
    public OutputColumns drawing(int index) {
        Entry curve = curves.get(index);
        InputCurve input = curve.input();
        Fit fit = curve.fit;
        UsageException.require(fit != null, "curve " + curve.id + " was not fitted");
        List<Piece> pieces = Objects.requireNonNull(fit).pieces();
        boolean ordered = input.has(Role.ORDER);
        double[] x = curve.values[0];
        DoubleStream.Builder across = DoubleStream.builder();
        DoubleStream.Builder up = DoubleStream.builder();
        if (ordered || input.has(Role.COVARIATES) || input.has(Role.EXPOSURE) || input.has(Role.TRIALS)) {
            // The fit is then no function of x, so it is drawn through the points.
            double[] fitted = curve.fitted();
            int[] sorted = IntStream.range(0, x.length)
                    .boxed()
                    .sorted(Comparator.comparingDouble(i -> input.keys()[i]))
                    .mapToInt(i -> i)
                    .toArray();
            for (int i = 0; i < sorted.length; i++) {
                if (i > 0 && curve.segment(sorted[i]) != curve.segment(sorted[i - 1])) {
                    across.add(x[sorted[i]]);
                    up.add(Double.NaN);
                }
                across.add(x[sorted[i]]);
                up.add(fitted[sorted[i]]);
            }
        } else {
            int steps = STEPS / pieces.size() + 1;
            for (Piece piece : pieces) {
                for (int i = 0; i <= steps + 1; i++) {
                    // A place on a change point belongs to the segment before it.
                    double place =
                            Math.min(piece.to(), Math.nextUp(piece.from() + (piece.to() - piece.from()) * i / steps));
                    across.add(place);
                    up.add(i > steps ? Double.NaN : fit.predict(place));
                }
            }
        }
        return new OutputColumns(ordered ? Axis.NUMBER : axis)
                .add(curve.columns.names().get(0), POSITION, x)
                .add(curve.columns.names().get(1), NUMBER, curve.values[1])
                .add("", POSITION, across.build().toArray())
                .add("", NUMBER, up.build().toArray())
                .add("", POSITION, ordered ? new double[0] : fit.changePoints());
    }

    private static String kind(Axis axis) {
        return switch (axis) {
            case NUMBER -> "a number";
            case DATE, DATE_TIME -> "a date or time without a time zone";
            case INSTANT -> "a time with a time zone";
            case TIME_OF_DAY -> "a duration";
        };
    }
}
