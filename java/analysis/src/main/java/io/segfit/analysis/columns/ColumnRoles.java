package io.segfit.analysis.columns;

import io.segfit.analysis.ColumnOptions;
import io.segfit.analysis.data.Role;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.option.UsageException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The columns of a table that are read, in the order of their roles. If there is no x, the rows are counted. */
public record ColumnRoles(List<Role> roles, List<String> names) {
    private static final int MOST_LISTED = 20;

    /** Those that the options name, and else those with the usual names, or the one or two that are left. */
    public static ColumnRoles choose(Arguments arguments, List<String> columns) {
        Map<Role, List<String>> named = ColumnOptions.named(arguments);
        List<String> left = new ArrayList<>(columns);
        named.forEach((role, names) -> names.forEach(name -> UsageException.require(
                columns.contains(name),
                arguments.dashes() + Text.lowerCase(role) + ": there is no column " + Text.quote(name)
                        + listed(columns))));
        named.values().forEach(left::removeAll);
        named.values().removeIf(List::isEmpty);
        if (!arguments.has(ColumnOptions.BY)) {
            named.put(Role.BY, take(left, "curve", "id"));
        }
        List<String> x = named.computeIfAbsent(Role.X, role -> take(left, "x"));
        if (named.computeIfAbsent(Role.Y, role -> take(left, "y")).isEmpty()) {
            UsageException.require(
                    left.size() == 1 || (left.size() == 2 && x.isEmpty()),
                    "name the columns to use with x and y" + listed(columns));
            named.put(Role.Y, List.of(left.get(left.size() - 1)));
            named.put(Role.X, left.size() == 2 ? List.of(left.get(0)) : x);
        }
        List<Role> roles = new ArrayList<>();
        named.forEach((role, names) -> names.forEach(name -> roles.add(role)));
        return new ColumnRoles(
                roles, named.values().stream().flatMap(List::stream).toList());
    }

    /** How many are keys, which come first. */
    public int keys() {
        return roles.lastIndexOf(roles.contains(Role.KEEP) ? Role.KEEP : Role.BY) + 1;
    }

    private static List<String> take(List<String> left, String... usual) {
        List<String> found = Stream.of(usual)
                .flatMap(name -> left.stream().filter(name::equalsIgnoreCase))
                .limit(1)
                .toList();
        left.removeAll(found);
        return found;
    }

    private static String listed(List<String> columns) {
        return columns.stream()
                .limit(MOST_LISTED)
                .map(Text::quote)
                .collect(Collectors.joining(
                        ", ", "; the columns are ", columns.size() > MOST_LISTED ? " and more" : ""));
    }
}
