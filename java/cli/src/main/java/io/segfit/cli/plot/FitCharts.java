package io.segfit.cli.plot;

import io.segfit.DifferenceDetector;
import io.segfit.Piece;
import io.segfit.analysis.CurveResult;
import io.segfit.analysis.FitEvidence;
import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.InputCurve;
import io.segfit.analysis.data.Role;
import io.segfit.analysis.data.Text;
import io.segfit.cli.write.Rounding;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Draws one fitted curve, and its residuals. */
record FitCharts(CurveResult<?> result, PlottedPoints points) {

    private static final int SAMPLES = 40;
    private static final int LEAST_PIECE_WIDTH = 12;

    /** A piece as it is drawn, with half the height of its band. */
    private record Shape(double[] x, double[] y, double[] reach) {}

    Scale across() {
        return Scale.around(Arrays.stream(points.position()), points.axis());
    }

    Chart fit(int width, int height, String title) {
        DoubleStream band = IntStream.range(0, points.y().length)
                .mapToDouble(i -> points.fitted()[i] + (i % 2 == 0 ? 2 : -2) * points.deviation()[i]);
        Chart chart = new Chart(
                width,
                height,
                title,
                across(),
                Scale.around(DoubleStream.concat(Arrays.stream(points.y()), band), Axis.NUMBER));
        if (isCrowded(width)) {
            return chart.dots(dotStyle(width), points.position(), points.y())
                    .dots("small fitted " + Chart.colour(1), points.position(), points.fitted())
                    .rug(result.fit().changePoints());
        }
        markChanges(chart, true);
        List<Shape> shapes = segments().mapToObj(this::shape).toList();
        for (int s = 0; s < shapes.size(); s++) {
            Shape shape = shapes.get(s);
            chart.band(Chart.colour(s), shape.x(), shape.y(), shape.reach());
        }
        chart.dots(dotStyle(width), points.position(), points.y());
        for (int s = 0; s < shapes.size(); s++) {
            chart.line(Chart.colour(s), shapes.get(s).x(), shapes.get(s).y());
        }
        return chart.labelled(
                acrossName(result), result.input().columns().names(Role.Y).get(0));
    }

    /** The column that a curve is drawn along, with the unit of an image's. */
    static String acrossName(CurveResult<?> result) {
        InputCurve input = result.input();
        String name = input.columns()
                .names(input.has(Role.ORDER) ? Role.ORDER : Role.X)
                .get(0);
        return input.axis() == Axis.NUMBER && input.unit() != null ? name + " (" + input.unit() + ")" : name;
    }

    Chart residuals(int width, int height) {
        double[] residuals = points.residuals();
        double[] reach = Arrays.stream(points.deviation()).map(sd -> 2 * sd).toArray();
        double furthest = DoubleStream.concat(Arrays.stream(residuals).map(Math::abs), Arrays.stream(reach))
                .filter(Double::isFinite)
                .max()
                .orElse(1);
        Chart chart = new Chart(
                width, height, "Residuals", across(), Scale.around(DoubleStream.of(-furthest, furthest), Axis.NUMBER));
        if (isCrowded(width)) {
            return chart.dots(dotStyle(width), points.position(), residuals);
        }
        markChanges(chart, false);
        for (int s = 0; s < result.pieces().size(); s++) {
            double[] positions = points.inSegment(s, points.position());
            chart.band(Chart.colour(s), positions, new double[positions.length], points.inSegment(s, reach));
        }
        return chart.dots(dotStyle(width), points.position(), residuals);
    }

    /** Whether a rule and a band for each piece would hide the points. */
    boolean isCrowded(int width) {
        return segments().count() > width / LEAST_PIECE_WIDTH;
    }

    /** Those that the points span. */
    private IntStream segments() {
        return IntStream.rangeClosed(points.segment()[0], points.segment()[points.segment().length - 1]);
    }

    /** How to read the chart, and what it leaves out. */
    String caption(int width) {
        FitEvidence.Ranges intervals = intervals();
        String ranges = intervals != null
                ? " Grey strips: " + Rounding.of(100 * intervals.level()) + "% intervals (" + intervals.method() + ")."
                : brackets().isEmpty() ? "" : " Grey strips: brackets.";
        return (isCrowded(width)
                        ? "Orange: fitted values. Ticks above: change points."
                        : "Bands: two standard deviations of the noise. Dashed: change points." + ranges)
                + (result.input().has(Role.COVARIATES) ? " The covariates' effect is taken out of y." : "")
                + (points.isThinned()
                        ? " Drawn: " + Text.count(points.position().length, "point") + " of "
                                + Text.grouped(points.total()) + ", with the extremes."
                        : "");
    }

    private FitEvidence.@Nullable Ranges intervals() {
        return result.evidence() instanceof FitEvidence evidence ? evidence.intervals() : null;
    }

    private List<DifferenceDetector.Bracket> brackets() {
        return result.evidence() instanceof DifferenceDetector.Evidence tests ? tests.brackets() : List.of();
    }

    private String dotStyle(int width) {
        return points.position().length > width / 2 ? "dense" : width < 500 ? "small" : "sparse";
    }

    private void markChanges(Chart chart, boolean labelled) {
        FitEvidence.Ranges intervals = intervals();
        if (intervals != null) {
            intervals.changePoints().forEach(interval -> chart.span(interval.lower(), interval.upper()));
        }
        int first = points.segment()[0];
        int last = points.segment()[points.segment().length - 1];
        brackets().stream().limit(last).skip(first).forEach(bracket -> chart.span(bracket.from(), bracket.to()));
        double[] changes = Arrays.copyOfRange(result.fit().changePoints(), first, last);
        Rounding figures =
                Rounding.suitedTo(DoubleStream.concat(Arrays.stream(changes), DoubleStream.of(points.position()[0]))
                        .toArray());
        List<String> labels = Arrays.stream(changes)
                .mapToObj(at -> figures.formatCell(points.axis().position(at)))
                .toList();
        boolean shown = labelled
                && chart.hasRoomFor(
                        changes, labels.stream().mapToInt(String::length).max().orElse(0));
        IntStream.range(0, changes.length).forEach(c -> chart.rule(changes[c], shown ? labels.get(c) : ""));
    }

    /** A piece along x reaches from change point to change point. */
    private Shape shape(int s) {
        Piece piece = result.pieces().get(s);
        double[] reach = Arrays.stream(points.inSegment(s, points.deviation()))
                .map(sd -> 2 * sd)
                .toArray();
        if (result.input().has(Role.ORDER) || Arrays.stream(reach).distinct().count() > 1) {
            return new Shape(points.inSegment(s, points.position()), points.inSegment(s, points.fitted()), reach);
        }
        int steps = piece.localCoefficients().length > 2 ? SAMPLES : 1;
        double[] x = IntStream.rangeClosed(0, steps)
                .mapToDouble(i -> piece.from() + (piece.to() - piece.from()) * i / steps)
                .toArray();
        double even = reach.length > 0 ? reach[0] : 2 * Math.sqrt(piece.variance());
        return new Shape(
                x,
                Arrays.stream(x).map(piece::predict).toArray(),
                Arrays.stream(x).map(at -> even).toArray());
    }
}
