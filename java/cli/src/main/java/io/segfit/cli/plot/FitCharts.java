package io.segfit.cli.plot;

import io.segfit.DifferenceDetector;
import io.segfit.Family;
import io.segfit.Log;
import io.segfit.Piece;
import io.segfit.Quantity;
import io.segfit.analysis.CurveResult;
import io.segfit.analysis.Inferred;
import io.segfit.analysis.WriteUp;
import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.InputCurve;
import io.segfit.analysis.data.Role;
import io.segfit.analysis.data.Text;
import io.segfit.cli.write.Rounding;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Draws one fitted curve, and its residuals. */
record FitCharts(CurveResult result, PlottedPoints points) {

    private static final int SAMPLES = 40;
    private static final int SAMPLES_IN_A_WAVE = 8;
    private static final int MOST_SAMPLES = 4000;
    private static final int LEAST_PIECE_WIDTH = 12;

    /** A piece as it is drawn, or a band about it. */
    private record Line(double[] x, double[] y) {}

    private record Band(double[] x, double[] lower, double[] upper) {
        /** Its middle for the sign 1, and half its height for -1. */
        double[] combined(int sign) {
            return IntStream.range(0, x.length)
                    .mapToDouble(i -> (upper[i] + sign * lower[i]) / 2)
                    .toArray();
        }
    }

    Scale across() {
        return Scale.around(
                DoubleStream.concat(
                        Arrays.stream(points.position()), predictions().stream().mapToDouble(WriteUp.Prediction::x)),
                points.axis(),
                hasLogOfX());
    }

    Chart fit(int width, int height, String title) {
        double[] predicted = predictions().stream()
                .mapToDouble(prediction -> prediction.y().estimate())
                .toArray();
        DoubleStream shown = Stream.of(points.y(), points.edge(-2), points.edge(2), predicted)
                .flatMapToDouble(Arrays::stream);
        Chart chart = new Chart(
                width,
                height,
                title,
                across(),
                Scale.around(shown, Axis.NUMBER, points.scatter() == Scatter.MULTIPLIED));
        if (isCrowded(width)) {
            return chart.dots(dotStyle(width), points.position(), points.y())
                    .dots("small fitted " + Chart.colour(1), points.position(), points.fitted())
                    .rug(result.fit().changePoints());
        }
        markChanges(chart, true);
        int[] segments = segments().toArray();
        List<Line> lines = IntStream.of(segments).mapToObj(this::line).toList();
        for (int s = 0; s < segments.length; s++) {
            Band band = band(segments[s], lines.get(s));
            chart.band(Chart.colour(s), band.x(), band.combined(1), band.combined(-1));
        }
        chart.dots(dotStyle(width), points.position(), points.y());
        for (int s = 0; s < segments.length; s++) {
            chart.line(Chart.colour(s), lines.get(s).x(), lines.get(s).y());
        }
        if (predicted.length > 0) {
            double[] places =
                    predictions().stream().mapToDouble(WriteUp.Prediction::x).toArray();
            chart.dots("predicted", places, predicted);
        }
        List<String> sizes =
                result.input().columns().names(points.scatter() == Scatter.RATES ? Role.EXPOSURE : Role.TRIALS);
        String up = result.input().columns().names(Role.Y).get(0)
                + sizes.stream().map(name -> " / " + name).collect(Collectors.joining());
        return chart.labelled(acrossName(result), up);
    }

    /** The column that a curve is drawn along, with the unit of an image's. */
    static String acrossName(CurveResult result) {
        InputCurve input = result.input();
        String name = input.columns()
                .names(input.has(Role.ORDER) ? Role.ORDER : Role.X)
                .get(0);
        return input.axis() == Axis.NUMBER && input.unit() != null ? name + " (" + input.unit() + ")" : name;
    }

    Chart residuals(int width, int height) {
        double[] residuals = points.residuals();
        double[] reach = Arrays.stream(points.deviation())
                .map(sd -> points.scatter().isOfCounts() ? 2 : 2 * sd)
                .toArray();
        double furthest = DoubleStream.concat(Arrays.stream(residuals).map(Math::abs), Arrays.stream(reach))
                .filter(Double::isFinite)
                .max()
                .orElse(1);
        Chart chart = new Chart(
                width,
                height,
                points.scatter().residualsTitle,
                across(),
                Scale.around(DoubleStream.of(-furthest, furthest), Axis.NUMBER));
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
        Inferred.Ranges intervals = result.inferred().intervals();
        String ranges = intervals != null
                ? " Grey strips: " + Rounding.of(100 * intervals.level()) + "% intervals (" + intervals.method() + ")."
                : brackets().isEmpty() ? "" : " Grey strips: brackets.";
        WriteUp writeUp = result.inferred().writeUp();
        String bands = writeUp != null && !writeUp.predictions().isEmpty()
                ? Rounding.of(100 * writeUp.level()) + "% confidence in the curve. Red: predictions."
                : result.fit().model().family() == Family.STUDENT
                        ? "twice the scale of the noise."
                        : "two standard deviations of the noise.";
        return (isCrowded(width)
                        ? "Orange: fitted values. Ticks above: change points."
                        : "Bands: " + bands + " Dashed: change points." + ranges)
                + (points.scatter() == Scatter.RATES ? " Counts are drawn as rates." : "")
                + (points.scatter() == Scatter.SHARES ? " Counts are drawn as shares of their trials." : "")
                + (result.input().has(Role.COVARIATES) ? " The covariates' effect is taken out of y." : "")
                + (points.isThinned()
                        ? " Drawn: " + Text.count(points.position().length, "point") + " of "
                                + Text.grouped(points.total()) + ", with the extremes."
                        : "");
    }

    private List<DifferenceDetector.Bracket> brackets() {
        return result.evidence(DifferenceDetector.Evidence.class)
                .map(DifferenceDetector.Evidence::brackets)
                .orElse(List.of());
    }

    private String dotStyle(int width) {
        return points.position().length > width / 2 ? "dense" : width < 500 ? "small" : "sparse";
    }

    private void markChanges(Chart chart, boolean labelled) {
        Inferred.Ranges intervals = result.inferred().intervals();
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

    private List<WriteUp.Prediction> predictions() {
        WriteUp writeUp = result.inferred().writeUp();
        return writeUp == null ? List.of() : writeUp.predictions();
    }

    private boolean hasLogOfX() {
        Log log = result.fit().model().log();
        return log == Log.X || log == Log.XY;
    }

    /** A piece along x reaches from change point to change point, and an outer one on to any prediction. */
    private Line line(int s) {
        if (result.input().has(Role.ORDER)) {
            return new Line(points.inSegment(s, points.position()), points.inSegment(s, points.fitted()));
        }
        Piece piece = result.pieces().get(s);
        var asked = predictions().stream().mapToDouble(WriteUp.Prediction::x).summaryStatistics();
        double from = s == 0 ? Math.min(piece.from(), asked.getMin()) : piece.from();
        double to = s == result.pieces().size() - 1 ? Math.max(piece.to(), asked.getMax()) : piece.to();
        boolean straight =
                piece.localCoefficients().length <= 2 && !points.scatter().isOfCounts() && asked.getCount() == 0;
        int steps = straight ? 1 : SAMPLES;
        double period = result.input().columns().period();
        if (period > 0) {
            double waves = result.input().columns().harmonics() * (to - from) / period;
            steps = (int) Math.min(SAMPLES + SAMPLES_IN_A_WAVE * waves, MOST_SAMPLES);
        }
        int last = steps;
        double[] x = IntStream.rangeClosed(0, last)
                .mapToDouble(i ->
                        hasLogOfX() ? from * Math.pow(to / from, (double) i / last) : from + (to - from) * i / last)
                .toArray();
        return new Line(
                x,
                Arrays.stream(x).map(at -> PlottedPoints.value(result, s, at)).toArray());
    }

    private Band band(int s, Line line) {
        WriteUp writeUp = result.inferred().writeUp();
        if (writeUp != null && !writeUp.predictions().isEmpty()) {
            // Just inside its ends, which might belong to a neighbour.
            double low = line.x()[0] + 1e-3 * (line.x()[1] - line.x()[0]);
            int last = line.x().length - 1;
            double high = line.x()[last] - 1e-3 * (line.x()[last] - line.x()[last - 1]);
            List<Quantity> curve = Arrays.stream(line.x())
                    .mapToObj(x -> writeUp.summary().prediction(Math.min(Math.max(x, low), high)))
                    .toList();
            return new Band(
                    line.x(),
                    curve.stream().mapToDouble(y -> y.interval().lower()).toArray(),
                    curve.stream().mapToDouble(y -> y.interval().upper()).toArray());
        }
        double[] deviations = points.inSegment(s, points.deviation());
        if (result.input().has(Role.ORDER)
                || points.scatter().isOfCounts()
                || Arrays.stream(deviations).distinct().count() > 1) {
            return new Band(
                    points.inSegment(s, points.position()),
                    points.inSegment(s, points.edge(-2)),
                    points.inSegment(s, points.edge(2)));
        }
        double reach = 2
                * (deviations.length > 0
                        ? deviations[0]
                        : Math.sqrt(result.pieces().get(s).variance()));
        return new Band(
                line.x(),
                Arrays.stream(line.y())
                        .map(y -> points.scatter().away(y, -reach))
                        .toArray(),
                Arrays.stream(line.y())
                        .map(y -> points.scatter().away(y, reach))
                        .toArray());
    }
}
