package io.segfit.analysis.option;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The values of the options of a table, once they are known to go together. Any other option counts as not given. */
public final class Arguments {
    private final Map<String, String> given;
    private final Map<String, Object> values;
    private final String dashes;

    Arguments(Map<String, String> given, Map<String, Object> values, String dashes) {
        this.given = Map.copyOf(given);
        this.values = values;
        this.dashes = dashes;
    }

    /** Whether the user gave it; for a flag, whether it is on. */
    public boolean has(Option<?> option) {
        return isGiven(option.name());
    }

    public <T> @Nullable T find(Option<T> option) {
        return option.type.cast(values.get(option.name()));
    }

    /** Of an option that has a default, or is known to be given. */
    public <T> T get(Option<T> option) {
        return Objects.requireNonNull(find(option), option.name());
    }

    /** The items of a list, or a text by itself; empty if it is not given. */
    public List<String> list(Option<?> option) {
        Object value = values.get(option.name());
        return value instanceof String[] items ? List.of(items) : value == null ? List.of() : List.of(value.toString());
    }

    /** Those of a table's options that were given, as they were typed. */
    public Map<String, String> typed(OptionTable table) {
        Map<String, String> typed = new HashMap<>(given);
        typed.keySet().retainAll(table.options().stream().map(Option::name).toList());
        return typed;
    }

    /** Sets an option, if it has a value, on one of the library's immutable objects. */
    public <S, T> S apply(S settings, Option<T> option, BiFunction<S, T, S> setter) {
        T value = find(option);
        return value == null ? settings : blame(option, () -> setter.apply(settings, value));
    }

    /** Blames an option for whatever the library refuses. */
    public <T> T blame(Option<?> option, Supplier<T> setting) {
        return UsageException.blame(dashes + option.name() + ": ", setting);
    }

    /** Unless the condition holds, complains in words that follow the option's name. */
    public void require(boolean condition, Option<?> option, String complaint) {
        if (!condition) {
            throw new UsageException(dashes + option.name() + " " + complaint);
        }
    }

    /** What stands before an option's name where this user types it. */
    public String dashes() {
        return dashes;
    }

    /** The same, for a reader to whom an option would mean something else. */
    public Arguments without(Option<?> option) {
        Map<String, String> stillGiven = new HashMap<>(given);
        Map<String, Object> stillValues = new HashMap<>(values);
        stillGiven.remove(option.name());
        stillValues.remove(option.name());
        return new Arguments(stillGiven, stillValues, dashes);
    }

    boolean isGiven(String name) {
        return given.containsKey(name) && !Boolean.FALSE.equals(values.get(name));
    }

    String word(String name) {
        return String.valueOf(values.get(name)).toLowerCase(Locale.ROOT);
    }
}
