package io.segfit.internal.methods.counts;

import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.model.Noise;

/**
 * Bounds the deviance of any line through a run of counts, as the run grows, mostly in constant time for each point.
 *
 * <p>It keeps the deviance, gradient and curvature at some line near the best. The third derivative of a count's loss is
 * at most its second, which limits what any other line can gain (Bach, "Self-concordant analysis for logistic
 * regression", 2010). So the bound holds wherever the line is, and the line is moved only to keep the bound close.
 */
final class GrowingLine {
    /** The deviance that a bound may give away, and the moves that one point may cost. They decide only the speed. */
    private static final double SLACK = 0.1;

    private static final int MOST_MOVES = 8;

    private final Noise noise;
    private final SortedCurve sample;
    private final int begin;
    private int end;
    private double lowest = Double.POSITIVE_INFINITY;
    private double highest = Double.NEGATIVE_INFINITY;
    private double bound;

    // The line, in x less that of the first point.
    private double level;
    private double slope;

    // At that line. About the centre, its level and its slope are uncorrelated.
    private double deviance;
    private double information;
    private double centre;
    private double spread;
    private double pull;
    private double moment;

    /** Starts from the level of the first so many points. */
    GrowingLine(Noise noise, SortedCurve sample, int begin, int points) {
        this.noise = noise;
        this.sample = sample;
        this.begin = begin;
        end = begin;
        double events = 0;
        double size = 0;
        for (int i = begin; i < begin + points; i++) {
            events += sample.y()[i];
            size += sample.weights()[i];
        }
        // Half an event more of each kind keeps the level finite.
        level = noise.link((events + 0.5) / (size + 1));
    }

    /** Of the points before this one, which may only rise from call to call. */
    double leastDevianceUpTo(int newEnd) {
        while (end < newEnd) {
            add(end++);
        }
        for (int moves = 0; deviance - bound > SLACK; moves++) {
            double shift = pull / information;
            double turn = (moment - centre * pull) / spread;
            double promised = shift * pull + turn * turn * spread;
            double farthest = Math.max(centre - lowest, highest - centre);
            double leverage = 1 / information + farthest * farthest / spread;
            double reach = Math.sqrt(promised * leverage);
            if (reach < 1) {
                double gain = 2 * (reach + (1 - reach) * Math.log1p(-reach)) / leverage;
                bound = Math.max(bound, deviance - gain);
            }
            double attainable = deviance - promised * (1 - reach / 3);
            if (attainable - bound <= SLACK || moves == MOST_MOVES || !Double.isFinite(reach)) {
                break;
            }
            // Newton's step, shortened so that it is sure to gain.
            double stride = Math.abs(shift) + Math.abs(turn) * farthest;
            double share = Math.log1p(stride) / stride;
            moveBy(share * (shift - turn * centre), share * turn);
        }
        return bound;
    }

    private void moveBy(double rise, double turn) {
        level += rise;
        slope += turn;
        deviance = 0;
        information = 0;
        centre = 0;
        spread = 0;
        pull = 0;
        moment = 0;
        for (int i = begin; i < end; i++) {
            add(i);
        }
    }

    private void add(int point) {
        double x = sample.x()[point] - sample.x()[begin];
        double count = sample.y()[point];
        double size = sample.weights()[point];
        double predictor = level + slope * x;
        double weight = size * noise.slope(predictor);
        double residual = noise.residual(count, size, predictor);
        double away = x - centre;
        double share = weight > 0 ? weight / (information + weight) : 0;
        spread += information * share * away * away;
        centre += share * away;
        information += weight;
        pull += residual;
        moment += residual * x;
        deviance += noise.deviance(count, size, predictor);
        lowest = Math.min(lowest, x);
        highest = Math.max(highest, x);
    }
}
