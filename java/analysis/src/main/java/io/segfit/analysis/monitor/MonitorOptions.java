package io.segfit.analysis.monitor;

import io.segfit.Monitor;
import io.segfit.analysis.change.ChangeOptions;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.option.Option;
import io.segfit.analysis.option.OptionTable;
import io.segfit.analysis.option.UsageException;

/** The options of a monitor. */
public final class MonitorOptions {
    public static final OptionTable TABLE = new OptionTable();

    private static final Option<Double> EVERY = TABLE.add(Option.of(
                    "false-alarm-every",
                    Double.class,
                    "N",
                    "Allow each series one false alarm in so many points, on average.")
            .orElse("10000"));
    private static final Option<String> SEGMENTS =
            TABLE.add(Option.of("segments", String.class, "C|L", "C watches a level for steps, and L a line for drift.")
                    .orElse("C"));

    static {
        TABLE.with(ChangeOptions.DIRECTION, ChangeOptions.MIN_CHANGE);
    }

    private MonitorOptions() {}

    /** One that has seen no points. */
    public static Monitor monitor(Arguments arguments) {
        String shape = arguments.get(SEGMENTS).strip();
        arguments.require(shape.matches("(?i)[CL]"), SEGMENTS, "must be C, for steps, or L, for drift");
        double every = arguments.get(EVERY);
        return arguments
                .blame(EVERY, () -> shape.equalsIgnoreCase("L") ? Monitor.ofDrift(every) : Monitor.ofSteps(every))
                .withFilter(ChangeOptions.filter(arguments));
    }

    /** Refuses a stored monitor whose settings are not the ones asked for, since it would go on with its own. */
    public static Monitor requireLike(Monitor asked, Monitor stored, String store) {
        if (!stored.fresh().equals(asked)) {
            throw new UsageException(store + " holds " + stored + ", but the options ask for " + asked
                    + "; give the old options, or start anew elsewhere");
        }
        return stored;
    }
}
