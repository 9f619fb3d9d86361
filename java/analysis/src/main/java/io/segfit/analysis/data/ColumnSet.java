package io.segfit.analysis.data;

import java.io.Serializable;
import java.util.List;

/**
 * The columns that all the curves of a source have.
 *
 * @param roles x and y first
 * @param names as the user knows them
 * @param axis of the order, if there is one, and else of x
 */
public record ColumnSet(List<Role> roles, List<String> names, Axis axis) implements Serializable {
    public static final ColumnSet PLAIN = new ColumnSet(List.of(Role.X, Role.Y), List.of("x", "y"), Axis.NUMBER);

    /** Such as "2 rows with a missing value dropped". */
    public String describeDropped(long rows) {
        String other =
                roles.contains(Role.EXPOSURE) ? " or no exposure" : roles.contains(Role.TRIALS) ? " or no trials" : "";
        return Text.count(rows, "row") + " with a missing value" + other + " dropped";
    }

    public List<String> names(Role role) {
        return names.subList(Math.max(0, roles.indexOf(role)), roles.lastIndexOf(role) + 1);
    }
}
