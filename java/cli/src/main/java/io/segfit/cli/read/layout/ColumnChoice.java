package io.segfit.cli.read.layout;

import io.segfit.analysis.data.Role;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.option.UsageException;
import io.segfit.cli.read.source.InputSource;
import io.segfit.cli.read.table.Cell;
import io.segfit.cli.read.table.ReadOptions;
import io.segfit.cli.read.table.ReadOptions.Shape;
import io.segfit.cli.read.value.Preview;
import io.segfit.cli.read.value.Preview.Kind;
import io.segfit.cli.read.value.Progression;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which column plays which role: as the options say, or by the usual names, or by what is left. */
final class ColumnChoice {
    private static final int MOST_LISTED = 20;

    private static final String NAMES_OF_X = "(?i)(x|t|time|timestamp|date|year|day)(\\W.*|_.*)?";

    private final Preview preview;
    private final Header header;
    private final InputSource source;
    private final Consumer<String> notes;
    private final Map<Role, List<Integer>> chosen = new EnumMap<>(Role.class);
    private final List<Integer> unused = new ArrayList<>();
    private @Nullable ColumnPositions positions;
    private int rowLabels = -1;

    /** From a preview of the data alone. */
    ColumnChoice(Preview preview, Header header, ReadOptions options, InputSource source, Consumer<String> notes) {
        this.preview = preview;
        this.header = header;
        this.source = source;
        this.notes = notes;
        findColumnsOfTable(options.shape());
        for (Role role : Role.values()) {
            options.named(role).forEach(name -> choose(role, find(role, name)));
        }
        if (options.shape() == Shape.WIDE) {
            chooseWide();
        } else if (yHoldsLists()) {
            chooseLists();
        } else if (options.shape() == Shape.ROWS) {
            chooseRows(options);
        } else {
            chooseLabels();
            chooseLong();
            noteWhatIsLeft();
        }
    }

    /** The column that labels rows which are counted, or -1. */
    int rowLabels() {
        return rowLabels;
    }

    /** With --y alone, a column with other words in each row stands in for x, unless some column of values could be x. */
    private void chooseLabels() {
        if (of(Role.Y).isEmpty() || !of(Role.X).isEmpty() || !of(Role.ORDER).isEmpty()) {
            return;
        }
        chooseIdByName();
        boolean mayBeX = unused.stream()
                .anyMatch(c -> header.names().get(c).equalsIgnoreCase("x")
                        || (preview.holdsValues(c)
                                && (unused.indexOf(c) == 0
                                        || looksLikeX(c)
                                        || Progression.runsOneWay(preview.numbers(c)))));
        Stream.concat(header.rowNames() ? Stream.of(header.first()) : Stream.empty(), unused.stream())
                .filter(c -> !mayBeX && !of(Role.BY).contains(c) && labelsEachRow(c))
                .findFirst()
                .ifPresent(c -> {
                    rowLabels = c;
                    notes.accept(source + ": x counts the rows, and column " + Text.quote(header.label(c))
                            + " labels them; to use another x, add --x");
                });
    }

    /** A few labels may come twice, but those that mostly repeat name curves. */
    private boolean labelsEachRow(int column) {
        long distinct = preview.rows().stream()
                .filter(row -> row.kind(column) != Kind.MISSING)
                .map(row -> Stream.concat(of(Role.BY).stream(), Stream.of(column))
                        .filter(c -> c < row.cells().size())
                        .map(row.cells()::get)
                        .toList())
                .distinct()
                .count();
        return !preview.holdsValues(column) && 2 * distinct > preview.rows().size();
    }

    /** Lists and folders often hold a curve each, so they are not passed over in silence. */
    private void noteWhatIsLeft() {
        unused.stream()
                .filter(preview::holdsLists)
                .findFirst()
                .map(header::label)
                .ifPresent(name -> notes.accept(source + ": the lists in column " + Text.quote(name)
                        + " are not used; if each is a curve, add --y " + name));
        if (of(Role.BY).isEmpty() && source.parts().size() > 1) {
            Set<String> keys = source.parts().get(0).partition().keySet();
            if (unused.stream().map(header::label).anyMatch(keys::contains)) {
                notes.accept(
                        source + " is read as one curve; if each folder holds one, add --by " + String.join(",", keys));
            }
        }
    }

    List<Integer> of(Role role) {
        return chosen.getOrDefault(role, List.of());
    }

    /** The columns of the table that play no role. */
    List<Integer> spare() {
        return unused;
    }

    /** The x of a table with a curve in each row, if its header has them. */
    @Nullable
    ColumnPositions positions() {
        return positions;
    }

    /** Empty columns cut a sheet into strips. A strip that is mostly empty holds notes, as does such a column with no name. */
    private void findColumnsOfTable(Shape shape) {
        int width = header.names().size();
        int[] filled = new int[width];
        int most = 0;
        for (int c = 0; c < width; c++) {
            filled[c] = preview.rows().size() - preview.count(c, Kind.MISSING);
            most = Math.max(most, filled[c]);
        }
        for (int from = 0, to; from < width; from = to + 1) {
            boolean full = false;
            for (to = from;
                    to < width && (filled[to] > 0 || !header.names().get(to).isEmpty());
                    to++) {
                full |= 2 * filled[to] > most || shape == Shape.ROWS;
            }
            for (int c = from; c < to && full; c++) {
                if (2 * filled[c] > most
                        || !header.names().get(c).isEmpty()
                        || (shape != Shape.LONG && preview.holdsValues(c))) {
                    unused.add(c);
                }
            }
        }
        unused.sort(Comparator.comparing(column -> !header.index().contains(column)));
        if (header.rowNames() && shape == Shape.LONG) {
            unused.remove(Integer.valueOf(header.first()));
        }
    }

    private void chooseWide() {
        if (unused.size() < (of(Role.X).isEmpty() ? 2 : 1)) {
            throw new UsageException("--wide needs a column of x and one for each curve; " + listing());
        }
        if (header.rowNames() && (!of(Role.X).isEmpty() || (unused.size() > 2 && looksLikeX(unused.get(1))))) {
            unused.remove(Integer.valueOf(header.first()));
        }
        if (of(Role.X).isEmpty()) {
            choose(Role.X, unused.get(0));
        }
        List<Integer> remarks = unused.stream()
                .filter(c -> preview.count(c, Kind.VALUE) == 0 && preview.count(c, Kind.TEXT) > 0)
                .toList();
        if (!remarks.isEmpty() && remarks.size() < unused.size()) {
            notes.accept(source + ": skipped " + Text.count(remarks.size(), "column") + " of text, such as "
                    + Text.quote(header.label(remarks.get(0))));
            unused.removeAll(new HashSet<>(remarks));
        }
        chosen.put(Role.Y, List.copyOf(unused));
    }

    private boolean looksLikeX(int column) {
        return header.names().get(column).matches(NAMES_OF_X)
                || preview.holdsDates(column)
                || Progression.isEven(preview.numbers(column));
    }

    private void chooseRows(ReadOptions options) {
        chooseIdByName();
        if (header.rowNames() && of(Role.BY).isEmpty()) {
            choose(Role.BY, header.first());
        }
        positions = ColumnPositions.find(unused, header, options, source, notes);
        List<Integer> points = positions != null
                ? positions.columns()
                : unused.stream()
                        .filter(c -> preview.count(c, Kind.VALUE) >= preview.count(c, Kind.TEXT))
                        .toList();
        UsageException.require(!points.isEmpty(), "--rows needs columns of numbers; " + listing());
        chosen.put(Role.Y, points);
        unused.removeAll(new HashSet<>(points));
        if (of(Role.BY).isEmpty() && !unused.isEmpty()) {
            choose(Role.BY, unused.get(0));
        }
    }

    private boolean yHoldsLists() {
        if (!of(Role.Y).isEmpty()) {
            return preview.holdsLists(of(Role.Y).get(0));
        }
        return preview.hasLists()
                && unused.stream()
                        .allMatch(c ->
                                preview.holdsLists(c) || !header.names().get(c).equalsIgnoreCase("y"));
    }

    private void chooseLists() {
        chooseIdByName();
        List<Integer> labels =
                unused.stream().filter(c -> !preview.holdsLists(c)).toList();
        List<Integer> single = labels.stream()
                .filter(c -> !preview.firstText(c).equals(Cell.LIST))
                .toList();
        if (of(Role.BY).isEmpty() && single.size() == 1) {
            choose(Role.BY, single.get(0));
        }
        unused.removeAll(labels);
        chooseXAndY();
        if (of(Role.BY).isEmpty() && single.size() > 1) {
            notes.accept(source + ": each row is a curve, from the lists in column "
                    + Text.quote(header.label(of(Role.Y).get(0))) + "; a column such as "
                    + Text.quote(header.label(single.get(0))) + " is used only if --by or --y names it");
        }
        labels.stream()
                .filter(c -> of(Role.X).isEmpty() && !single.contains(c))
                .findFirst()
                .ifPresent(c -> notes.accept(source + ": x counts the points, since the lists in column "
                        + Text.quote(header.label(c)) + " hold no numbers or dates"));
        chosen.forEach((role, columns) -> columns.forEach(c -> UsageException.require(
                role.isKey() || preview.holdsLists(c),
                option(role) + ": column " + Text.quote(header.label(c)) + " holds no lists, as others in " + source
                        + " do")));
    }

    private void chooseLong() {
        chooseIdByName();
        chooseXAndY();
    }

    private void chooseIdByName() {
        chooseByName(Role.BY, "curve");
        chooseByName(Role.BY, "id");
    }

    private void chooseXAndY() {
        // A lone column is y, even if R has called it x.
        if (unused.size() > 1 || !of(Role.Y).isEmpty()) {
            chooseByName(Role.X, "x");
        }
        chooseByName(Role.Y, "y");
        List<Role> open =
                Stream.of(Role.X, Role.Y).filter(role -> of(role).isEmpty()).toList();
        if (open.isEmpty() || rowLabels >= 0) {
            return;
        }
        if (unused.size() == open.size()) {
            // Dates can only be x, wherever they stand.
            unused.sort(Comparator.comparing(column -> !preview.holdsDates(column)));
            open.forEach(role -> choose(role, unused.get(0)));
            int x = of(Role.X).get(0);
            String y = header.label(of(Role.Y).get(0));
            UsageException.require(
                    !open.contains(Role.X)
                            || preview.holdsLists(x)
                            || preview.count(x, Kind.TEXT) == 0
                            || preview.holdsValues(x)
                            || !preview.holdsValues(of(Role.Y).get(0)),
                    source + ": column " + Text.quote(header.label(x)) + " holds text such as "
                            + Text.quote(preview.firstText(x)) + ", and cannot be x; add "
                            + (labelsEachRow(x)
                                    ? "--y " + y + " if it labels the rows"
                                    : "--by " + header.label(x) + " if it names curves"));
        } else if (open.get(0) == Role.X && unused.size() == open.size() - 1) {
            // With y alone, x counts the rows; or it is the order, or the labels that pandas writes.
            open.stream().skip(1).forEach(role -> choose(role, unused.get(0)));
            if (!of(Role.ORDER).isEmpty()) {
                chosen.put(Role.X, of(Role.ORDER));
            } else if (header.rowNames() && preview.holdsValues(header.first()) && !yHoldsLists()) {
                choose(Role.X, header.first());
            }
        } else {
            throw new UsageException("name the " + (open.size() == 1 ? "column" : "columns") + " to use with "
                    + open.stream().map(ColumnChoice::option).collect(Collectors.joining(" and "))
                    + (unused.size() > MOST_LISTED ? ", or add --wide or --rows if each column or row is a curve" : "")
                    + "; " + listing());
        }
    }

    private void chooseByName(Role role, String name) {
        if (of(role).isEmpty()
                && unused.stream().anyMatch(c -> header.names().get(c).equalsIgnoreCase(name))) {
            choose(role, find(role, name));
        }
    }

    private void choose(Role role, int column) {
        chosen.computeIfAbsent(role, r -> new ArrayList<>()).add(column);
        unused.remove(Integer.valueOf(column));
    }

    private int find(Role role, String name) {
        List<String> names = header.names();
        int[] matches = IntStream.range(0, names.size())
                .filter(c -> names.get(c).equals(name))
                .toArray();
        if (matches.length == 0) {
            matches = IntStream.range(0, names.size())
                    .filter(c -> names.get(c).equalsIgnoreCase(name.strip()))
                    .toArray();
        }
        if (matches.length > 1) {
            throw new UsageException(option(role) + ": more than one column is named " + Text.quote(name)
                    + ", so give its number; " + listing());
        }
        if (matches.length == 1) {
            return matches[0];
        }
        if (name.matches("[1-9]\\d{0,6}") && Integer.parseInt(name) <= names.size()) {
            return Integer.parseInt(name) - 1;
        }
        throw new UsageException(option(role) + ": there is no column " + Text.quote(name) + "; " + listing());
    }

    private static String option(Role role) {
        return "--" + Text.lowerCase(role);
    }

    private String listing() {
        int count = header.names().size();
        return source + " has "
                + IntStream.range(0, Math.min(count, MOST_LISTED))
                        .mapToObj(c -> (c + 1) + " "
                                + (header.names().get(c).isEmpty()
                                        ? "(no name)"
                                        : Text.quote(header.names().get(c))))
                        .collect(Collectors.joining(", "))
                + (count > MOST_LISTED ? " and " + (count - MOST_LISTED) + " more" : "");
    }
}
