package io.segfit.cli.plot;

import io.segfit.AutoDetector;
import io.segfit.BicDetector;
import io.segfit.PartitionPosterior;
import io.segfit.Posterior;
import io.segfit.Profile;
import io.segfit.analysis.CurveResult;
import io.segfit.analysis.PanelResult;
import io.segfit.analysis.data.Outcome;
import io.segfit.analysis.data.Text;
import io.segfit.cli.write.FitView;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** The figures of one curve, or of a panel, and the body of its report. */
final class SinglePage {
    static final int WIDTH = 940;

    private static final int WIDTH_IN_BATCH = 620;
    private static final int IMAGE_IN_BATCH = 240;
    private static final int MOST_POINTS = 6000;
    private static final int PIECES_CLOSE_UP = 12;
    private static final int MOST_DETAILS = 300;

    private SinglePage() {}

    /** From the lines that describe it, the first of which is its title. */
    static String html(String heading, List<String> details, List<Figure> figures) {
        StringBuilder body = new StringBuilder(Markup.element(heading, details.get(0)));
        for (Figure figure : figures) {
            body.append("<figure>")
                    .append(figure.svg())
                    .append(Markup.element("figcaption", figure.caption()))
                    .append("</figure>");
        }
        if (details.size() > 1) {
            body.append("<pre tabindex=\"0\">");
            details.stream()
                    .skip(1)
                    .limit(MOST_DETAILS)
                    .forEach(line -> body.append(Markup.escape(line)).append('\n'));
            body.append("</pre>")
                    .append(
                            details.size() > MOST_DETAILS + 1
                                    ? Markup.note("Only the first " + MOST_DETAILS + " lines are shown.")
                                    : "");
        }
        return body.toString();
    }

    /** What a plot shows. */
    static List<Figure> main(Subject subject) {
        CurveResult result = subject.result();
        if (!result.isOk()) {
            return List.of(failure(result));
        }
        FitCharts charts = charts(result);
        String length = Double.isNaN(result.fit().length()) ? "" : ", length " + FitView.length(result);
        List<Figure> figures = new ArrayList<>(List.of(new Figure(
                charts.fit(WIDTH, 420, result.id() + ": " + FitView.segments(result) + length),
                charts.caption(WIDTH))));
        FootprintImage image = subject.image();
        if (image != null) {
            figures.add(0, image.figure(WIDTH, 400));
        }
        if (charts.isCrowded(WIDTH)) {
            figures.add(closeUp(result));
        }
        int changes = result.pieces().size() - 1;
        List<BicDetector.Criterion> criteria = subject.criteria().get();
        result.evidence(AutoDetector.Evidence.class)
                .ifPresent(choice -> figures.add(CriterionFigures.ofAuto(choice, changes)));
        if (!criteria.isEmpty()) {
            figures.addAll(CriterionFigures.ofBic(criteria, changes));
        }
        return figures;
    }

    private static Figure closeUp(CurveResult result) {
        int[] breaks = result.fit().breaks();
        int first = (breaks.length - PIECES_CLOSE_UP) / 2;
        FitCharts charts = new FitCharts(
                result, PlottedPoints.of(result, MOST_POINTS, breaks[first], breaks[first + PIECES_CLOSE_UP]));
        String title =
                "Close up: pieces " + Text.grouped(first + 2L) + " to " + Text.grouped(first + 1L + PIECES_CLOSE_UP);
        return new Figure(charts.fit(WIDTH, 300, title), charts.caption(WIDTH));
    }

    static Figure headline(PanelResult panel) {
        if (!panel.isOk()) {
            return failure(panel);
        }
        double[] positions = panel.fit().positions();
        Chart chart = EvidenceCharts.probabilities(
                WIDTH,
                340,
                "Share of the series that change just after each time",
                EvidenceCharts.aroundBars(positions, panel.axis()),
                positions,
                panel.fit().distribution());
        return new Figure(chart, panel.allowsNoChange() ? "The bar at the very last time stands for no change." : "");
    }

    /** What a report shows, given the {@link #main} figures. */
    static List<Figure> all(Subject subject, List<Figure> main) {
        List<Figure> figures = new ArrayList<>(main);
        if (subject.result().isOk()) {
            FitCharts charts = charts(subject.result());
            figures.add(
                    subject.image() == null ? 1 : 2, new Figure(charts.residuals(WIDTH, EvidenceCharts.HEIGHT), ""));
            addEvidence(figures, subject, charts.across());
        }
        return figures;
    }

    /** What the report of a batch shows of one of its curves. */
    static List<Figure> inBatch(Subject subject, int mostPoints) {
        CurveResult result = subject.result();
        if (!result.isOk()) {
            return List.of(failure(result));
        }
        FitCharts charts = new FitCharts(result, PlottedPoints.of(result, mostPoints));
        List<Figure> figures = new ArrayList<>(List.of(
                new Figure(charts.fit(WIDTH_IN_BATCH, 300, "Fit"), charts.caption(WIDTH_IN_BATCH)),
                new Figure(charts.residuals(WIDTH_IN_BATCH, 224), "")));
        FootprintImage image = subject.image();
        if (image != null) {
            figures.add(image.figure(WIDTH_IN_BATCH, IMAGE_IN_BATCH));
        }
        return figures;
    }

    private static Figure failure(Outcome result) {
        return new Figure("", 0, result.id() + " was not fitted: " + result.message());
    }

    private static FitCharts charts(CurveResult result) {
        return new FitCharts(result, PlottedPoints.of(result, MOST_POINTS));
    }

    private static void addEvidence(List<Figure> figures, Subject subject, Scale across) {
        PartitionPosterior partitions =
                subject.result().evidence(PartitionPosterior.class).orElse(null);
        Optional<Posterior> posterior = subject.result().fit().posterior();
        Supplier<List<Profile>> profiles = subject.profiles();
        if (posterior.isPresent()) {
            figures.add(new Figure(
                    EvidenceCharts.posteriors(WIDTH, across, posterior.get().changePoints()), ""));
        } else if (partitions != null) {
            figures.add(new Figure(
                    EvidenceCharts.probabilities(
                            WIDTH,
                            EvidenceCharts.HEIGHT,
                            "Posterior probability of a change just after each point",
                            across,
                            partitions.points().stream()
                                    .mapToDouble(PartitionPosterior.Point::position)
                                    .toArray(),
                            partitions.points().stream()
                                    .mapToDouble(PartitionPosterior.Point::changeProbability)
                                    .toArray()),
                    ""));
        } else if (profiles != null) {
            List<Profile> found = profiles.get();
            figures.add(
                    found.isEmpty()
                            ? new Figure(
                                    "",
                                    0,
                                    "The likelihood profile is left out, since it would take long on this curve; --profile writes it, unless --time-limit cuts it short.")
                            : new Figure(
                                    EvidenceCharts.profiles(WIDTH, across, found),
                                    "Values below " + EvidenceCharts.DEEPEST + " are drawn at " + EvidenceCharts.DEEPEST
                                            + "."));
        }
    }
}
