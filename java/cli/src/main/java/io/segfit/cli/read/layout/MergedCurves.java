package io.segfit.cli.read.layout;

import io.segfit.analysis.data.Text;
import io.segfit.cli.read.layout.TableLayout.ValueColumn;
import io.segfit.cli.read.table.Cell;
import io.segfit.cli.read.table.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Notices that an id stands for several curves: its rows go over the same x again, and spare columns split them into
 * passes that do not.
 */
final class MergedCurves {
    /** A series of doses fills at most the twelve wells in a row of a plate. Passes no longer than that are replicates. */
    private static final int MOST_DOSES = 12;

    private static final String NAMES_OF_REPLICATES =
            "(?i)(.*[^a-z])?(rep|repl|replicate|replication|dup|duplicate)([^a-z].*)?";
    private static final int MOST_COLUMNS = 32;
    /** Two segments of two points each. */
    private static final int FEWEST_POINTS = 4;

    private final Supplier<Rows> rows;
    private final Header header;
    private final int[] idColumns;
    private final ValueColumn along;

    private record Point(double x, List<String> cells) {}

    /** Follows x down the rows, and counts those that fall within the range already covered. */
    private static final class Pass {
        private double low = Double.POSITIVE_INFINITY;
        private double high = Double.NEGATIVE_INFINITY;
        private int revisits;

        void add(double x) {
            revisits += x >= low && x <= high ? 1 : 0;
            low = Math.min(low, x);
            high = Math.max(high, x);
        }
    }

    /** What some columns make of one id's points. */
    private record Split(List<Integer> columns, int passes, int revisits) {}

    /** The rows are the start of the table, which is gone through at most twice. */
    MergedCurves(Supplier<Rows> rows, Header header, int[] idColumns, ValueColumn along) {
        this.rows = rows;
        this.header = header;
        this.idColumns = idColumns;
        this.along = along;
    }

    /** Says which of the spare columns would tell the curves apart, if any would. */
    Optional<String> advice(List<Integer> spare) {
        List<Integer> candidates = candidates(spare);
        if (candidates.isEmpty()) {
            return Optional.empty();
        }
        return mostRevisited().flatMap(id -> tellApart(pointsOf(id), candidates).map(split -> describe(id, split)));
    }

    /** The same for a table with no ids. Unless these are {@code all} its rows, a column may yet change further down. */
    Optional<String> adviceWithoutIds(List<Integer> spare, boolean all) {
        List<Integer> candidates = candidates(spare);
        List<Point> points = candidates.isEmpty() ? List.of() : pointsOf("");
        Split whole = split(points, List.of());
        return tellApart(points, candidates)
                .filter(found -> !found.columns().isEmpty())
                .or(() -> candidates.stream()
                        .map(c -> split(points, List.of(c)))
                        .filter(one -> (one.passes() > 1 || !all) && FEWEST_POINTS * one.passes() <= points.size())
                        .filter(one -> 2 * one.revisits() < whole.revisits() || holdsWords(points, one))
                        .min(Comparator.comparingInt(Split::revisits)))
                .map(found -> " is read as one curve, though it goes over the same " + along.name()
                        + " again; if it holds several, add --by " + keys(found));
    }

    /** Whether x comes back over a fair part of its ground, as it does even where a short curve follows a long one. */
    static boolean goesBack(double[] x) {
        Pass pass = new Pass();
        Arrays.stream(x).forEach(pass::add);
        return 10L * pass.revisits > x.length;
    }

    private static boolean holdsWords(List<Point> points, Split split) {
        int column = split.columns().get(0);
        return points.stream()
                .allMatch(point -> column < point.cells().size()
                        && Cell.isWord(point.cells().get(column)));
    }

    private List<Integer> candidates(List<Integer> spare) {
        return spare.stream()
                .filter(c -> !header.label(c).matches(NAMES_OF_REPLICATES))
                .limit(MOST_COLUMNS)
                .toList();
    }

    private Optional<String> mostRevisited() {
        Map<String, Pass> passes = new HashMap<>();
        int[] lastIds = new int[2 * idColumns.length];
        Pass pass = null;
        for (Rows row = rows.get(); row.next(); ) {
            double x = along.read(row);
            if (Double.isFinite(x)) {
                if (!row.repeats(idColumns, lastIds) || pass == null) {
                    pass = passes.computeIfAbsent(id(row), id -> new Pass());
                }
                pass.add(x);
            }
        }
        return passes.entrySet().stream()
                .filter(entry -> entry.getValue().revisits > MOST_DOSES)
                .sorted(Map.Entry.comparingByKey())
                .max(Comparator.comparingInt(entry -> entry.getValue().revisits))
                .map(Map.Entry::getKey);
    }

    private List<Point> pointsOf(String id) {
        List<Point> points = new ArrayList<>();
        for (Rows row = rows.get(); row.next(); ) {
            if (id(row).equals(id) && Double.isFinite(along.read(row))) {
                points.add(new Point(along.read(row), row.texts()));
            }
        }
        return points;
    }

    /** Adds the column that helps most, until nine in ten of the revisits are gone. A clock may stutter for the rest. */
    private static Optional<Split> tellApart(List<Point> points, List<Integer> candidates) {
        Split whole = split(points, List.of());
        Optional<Split> found = Optional.of(whole);
        while (found.isPresent() && 10L * found.get().revisits() > whole.revisits()) {
            Split last = found.get();
            found = candidates.stream()
                    .map(c -> split(
                            points,
                            Stream.concat(last.columns().stream(), Stream.of(c)).toList()))
                    .filter(next -> last.revisits() - next.revisits() > MOST_DOSES
                            && points.size() - next.revisits() > (long) MOST_DOSES * next.passes())
                    .min(Comparator.comparingInt(Split::revisits).thenComparingInt(Split::passes));
        }
        return found;
    }

    private static Split split(List<Point> points, List<Integer> columns) {
        Map<List<String>, Pass> passes = new HashMap<>();
        for (Point point : points) {
            List<String> key = columns.stream()
                    .map(c -> c < point.cells().size() ? point.cells().get(c) : "")
                    .toList();
            passes.computeIfAbsent(key, any -> new Pass()).add(point.x());
        }
        return new Split(
                columns,
                passes.size(),
                passes.values().stream().mapToInt(pass -> pass.revisits).sum());
    }

    private String describe(String id, Split split) {
        return "curve " + Text.quote(id) + " goes over the same " + along.name() + " once for each "
                + split.columns().stream().map(c -> Text.quote(header.label(c))).collect(Collectors.joining(" and "))
                + ", and is read as one; to keep them apart, give --by " + keys(split);
    }

    private String keys(Split split) {
        String keys = IntStream.concat(
                        Arrays.stream(idColumns), split.columns().stream().mapToInt(c -> c))
                .mapToObj(header::label)
                .collect(Collectors.joining(","));
        return keys.contains(" ") ? "'" + keys + "'" : keys;
    }

    private String id(Rows row) {
        return Arrays.stream(idColumns).mapToObj(row::textOrEmpty).collect(Collectors.joining("/"));
    }
}
