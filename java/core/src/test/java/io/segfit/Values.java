package io.segfit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Curves for the tests of values, and all that a caller can learn from a value, as text with every digit. */
final class Values {
    static final int POINTS = 48;
    static final double[] X = column(i -> i + 1);

    private Values() {}

    static double[] column(IntToDoubleFunction value) {
        return IntStream.range(0, POINTS).mapToDouble(value).toArray();
    }

    /** A signal with unit noise, rounded to a tenth. */
    static Curve noisy(IntToDoubleFunction signal) {
        Random random = new Random(1);
        return Curve.of(X, column(i -> Math.rint(10 * (signal.applyAsDouble(i) + random.nextGaussian())) / 10));
    }

    static Curve trapezoid() {
        return noisy(i -> 10 + 2 * Math.min(Math.min(i, 12), POINTS - i));
    }

    static Curve withEveryColumn() {
        return trapezoid()
                .withWeights(column(i -> 1 + i % 3))
                .withOrder(column(i -> i + i % 2 * 2.5))
                .withCovariate("höhe", column(i -> i * i % 7))
                .withSeason(6, 1);
    }

    /** A step, a season and a spike. */
    static Curve eventful() {
        return noisy(i -> (i < 25 ? 20 : 40) + 8 * Math.sin(Math.PI * i / 3) + (i == 10 ? 60 : 0));
    }

    static String meaning(Object value) {
        if (value instanceof Fit fit) {
            return meaningOfFit(fit);
        }
        if (value instanceof Detection<?> found) {
            return found.isOk()
                    ? text(meaning(found.fit()), meaning(found.evidence()))
                    : text(found.status(), found.message(), found.culprit());
        }
        if (value instanceof Curve curve) {
            var points = curve.points();
            return text(
                    points.x(),
                    points.y(),
                    points.weights(),
                    points.order(),
                    curve.covariateNames(),
                    points.covariates(),
                    curve.columns().season().covariatesAt(0.7, points.covariates().length));
        }
        if (value instanceof PartitionPosterior law) {
            return text(law.probability(), law.blockCounts(), law.points(), law.pMean(), law.pDeviation());
        }
        return value.toString();
    }

    private static String meaningOfFit(Fit fit) {
        String head = text(fit.model(), fit.status(), fit.culprit(), fit.size(), fit.dropped(), fit.warnings());
        if (!fit.isOk()) {
            return text(head, fit.message());
        }
        List<Object> parts =
                new ArrayList<>(List.of(head, fit.isExact(), fit.breaks(), fit.logLikelihood(), fit.bic()));
        parts.add(text(fit.covariateNames(), fit.covariateCoefficients(), fit.season(0.7)));
        parts.add(text(fit.root(), fit.autocorrelation(), fit.dispersion()));
        parts.add(text(fit.inside().spikes().at(), fit.inside().spikes().values()));
        for (Piece piece : fit.pieces()) {
            parts.add(text(piece.from(), piece.to(), fit.segmentAt(piece.to()), piece.variance(), piece.origin()));
            parts.add(text(piece.localCoefficients(), piece.predict(piece.to())));
        }
        fit.posterior().ifPresent(posterior -> {
            parts.add(posterior.modeProbability());
            for (Law law : List.of(
                    posterior.changePoints().get(0), posterior.changePoints().get(1), posterior.length())) {
                parts.add(text(law.values(), law.probabilities(), law.interval(0.9)));
            }
        });
        return text(parts.toArray());
    }

    private static String text(Object... parts) {
        return Arrays.deepToString(parts);
    }
}
