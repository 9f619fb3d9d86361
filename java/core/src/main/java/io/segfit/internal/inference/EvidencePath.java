package io.segfit.internal.inference;

import io.segfit.Family;
import io.segfit.internal.inference.Crossings.Cell;
import io.segfit.internal.inference.Crossings.Motion;
import io.segfit.internal.linear.Products;
import io.segfit.internal.model.Noise;
import java.util.ArrayList;
import java.util.List;

/**
 * How the evidence for a change moves with its place, cut into the cells over which {@link Crossings} sums. All of it
 * follows from refitting the fitted curve itself: what a place then leaves unexplained is the part of the evidence that
 * it does not share with the fitted place.
 */
final class EvidencePath {
    /**
     * By so many deviations of one step, a random walk's peak falls short of a Brownian motion's. It is -zeta(1/2) /
     * sqrt(2 pi) (Siegmund, 1985).
     */
    private static final double OVERSHOOT = 0.5826;

    /** Stands for infinite evidence, where the model itself fixes the size of the change. */
    private static final double CERTAIN = 1e12;

    /**
     * A bend's cut-off exceeds the textbook's by a term in one over the evidence. At so many times that cut-off, the term
     * is lost in the error of the grid.
     */
    private static final double MARKED = 1000;

    // The grid. A cell spans so many standard errors and radians at most, and none is cut that lies so many standard
    // errors beyond the textbook interval.
    private static final double LONGEST_STEP = 0.4;
    private static final double WIDEST_ANGLE = 0.15;
    private static final double FAR = 6;
    private static final double LEAST_POINTS = 0.125;
    private static final int MOST_HALVINGS = 40;

    private final WorkingFit fit;
    private final int changePoint;
    private final double[] variances;
    private final SegmentPair pair;
    private final double fitted;
    private final double fittedPoints;
    private final int points;
    private final boolean varianceChanges;
    private final double ofMean;
    private final double ofVariance;
    private final double evidence;

    /**
     * The path at one place.
     *
     * @param before how many of the pair's points lie to its left, with a fraction for the gap that it is in
     * @param smooth the motion for a unit of x
     * @param rough the motion for one point
     */
    private record Node(
            double place,
            double before,
            double distance,
            double smoothDistance,
            double surplus,
            Motion smooth,
            Motion rough) {
        double angle() {
            return Math.sqrt(2 * distance);
        }
    }

    /**
     * What a refit loses, and how its evidence moves, for a unit of x at a bend and for one point at a jump.
     *
     * @param pull the motion along the change, times the evidence
     */
    private record Refit(double loss, double pull, double total) {
        Refit towards(Refit other, double share) {
            return new Refit(
                    loss + share * (other.loss - loss),
                    pull + share * (other.pull - pull),
                    total + share * (other.total - total));
        }
    }

    EvidencePath(WorkingFit fit, int changePoint, double[] variances) {
        this.fit = fit;
        this.changePoint = changePoint;
        this.variances = variances;
        pair = new SegmentPair(fit, changePoint, variances, false);
        fitted = fit.changePoints()[changePoint];
        points = fit.size(changePoint) + fit.size(changePoint + 1);
        fittedPoints = before(fitted);
        varianceChanges = fit.changesVariance(changePoint);
        ofMean = pair.changingTerms() == 0
                ? CERTAIN
                : pair.refit(fit.ends()[changePoint], fitted, fit.spec().sharedTerms() + pair.changingTerms())
                        .rss();
        ofVariance = varianceChanges ? evidenceOfVariances() : 0;
        evidence = Math.max(ofMean + ofVariance, Double.MIN_NORMAL);
    }

    /** The cut-off, in twice the log-likelihood at known variances. It is at least the textbook's, which is given. */
    double cutoff(double level, double textbook) {
        if (fit.spec().continuous() && !varianceChanges && evidence > MARKED * textbook) {
            return textbook;
        }
        Node centre = node(fitted);
        List<Cell> cells = new ArrayList<>();
        double far = Math.sqrt(textbook) + FAR;
        cut(centre, node(pair.lowest), 0, far, cells);
        cut(centre, node(pair.highest), 0, far, cells);
        int entries = Math.max(pair.changingTerms(), 1) + (varianceChanges ? 1 : 0);
        double continuous = new Crossings(cells, evidence, entries).cutoff(1 - level, textbook);
        return Math.max(textbook, continuous - 2 * OVERSHOOT * deviationOfStep(continuous));
    }

    /**
     * Of the log-likelihood, when one point changes sides. A few points can feign a large change of variance, so that
     * counts only with the least size that the cut-off leaves it.
     */
    private double deviationOfStep(double cutoff) {
        double sure = Math.max(Math.sqrt(ofVariance) - Math.sqrt(cutoff), 0);
        double ofJump = fit.spec().continuous() ? 0 : jump(fitted).pull;
        return Math.sqrt(ofJump + sure * sure * (1 / fittedPoints + 1 / (points - fittedPoints)));
    }

    /** Twice the log-likelihood that two variances gain over one. Student's errors tell less of their scale. */
    private double evidenceOfVariances() {
        double share = (double) fit.size(changePoint) / points;
        double ratio = variances[changePoint] / variances[changePoint + 1];
        Noise noise = fit.spec().noise();
        double efficiency = noise.family() == Family.STUDENT ? noise.freedom() / (noise.freedom() + 3) : 1;
        return Math.max(efficiency * points * (Math.log1p(share * (ratio - 1)) - share * Math.log(ratio)), 0);
    }

    private void cut(Node inner, Node outer, int halvings, double far, List<Cell> cells) {
        double width = Math.abs(outer.place - inner.place);
        double crossed = Math.abs(outer.before - inner.before);
        Motion smooth = mean(inner.smooth, outer.smooth, width * width);
        Motion rough = mean(inner.rough, outer.rough, crossed);
        double turn = Math.abs(outer.angle() - inner.angle());
        double root = Math.sqrt(evidence);
        boolean wide = Math.max(turn, Math.sqrt(smooth.total()) + rough.total()) > WIDEST_ANGLE;
        // A fit with no change has no direction but rounding's, which would never stop turning.
        boolean coarse = turn * root > LONGEST_STEP || (wide && crossed > LEAST_POINTS);
        double middle = (inner.place + outer.place) / 2;
        if (coarse
                && Math.min(inner.angle(), outer.angle()) * root < far
                && halvings < MOST_HALVINGS
                && middle != inner.place
                && middle != outer.place) {
            Node between = node(middle);
            cut(inner, between, halvings + 1, far, cells);
            cut(between, outer, halvings + 1, far, cells);
        } else {
            double angle = (inner.angle() + outer.angle()) / 2;
            cells.add(new Cell(
                    angle * angle / 2,
                    outer.distance - inner.distance,
                    outer.smoothDistance - inner.smoothDistance,
                    (inner.surplus + outer.surplus) / 2,
                    outer.surplus - inner.surplus,
                    smooth,
                    rough));
        }
    }

    private static Motion mean(Motion a, Motion b, double extent) {
        return new Motion((a.along() + b.along()) / 2 * extent, (a.total() + b.total()) / 2 * extent);
    }

    private Node node(double place) {
        boolean bends = fit.spec().continuous();
        Refit mean = bends ? bend(place) : jump(place);
        double loss = Math.min(mean.loss, ofMean);
        double meanFall = loss > 0 ? loss / (1 + Math.sqrt(1 - loss / ofMean)) : 0;

        // The evidence for two variances is a standardised Brownian bridge in the number of points.
        double before = before(place);
        double odds = before * (points - fittedPoints) / (fittedPoints * (points - before));
        double shared = Math.min(odds, 1 / odds);
        double step = varianceChanges ? 1 / before + 1 / (points - before) : 0;

        double kept = ofMean - loss + ofVariance * shared;
        double perKept = kept > 1e-9 * evidence ? 1 / kept : 0;
        double varianceAlong = step * ofVariance * shared * perKept;
        double distance = (meanFall + ofVariance * (1 - Math.sqrt(shared))) / evidence;
        double surplus = varianceChanges ? Math.max(1 - shared - distance * (2 - distance), 0) : 0;
        return bends
                ? new Node(
                        place,
                        before,
                        distance,
                        meanFall / evidence,
                        surplus,
                        new Motion(mean.pull * perKept, mean.total),
                        new Motion(varianceAlong, step))
                : new Node(
                        place,
                        before,
                        distance,
                        0,
                        surplus,
                        new Motion(0, 0),
                        new Motion(mean.pull * perKept + varianceAlong, mean.total + step));
    }

    /** Moving a knot opens the last condition of its join, at a rate that is the change in the next term. */
    private Refit bend(double place) {
        int next = fit.spec().sharedTerms();
        Products sums = pair.refit(pair.breakAt(place), place, next - 1);
        double opening = sums.impose(pair.change(place, next - 1));
        return moving(sums, pair.change(place, next), opening > 0 ? next * next / opening : 0);
    }

    /** A jump is taken to slide from one break to the next, and {@link #OVERSHOOT} makes up for that. */
    private Refit jump(double place) {
        int at = pair.breakAt(place);
        double share = shareOfGap(at, place);
        Refit here = jumpAt(at);
        return share > 0 ? here.towards(jumpAt(pair.breakAt(fit.sample().key()[at])), share) : here;
    }

    private Refit jumpAt(int at) {
        double variance = variances[at < fit.ends()[changePoint] ? changePoint : changePoint + 1];
        double information = fit.weights()[at] / variance * (1 - fit.rho()) * (1 - fit.rho());
        return moving(
                pair.refit(at, fit.sample().key()[at - 1], 0),
                pair.change(fit.sample().x()[at], 0),
                information);
    }

    private static Refit moving(Products sums, double[] change, double information) {
        double size = sums.value(change);
        return new Refit(sums.rss(), information * size * size, information * sums.variance(change));
    }

    private double before(double place) {
        int at = pair.breakAt(place);
        int next = pair.breakAt(fit.sample().key()[at]);
        return at - fit.begin(changePoint) + shareOfGap(at, place) * (next - at);
    }

    private double shareOfGap(int at, double place) {
        double[] keys = fit.sample().key();
        return (place - keys[at - 1]) / (keys[at] - keys[at - 1]);
    }
}
