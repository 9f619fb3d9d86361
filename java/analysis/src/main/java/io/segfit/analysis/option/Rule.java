package io.segfit.analysis.option;

import java.util.List;
import java.util.stream.Collectors;

/** When its subject holds, one of the others must hold too; or, if they are not needed, none of them may. */
record Rule(Condition subject, boolean needed, List<Condition> others, String reason) {
    void check(Arguments arguments, String dashes) {
        if (!subject.holds(arguments)) {
            return;
        }
        List<Condition> holding =
                others.stream().filter(other -> other.holds(arguments)).toList();
        if (needed == holding.isEmpty()) {
            throw new UsageException(subject.describe(dashes)
                    + (needed ? " needs " : " cannot go with ")
                    + (needed ? others : holding)
                            .stream().map(other -> other.describe(dashes)).collect(Collectors.joining(", or "))
                    + (reason.isEmpty() ? "" : ": " + reason));
        }
    }
}
