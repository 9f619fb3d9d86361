package io.segfit.analysis.option;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Options in the order of their help. One that is added under a name already there takes that one's place. */
public final class OptionTable {
    private final Map<String, Option<?>> options = new LinkedHashMap<>();

    /** Starts with the options of other tables. */
    public OptionTable(OptionTable... parts) {
        for (OptionTable part : parts) {
            options.putAll(part.options);
        }
    }

    public <T> Option<T> add(Option<T> option) {
        options.put(option.name(), option);
        return option;
    }

    public OptionTable with(Option<?>... more) {
        for (Option<?> option : more) {
            add(option);
        }
        return this;
    }

    public List<Option<?>> options() {
        return List.copyOf(options.values());
    }

    /**
     * Reads and checks what the user gave.
     *
     * @param dashes what stands before an option's name where this user types it
     */
    public Arguments parse(Map<String, String> given, String dashes) {
        for (String name : given.keySet()) {
            if (!options.containsKey(name)) {
                throw new UsageException(name + ": not an option; those are " + String.join(", ", options.keySet()));
            }
        }
        Arguments arguments = read(given, dashes);
        for (Option<?> option : options.values()) {
            for (Rule rule : option.rules) {
                rule.check(arguments, dashes);
            }
        }
        return arguments;
    }

    /** This table's part of some arguments. An option that their own table lacks is at its default. */
    public Arguments select(Arguments all) {
        return read(all.typed(this), all.dashes());
    }

    private Arguments read(Map<String, String> given, String dashes) {
        Map<String, Object> values = new HashMap<>();
        for (Option<?> option : options.values()) {
            String text = given.getOrDefault(option.name(), option.fallback);
            if (text != null) {
                values.put(option.name(), option.parse(text, dashes));
            }
        }
        return new Arguments(given, values, dashes);
    }
}
