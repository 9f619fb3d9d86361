package io.segfit.analysis;

import io.segfit.Engine;
import io.segfit.Fitter;
import io.segfit.InstructionSet;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.option.Option;
import io.segfit.analysis.option.OptionTable;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** What does the arithmetic, and for how long. */
public final class EngineOptions {
    public static final OptionTable TABLE = new OptionTable();

    public static final Option<Engine> ENGINE = TABLE.add(Option.choice(
                    "engine",
                    Engine.class,
                    "Where the native engine cannot load, auto falls back to the reference, and native fails.")
            .orElse("auto"));
    static final Option<InstructionSet> ISA =
            TABLE.add(Option.choice("isa", InstructionSet.class, "Cap the instruction set.")
                    .notWith(ENGINE.is(Engine.REFERENCE)));
    public static final Option<Double> TIME_LIMIT = Option.of(
            "time-limit",
            Double.class,
            "SECONDS",
            "Give each curve this long, then take the best fit so far and leave out the rest.");

    private EngineOptions() {}

    public static Fitter.Builder fitter(Arguments arguments) {
        Fitter.Builder builder =
                arguments.apply(Fitter.builder().engine(arguments.get(ENGINE)), ISA, Fitter.Builder::maxInstructionSet);
        Duration limit = timeLimit(arguments);
        return limit == null ? builder : builder.timeLimit(limit);
    }

    static @Nullable Duration timeLimit(Arguments arguments) {
        Double seconds = arguments.find(TIME_LIMIT);
        return seconds == null ? null : Duration.ofNanos((long) Math.ceil(seconds * 1e9));
    }

    static void check(Arguments arguments) {
        Double seconds = arguments.find(TIME_LIMIT);
        arguments.require(
                seconds == null || (seconds > 0 && seconds < 1e9), TIME_LIMIT, "must be a positive number of seconds");
    }
}
