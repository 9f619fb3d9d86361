package io.segfit.internal.methods.together;

import io.segfit.internal.concurrent.Deadline;
import io.segfit.internal.model.Spec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Bounds the curves' total deviance by dynamic programming over <em>cells</em> of neighbouring places.
 *
 * <p>A segment from one cell to another holds at least the points between the two, and fits them no better than it
 * would without its joins. A path through the cells therefore bounds all the change points that lie in them. Segment s
 * runs from <em>border</em> s to border s + 1, so the first border and the last are the ends of the curves.
 */
final class Lattice {
    private static final double NONE = Double.POSITIVE_INFINITY;

    private final Room room;
    private final List<Cell> cells;
    private final int segments;

    /** For each segment. Those that are alike share one. */
    private final Table[] tables;

    /** For each border and cell, the bound for all the segments after it; infinite if it cannot lie there. */
    private final double[][] rest;

    private double constant;

    /**
     * The places from first to last.
     *
     * @param borders a bit for each border that may lie here
     */
    record Cell(int first, int last, long borders) {
        boolean holds(int border) {
            return (borders >> border & 1) != 0;
        }

        Cell without(int border) {
            return new Cell(first, last, borders & ~(1L << border));
        }

        /** Where the points' mass is divided. */
        int middle() {
            return first + (last - first) / 2;
        }
    }

    /** A row for each cell in which a segment may begin, with an entry for each from {@code from} up to {@code to}. */
    private static final class Table {
        final int degree;
        final int[] from;
        final int[] to;
        double[][] bounds = {};

        /** Of the curve in hand. */
        double[][] rss = {};

        Table(int degree, int cells) {
            this.degree = degree;
            from = new int[cells];
            to = new int[cells];
            Arrays.fill(from, cells);
        }

        double[][] newRows() {
            return IntStream.range(0, from.length)
                    .mapToObj(i -> new double[Math.max(to[i] - from[i], 0)])
                    .toArray(double[][]::new);
        }
    }

    /** One cell for all the places. */
    static List<Cell> whole(Room room) {
        long changePoints = (2L << room.changes()) - 2;
        return List.of(new Cell(room.earliest(0), room.latest(room.changes() - 1), changePoints));
    }

    /**
     * Cuts each cell into equal parts, and into ever smaller ones towards some places. The points within a cell count
     * for nothing, so good change points need narrow cells.
     */
    static List<Cell> split(List<Cell> cells, int parts, int[] towards) {
        List<Cell> finer = new ArrayList<>();
        for (Cell cell : cells) {
            int width = cell.last - cell.first + 1;
            NavigableSet<Integer> starts = new TreeSet<>();
            for (long part = 0; part < parts; part++) {
                starts.add(cell.first + (int) (part * width / parts));
            }
            for (int place : towards) {
                for (int away = 1; away < width / parts; away *= 2) {
                    starts.addAll(List.of(place + away, place + 1 - away));
                }
            }
            starts.add(cell.last + 1);
            for (int start : starts.subSet(cell.first, cell.last + 1)) {
                finer.add(new Cell(start, starts.ceiling(start + 1) - 1, cell.borders));
            }
        }
        return finer;
    }

    /**
     * Parts the cells of the change point that has the most, with the half nearer to some places first; or gives
     * nothing if each has only one.
     */
    static List<List<Cell>> halves(List<Cell> cells, int[] near) {
        int border = IntStream.rangeClosed(1, near.length)
                .boxed()
                .max(Comparator.comparingInt(b -> holding(cells, b).size()))
                .orElseThrow();
        List<Cell> own = holding(cells, border);
        if (own.size() < 2) {
            return List.of();
        }
        int cut = own.get(own.size() / 2).first;
        return Stream.of(near[border - 1] < cut, near[border - 1] >= cut)
                .map(early -> cells.stream()
                        .map(cell -> (cell.first < cut) == early ? cell : cell.without(border))
                        .filter(cell -> cell.borders != 0)
                        .toList())
                .toList();
    }

    private static List<Cell> holding(List<Cell> cells, int border) {
        return cells.stream().filter(cell -> cell.holds(border)).toList();
    }

    Lattice(Spec spec, Room room, List<Cell> inner) {
        this.room = room;
        segments = spec.segments();
        cells = new ArrayList<>(List.of(new Cell(-1, -1, 1)));
        for (Cell cell : inner) {
            Cell kept = cell;
            for (int c = 0; c < segments - 1; c++) {
                kept = cell.last < room.earliest(c) || cell.first > room.latest(c) ? kept.without(c + 1) : kept;
            }
            cells.add(kept);
        }
        cells.add(new Cell(room.last(), room.last(), 1L << segments));
        rest = new double[segments + 1][cells.size()];
        tables = new Table[segments];
        Map<Integer, Table> ofDegree = new HashMap<>();
        for (int s = 0; s < segments; s++) {
            int degree = spec.degrees()[s];
            tables[s] = s == 0 || s == segments - 1
                    ? new Table(degree, cells.size())
                    : ofDegree.computeIfAbsent(degree, own -> new Table(own, cells.size()));
            layOut(s);
        }
    }

    /** Works out the bounds. Returns false if the time ran out. */
    boolean fill(List<Deviance> curves, Deadline deadline) {
        List<Table> distinct = Arrays.stream(tables).distinct().toList();
        for (Table table : distinct) {
            table.bounds = table.newRows();
            table.rss = table.newRows();
        }
        int[][] reach = reach();
        for (Deviance curve : curves) {
            deadline.checkRunning();
            if (deadline.isOutOfTime()) {
                return false;
            }
            int[] before = cells.stream().mapToInt(c -> curve.breakAt(c.first)).toArray();
            int[] after = cells.stream().mapToInt(c -> curve.breakAt(c.last)).toArray();
            distinct.forEach(table -> fit(table, curve.member, before, after));
            if (curve.isCommon()) {
                curve.leavesAtLeast(backwards(reach, true));
            }
            distinct.forEach(table -> add(table, curve, before, after));
            constant += curve.constant();
        }
        backwards(reach, false);
        return true;
    }

    /** The number of segments that it bounds. */
    long size() {
        return Arrays.stream(tables)
                .distinct()
                .flatMap(table -> Arrays.stream(table.bounds))
                .mapToLong(row -> row.length)
                .sum();
    }

    /** Moves each change point into the nearest cell that it may lie in. */
    int[] nearest(int[] places) {
        return IntStream.range(0, places.length)
                .map(c -> holding(cells, c + 1).stream()
                        .map(cell -> Math.min(Math.max(places[c], cell.first), cell.last))
                        .min(Comparator.comparingInt(place -> Math.abs(place - places[c])))
                        .orElse(places[c]))
                .toArray();
    }

    /** For all the paths. */
    double bound() {
        return constant + rest[0][0];
    }

    /** The middles of the cells on the path with the least bound. */
    int[] bestPath() {
        int[][] reach = reach();
        int[] places = new int[segments - 1];
        for (int s = 0, i = 0; s < places.length; s++) {
            int next = reach[s][i];
            for (int j = next; j < tables[s].to[i]; j++) {
                next = onwards(s, i, j) < onwards(s, i, next) ? j : next;
            }
            i = next;
            places[s] = cells.get(i).middle();
        }
        return places;
    }

    /** The cells, each with the borders that some path within the limit has there. */
    List<Cell> survivors(double limit) {
        int[][] reach = reach();
        long[] borders = new long[cells.size()];
        double[] past = {constant};
        for (int s = 0; s < segments - 1; s++) {
            Table table = tables[s];
            double[] next = new double[cells.size()];
            Arrays.fill(next, NONE);
            for (int i = 0; i < past.length; i++) {
                for (int j = reach[s][i]; j < table.to[i]; j++) {
                    next[j] = Math.min(next[j], past[i] + table.bounds[i][j - table.from[i]]);
                }
            }
            for (int j = 0; j < next.length; j++) {
                borders[j] |= next[j] + rest[s + 1][j] <= limit ? 2L << s : 0;
            }
            past = next;
        }
        return IntStream.range(0, borders.length)
                .filter(i -> borders[i] != 0)
                .mapToObj(i -> new Cell(cells.get(i).first, cells.get(i).last, borders[i]))
                .toList();
    }

    /** All of them, from the curves' start at 0 to their end. */
    List<Cell> cells() {
        return cells;
    }

    /** What the bounds of all the segments leave out of the total. */
    double constant() {
        return constant;
    }

    /** The bound for the segments from a border on, if that lies in the cell. */
    double rest(int border, int cell) {
        return rest[border][cell];
    }

    /** The same, if the first of them ends in cell j. */
    double onwards(int segment, int i, int j) {
        Table table = tables[segment];
        return j >= table.from[i] && j < table.to[i] ? table.bounds[i][j - table.from[i]] + rest[segment + 1][j] : NONE;
    }

    private void layOut(int segment) {
        Table table = tables[segment];
        int[] reach = reach(segment);
        int end = cells.size();
        while (end > 0 && !cells.get(end - 1).holds(segment + 1)) {
            end--;
        }
        for (int i = 0; i < reach.length; i++) {
            if (reach[i] < end) {
                table.from[i] = Math.min(table.from[i], reach[i]);
                table.to[i] = Math.max(table.to[i], end);
            }
        }
    }

    private int[][] reach() {
        return IntStream.range(0, segments).mapToObj(this::reach).toArray(int[][]::new);
    }

    /** For each cell, the first in which a segment that begins there may end; or else the number of cells. */
    private int[] reach(int segment) {
        int[] reach = new int[cells.size()];
        for (int i = 0, j = 0; i < reach.length; i++) {
            int end = room.earliestEnd(segment, cells.get(i).first);
            while (j < reach.length && (cells.get(j).last < end || !cells.get(j).holds(segment + 1))) {
                j++;
            }
            reach[i] = cells.get(i).holds(segment) ? j : reach.length;
        }
        return reach;
    }

    /** The sums of squares of the points between the cells, which have these breaks at their two ends. */
    private static void fit(Table table, Member member, int[] before, int[] after) {
        Run[] steps = new Run[before.length];
        Run run = new Run(table.degree);
        for (int i = 0; i < before.length; i++) {
            run.reset(table.degree);
            for (int j = table.from[i]; j < table.to[i]; j++) {
                if (j == table.from[i] || j == i + 1) {
                    member.addTo(run, after[i], before[j]);
                } else {
                    if (steps[j] == null) {
                        steps[j] = member.addTo(new Run(table.degree), before[j - 1], before[j]);
                    }
                    run.add(steps[j], 1);
                }
                table.rss[i][j - table.from[i]] = run.rss();
            }
        }
    }

    private void add(Table table, Deviance curve, int[] before, int[] after) {
        int[] middle = cells.stream().mapToInt(c -> curve.breakAt(c.middle())).toArray();
        boolean common = curve.isCommon();
        for (int i = 0; i < before.length; i++) {
            for (int j = table.from[i], entry = 0; j < table.to[i]; j++, entry++) {
                double rss = table.rss[i][entry];
                table.bounds[i][entry] += common
                        ? curve.ofSegment(rss, middle[i], middle[j])
                        : curve.ofOwnSegment(rss, before[j] - after[i], after[j] - before[i]);
            }
        }
    }

    /** Fills {@link #rest} from the bounds, or from one curve's sums of squares, and returns the least of any path. */
    private double backwards(int[][] reach, boolean ofRss) {
        Arrays.fill(rest[segments], NONE);
        rest[segments][cells.size() - 1] = 0;
        for (int s = segments - 1; s >= 0; s--) {
            Table table = tables[s];
            double[] later = rest[s + 1];
            for (int i = 0; i < later.length; i++) {
                double[] row = (ofRss ? table.rss : table.bounds)[i];
                double least = NONE;
                for (int j = reach[s][i], from = table.from[i], to = table.to[i]; j < to; j++) {
                    double total = row[j - from] + later[j];
                    least = total < least ? total : least;
                }
                rest[s][i] = least;
            }
        }
        return rest[0][0];
    }
}
