package io.segfit.internal.methods.together;

import io.segfit.internal.concurrent.Deadline;
import io.segfit.internal.methods.together.Lattice.Cell;
import io.segfit.internal.model.FitFlags;
import io.segfit.internal.model.Spec;
import io.segfit.internal.solver.BestCandidates;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the given number of change points at which the curves' deviances have the least sum.
 *
 * <p>Ever finer {@linkplain Lattice lattices} dismiss most places, and their best paths lead to good change points. What
 * is left is then tried from left to right, with the joins of the segments so far and the lattice's bound for the rest.
 * Each step visits every curve once.
 *
 * <p>Constraints can only raise a deviance. So every bound holds for them as it is, and the engine judges what is left.
 */
public final class PlaceSearch {
    private static final int FIRST_CELLS = 32;

    /** A table for the segments between so many takes 130 MB. */
    private static final int MOST_CELLS = 4096;

    /** Without a time limit, the proof is given up after so many fits of a curve, which take some tens of seconds. */
    private static final int MOST_FITS = 1 << 26;

    /** But however many the curves, there is time to try every pair of 500 places. */
    private static final int FEWEST_TRIES = 1 << 17;

    /** A try merges and joins several runs, and an entry of a lattice merges one. */
    private static final int ENTRIES_IN_A_TRY = 4;

    /** A call of the engine costs about as much as so many tries of a curve. */
    private static final int TRIES_IN_A_CALL = 32;

    /** For each point, far more than rounding can add to a bound. */
    private static final double ROUNDING = 1e-8;

    private final Spec spec;
    private final Room room;
    private final Deadline deadline;
    private final @Nullable Judge constrained;
    private final List<Deviance> curves;
    private final double[] shares;
    private final long points;

    /** With their deviances, in the order that settles a tie. */
    private final NavigableMap<int[], Double> finalists = new TreeMap<>(Arrays::compare);

    private Lattice lattice;
    private int[] best;
    private double least = Double.POSITIVE_INFINITY;
    private double toBeat = Double.POSITIVE_INFINITY;
    private long triesLeft;

    /** The tries that are left before the lattice in hand is halved. */
    private long patience;

    private int flags;

    /** Gives the deviance of each member at some change points, or infinity where it cannot be fitted. */
    interface Judge {
        IntToDoubleFunction at(double[] changePoints);
    }

    /** The judge is null unless the model has constraints. */
    PlaceSearch(List<Member> members, Spec spec, Room room, Deadline deadline, @Nullable Judge constrained) {
        this.constrained = constrained;
        this.spec = spec;
        this.room = room;
        this.deadline = deadline;
        curves = members.stream().map(m -> new Deviance(m, spec, room)).toList();
        shares = new double[curves.size()];
        points = members.stream().mapToLong(Member::size).sum();
        triesLeft = deadline.secondsLeft() > 0 ? Long.MAX_VALUE : Math.max(MOST_FITS / shares.length, FEWEST_TRIES);
        best = room.admit(IntStream.range(1, spec.segments())
                .map(c -> (int) ((long) c * room.last() / spec.segments()))
                .toArray());
        least = judge(best, Double.POSITIVE_INFINITY);
        lattice = new Lattice(spec, room, Lattice.split(Lattice.whole(room), FIRST_CELLS, new int[0]));
        if (fill()) {
            improve();
        }
    }

    /** The sum of the curves' -2l at the best change points so far. */
    public double deviance() {
        return least;
    }

    /** Those change points, in the units of the curves' keys. */
    public double[] changePoints() {
        return keysOf(best);
    }

    /** The {@link FitFlags} that say why the search proves nothing, if it does not. */
    public int flags() {
        int own = flags | (isThinned() ? FitFlags.NOT_PROVEN : 0);
        return curves.stream().mapToInt(Deviance::flags).reduce(own, (a, b) -> a | b);
    }

    /**
     * Finds the best change points, unless their deviance is above a given one.
     *
     * @return their deviance, or else a lower bound on it that is no less than the given one; without a proof, the
     *     deviance of the best that were found
     */
    public double finish(double wanted) {
        toBeat = wanted;
        if (flags == 0 && lattice.bound() > limit()) {
            return lattice.bound();
        }
        if (flags == 0) {
            explore();
        }
        if (flags == 0 && !finalists.isEmpty()) {
            BestCandidates<int[]> ties = new BestCandidates<>();
            finalists.forEach((places, deviance) -> ties.offer(-deviance / 2, () -> places));
            best = ties.winner();
        }
        return flags == 0 ? Math.min(least, wanted) : least;
    }

    /** Settles all the paths of the lattice in hand. */
    private void explore() {
        while (flags == 0 && lattice.bound() <= limit()) {
            List<Cell> left = lattice.survivors(limit());
            List<Cell> finer = Lattice.split(left, 2, best);
            if (finer.size() == left.size() || (finer.size() > MOST_CELLS && spec.segments() > 2)) {
                tryAllOrHalve(left);
                return;
            }
            if (moveTo(finer) && lattice.bound() <= limit()) {
                improve();
            }
        }
    }

    /**
     * The bound for a common variance is tighter the more alike the paths are. So once trying them has cost as much as
     * a lattice does, each half of them gets a lattice of its own. That does not pay with joins, which no lattice sees.
     */
    private void tryAllOrHalve(List<Cell> left) {
        List<List<Cell>> halves = spec.groups() == 1 && !spec.continuous() ? Lattice.halves(left, best) : List.of();
        patience = halves.isEmpty() ? Long.MAX_VALUE : lattice.size() / ENTRIES_IN_A_TRY;
        tryAll(new int[best.length], 0, 0, lattice.constant());
        boolean gaveUp = patience < 0;
        for (List<Cell> half : halves) {
            if (gaveUp && flags == 0 && moveTo(half)) {
                explore();
            }
        }
    }

    /** Change points with a higher bound can neither win nor tie. */
    private double limit() {
        double value = Math.min(least, toBeat);
        return value + 2 * BestCandidates.tie(value / 2) + ROUNDING * points;
    }

    /** Takes another lattice in hand. Returns false if the time ran out. */
    private boolean moveTo(List<Cell> cells) {
        lattice = new Lattice(spec, room, cells);
        return fill();
    }

    private boolean fill() {
        int[] focus = room.admit(lattice.nearest(best));
        curves.forEach(curve -> curve.focusOn(focus));
        flags |= lattice.fill(curves, deadline) ? 0 : FitFlags.TIMED_OUT;
        return flags == 0;
    }

    boolean isThinned() {
        return room.isThinned();
    }

    /** Walks downhill from the best change points of a thinned room. */
    void refine(double[] changePoints) {
        int[] places = Arrays.stream(changePoints).mapToInt(room::placeOf).toArray();
        walk(places, 1 + room.last() / Room.ENOUGH_PLACES, true);
    }

    /** Walks downhill from the lattice's best path. The bound is a close guide, unless constraints bind. */
    private void improve() {
        int width = lattice.cells().stream()
                .mapToInt(cell -> cell.last() - cell.middle())
                .max()
                .orElseThrow();
        walk(lattice.bestPath(), width, constrained != null);
    }

    /** Moves one change point at a time, in steps that halve. */
    private void walk(int[] start, int firstStep, boolean exactly) {
        int[] places = room.admit(start);
        double reached = exactly ? judge(places, Double.POSITIVE_INFINITY) : bound(places);
        int step = firstStep;
        while (step > 0 && !isStopped()) {
            double before = reached;
            for (int move = 0; move < 2 * places.length; move++) {
                int[] moved = places.clone();
                moved[move / 2] += move % 2 == 0 ? -step : step;
                moved = room.admit(moved);
                double value = exactly ? judge(moved, reached) : bound(moved);
                if (value < reached) {
                    reached = value;
                    places = moved;
                }
            }
            step = reached < before - 2 * BestCandidates.tie(before / 2) ? step : step / 2;
        }
        if (!Arrays.equals(places, best)) {
            offer(places, judge(places, least));
        }
    }

    /** Tries each place for the end of a segment that begins in a cell, given the bound for those before it. */
    private void tryAll(int[] places, int segment, int from, double past) {
        List<Cell> cells = lattice.cells();
        int earliest =
                Math.max(room.earliest(segment), room.earliestEnd(segment, segment == 0 ? -1 : places[segment - 1]));
        for (int to = from; to < cells.size(); to++) {
            Cell cell = cells.get(to);
            double onwards = past + lattice.onwards(segment, from, to);
            int latest = Math.min(cell.last(), room.latest(segment));
            for (int place = Math.max(cell.first(), earliest); place <= latest && onwards <= limit(); place++) {
                flags |= --triesLeft < 0 ? FitFlags.NOT_PROVEN : 0;
                if (isStopped() || --patience < 0) {
                    return;
                }
                places[segment] = place;
                if (segment == places.length - 1) {
                    double value = judge(places, limit());
                    Map.Entry<int[], Double> earlier = finalists.floorEntry(places);
                    if (value <= limit() && (earlier == null || value < earlier.getValue())) {
                        finalists.put(places.clone(), value);
                        offer(places, value);
                    }
                    continue;
                }
                double first = lattice.constant();
                for (Deviance curve : curves) {
                    first += curve.ofFirst(places, segment + 1, cell.middle());
                }
                if (first + lattice.rest(segment + 1, to) <= limit()) {
                    tryAll(places, segment + 1, to, first);
                }
            }
        }
    }

    private double[] keysOf(int[] places) {
        return Arrays.stream(places).mapToDouble(room::key).toArray();
    }

    private boolean isStopped() {
        deadline.checkRunning();
        flags |= deadline.isOutOfTime() ? FitFlags.TIMED_OUT : 0;
        return flags != 0;
    }

    private void offer(int[] places, double deviance) {
        if (deviance < least) {
            least = deviance;
            best = places.clone();
        }
    }

    private double bound(int[] places) {
        double total = 0;
        for (int c = 0; c < shares.length; c++) {
            shares[c] = curves.get(c).ofAll(places);
            total += shares[c];
        }
        return total;
    }

    /** The sum of the deviances; or, if that is above {@code wanted}, some value that is so too. */
    private double judge(int[] places, double wanted) {
        double total = bound(places);
        if (constrained != null && total <= wanted) {
            triesLeft -= TRIES_IN_A_CALL;
            IntToDoubleFunction deviance = constrained.at(keysOf(places));
            for (int c = 0; c < shares.length && total <= wanted; c++) {
                total += deviance.applyAsDouble(c) - shares[c];
            }
            return total;
        }
        for (int c = 0; c < shares.length && total <= wanted && curves.get(c).isDear(); c++) {
            double others = total - shares[c];
            total = others + curves.get(c).exactly(places, wanted - others);
        }
        return total;
    }
}
