package io.segfit.cli.read;

import io.segfit.analysis.data.Role;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.option.UsageException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Which column plays which role: as the options say, or by the usual names, or by what is left. */
final class ColumnChoice {
    private static final int MOST_LISTED = 20;

    private final Header header;
    private final InputSource source;
    private final Map<Role, List<Integer>> chosen = new EnumMap<>(Role.class);
    private final List<Integer> unused;

    ColumnChoice(Preview preview, Header header, ReadOptions options, InputSource source) {
        this.header = header;
        this.source = source;
        unused = IntStream.range(
                        header.rowNames() && !options.wide() ? 1 : 0,
                        header.names().size())
                .filter(c -> !header.names().get(c).isEmpty()
                        || preview.rows().stream()
                                .anyMatch(row ->
                                        row.offset() >= header.dataOffset() && row.kind(c) != Preview.Kind.MISSING))
                .boxed()
                .collect(Collectors.toCollection(ArrayList::new));
        for (Role role : Role.values()) {
            options.named(role).forEach(name -> choose(role, find(role, name)));
        }
        if (options.wide()) {
            chooseWide();
        } else {
            chooseLong(preview);
        }
    }

    List<Integer> of(Role role) {
        return chosen.getOrDefault(role, List.of());
    }

    List<Integer> unused() {
        return unused;
    }

    private void chooseWide() {
        if (unused.size() < (of(Role.X).isEmpty() ? 2 : 1)) {
            throw new UsageException("--wide needs a column of x and one for each curve; " + listing());
        }
        if (of(Role.X).isEmpty()) {
            boolean skipRowNames = header.rowNames()
                    && unused.size() > 2
                    && header.names().get(unused.get(1)).equalsIgnoreCase("x");
            if (skipRowNames) {
                unused.remove(0);
            }
            choose(Role.X, unused.get(0));
        } else if (header.rowNames()) {
            unused.remove(Integer.valueOf(0));
        }
        chosen.put(Role.Y, List.copyOf(unused));
        unused.clear();
    }

    private void chooseLong(Preview preview) {
        chooseByName(Role.X, "x");
        chooseByName(Role.Y, "y");
        chooseByName(Role.BY, "curve");
        chooseByName(Role.BY, "id");
        List<Role> open = List.of(Role.X, Role.Y).stream()
                .filter(role -> of(role).isEmpty())
                .toList();
        if (open.isEmpty()) {
            return;
        }
        if (unused.size() == open.size()) {
            // Dates can only be x, wherever they stand.
            unused.sort(Comparator.comparing(column -> !preview.holdsDates(column)));
            open.forEach(role -> choose(role, unused.get(0)));
        } else if (open.get(0) == Role.X && unused.size() == open.size() - 1) {
            // With y alone, x counts the rows; or it is the order, or the labels that pandas writes.
            open.stream().skip(1).forEach(role -> choose(role, unused.get(0)));
            if (!of(Role.ORDER).isEmpty()) {
                chosen.put(Role.X, of(Role.ORDER));
            } else if (header.rowNames()) {
                choose(Role.X, 0);
            }
        } else {
            throw new UsageException("name the " + (open.size() == 1 ? "column" : "columns") + " to use with "
                    + open.stream().map(ColumnChoice::option).collect(Collectors.joining(" and ")) + "; " + listing());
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
