package io.segfit.cli.write;

import io.segfit.AutoDetector;
import io.segfit.AutoDetector.Candidate;
import io.segfit.BicDetector.Criterion;
import io.segfit.DifferenceDetector;
import io.segfit.DifferenceDetector.Trace;
import io.segfit.PartitionPosterior;
import io.segfit.PartitionPosterior.Point;
import io.segfit.analysis.CurveResult;
import io.segfit.analysis.DetectionFields;
import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.schema.Column;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The lines that give the grounds for a detection. */
final class EvidenceDetails {
    /** Bounds are shown for the numbers this close to the chosen one. */
    private static final int NEAR = 5;

    private static final int MOST_CANDIDATES = 8;
    private static final double LIKELY_COUNT = 0.001;
    private static final double LIKELY_CHANGE = 0.05;

    private EvidenceDetails() {}

    static void add(List<String> lines, CurveResult result) {
        addCriteria(lines, result);
        result.evidence(AutoDetector.Evidence.class).ifPresent(choice -> addChoice(lines, choice, result));
        result.evidence(DifferenceDetector.Evidence.class).ifPresent(tests -> addTests(lines, tests, result.axis()));
        result.evidence(PartitionPosterior.class).ifPresent(posterior -> addPosterior(lines, posterior, result.axis()));
    }

    private static void addCriteria(List<String> lines, CurveResult result) {
        int chosen = result.pieces().size() - 1;
        List<Criterion> criteria = result.criteria();
        Details.addTable(
                lines,
                criteria.stream()
                        .filter(row -> row.changes() == 0 || !row.bound() || Math.abs(row.changes() - chosen) <= NEAR)
                        .toList(),
                List.of(
                        new Column<>("changes", Criterion::changes),
                        new Column<>("log-lik", Criterion::logLikelihood),
                        new Column<>("criterion", Criterion::value),
                        new Column<>(
                                "",
                                row -> row.changes() == chosen
                                        ? "chosen"
                                        : row.bound() ? "or worse; not fitted" : "")));
    }

    private static void addChoice(List<String> lines, AutoDetector.Evidence choice, CurveResult result) {
        Predicate<Candidate> isChosen = one -> one.account().equals(choice.account())
                && one.changes() == choice.changed().size();
        Details.addTable(
                lines,
                choice.candidates().stream()
                        .sorted(Comparator.comparing((Candidate one) -> !isChosen.test(one))
                                .thenComparingDouble(Candidate::value))
                        .limit(MOST_CANDIDATES)
                        .toList(),
                List.of(
                        new Column<>("shape", one -> DetectionFields.shape(one.account(), one.changes())),
                        new Column<>("changes", Candidate::changes),
                        new Column<>(
                                "noise",
                                one -> DetectionFields.noise(one.account())
                                        + (one.account().logarithmic() ? ", log" : "")
                                        + (one.account().period() > 0 ? ", season" : "")),
                        new Column<>("autocorrelation", Candidate::autocorrelation),
                        new Column<>("criterion", Candidate::value),
                        new Column<>("", one -> isChosen.test(one) ? "chosen" : "")));
        if (!choice.outliers().isEmpty()) {
            lines.addAll(List.of("", "  " + Text.count(choice.outliers().size(), "point") + " discounted as spikes"));
            Details.addTable(
                    lines,
                    choice.outliers().stream().limit(FitView.MOST_SPELLED_OUT).toList(),
                    List.of(new Column<>(
                            choice.outliers().size() > FitView.MOST_SPELLED_OUT ? "the first at" : "at",
                            at -> result.axis().position(at))));
        }
    }

    private static void addTests(List<String> lines, DifferenceDetector.Evidence tests, Axis axis) {
        Details.addTable(
                lines,
                tests.brackets(),
                List.of(
                        new Column<>("bracket from", bracket -> axis.position(bracket.from())),
                        new Column<>("to", bracket -> axis.position(bracket.to())),
                        new Column<>("", bracket -> bracket.crossed() ? "" : "the marks did not cross")));
        Details.addTable(
                lines,
                tests.traces(),
                List.of(
                        new Column<>("positions", trace -> axis.position(trace.position())),
                        new Column<>("intercepts ascending", Trace::interceptAscending),
                        new Column<>("p ascending", Trace::pAscending),
                        new Column<>("intercepts descending", Trace::interceptDescending),
                        new Column<>("p descending", Trace::pDescending)));
    }

    private static void addPosterior(List<String> lines, PartitionPosterior posterior, Axis axis) {
        double[] counts = posterior.blockCounts();
        Details.addTable(
                lines,
                IntStream.range(0, counts.length)
                        .filter(c -> counts[c] >= LIKELY_COUNT)
                        .boxed()
                        .toList(),
                List.of(new Column<>("changes", c -> c), new Column<>("probability", c -> counts[c])));
        Details.addTable(
                lines,
                posterior.points().stream()
                        .filter(point -> point.changeProbability() >= LIKELY_CHANGE)
                        .toList(),
                List.of(
                        new Column<>("positions", point -> axis.position(point.position())),
                        new Column<>("change probabilities", Point::changeProbability)));
    }
}
