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

    public List<String> names(Role role) {
        return names.subList(Math.max(0, roles.indexOf(role)), roles.lastIndexOf(role) + 1);
    }
}
