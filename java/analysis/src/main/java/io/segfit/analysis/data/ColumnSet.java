package io.segfit.analysis.data;

import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * The columns that all the curves of a source have.
 *
 * @param roles x and y first
 * @param names as the user knows them
 * @param axis of the order, if there is one, and else of x
 * @param factors the covariates of text, by name
 * @param harmonics of the season with that period, or 0 if there is none
 */
public record ColumnSet(
        List<Role> roles, List<String> names, Axis axis, Map<String, Levels> factors, double period, int harmonics)
        implements Serializable {
    public static final ColumnSet PLAIN = new ColumnSet(List.of(Role.X, Role.Y), List.of("x", "y"), Axis.NUMBER);

    public ColumnSet(List<Role> roles, List<String> names, Axis axis) {
        this(roles, names, axis, Map.of(), 0, 0);
    }

    public ColumnSet withFactors(Map<String, Levels> found) {
        return new ColumnSet(roles, names, axis, found, period, harmonics);
    }

    public ColumnSet withSeason(double length, int pairs) {
        return new ColumnSet(roles, names, axis, factors, length, pairs);
    }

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
