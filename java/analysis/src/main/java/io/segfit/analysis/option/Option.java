package io.segfit.analysis.option;

import io.segfit.analysis.data.Text;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** All that there is to say about an option: its name, type, default, help, and what it goes with. Immutable. */
public final class Option<T> {
    final List<String> names;
    final Class<T> type;
    final String label;
    final String help;
    final @Nullable String fallback;
    final List<Rule> rules;

    private Option(
            List<String> names, Class<T> type, String label, String help, @Nullable String fallback, List<Rule> rules) {
        this.names = names;
        this.type = type;
        this.label = label;
        this.help = help;
        this.fallback = fallback;
        this.rules = rules;
    }

    /** Of text, a number, a path, a character set, or a list of texts ({@code String[]}) with commas between. */
    public static <T> Option<T> of(String name, Class<T> type, String label, String help) {
        return new Option<>(List.of(name), type, label, help, null, List.of());
    }

    public static Option<Boolean> flag(String name, String help) {
        return of(name, Boolean.class, "", help);
    }

    public static <E extends Enum<E>> Option<E> choice(String name, Class<E> type, String help) {
        return of(name, type, String.join("|", words(type.getEnumConstants())), help);
    }

    public String name() {
        return names.get(0);
    }

    /** Another name for it on a command line, where a single letter takes a single dash. */
    public Option<T> alias(String other) {
        return new Option<>(List.of(name(), other), type, label, help, fallback, rules);
    }

    /** The default, as the user would type it. */
    public Option<T> orElse(String text) {
        return new Option<>(names, type, label, help, text, rules);
    }

    /** Giving this option needs any one of the others. */
    public Option<T> needs(Condition... others) {
        return with(new Rule(given(), true, List.of(others), ""));
    }

    /** The same, for one of its values only. */
    public Option<T> needsFor(T value, Condition... others) {
        return with(new Rule(is(value), true, List.of(others), ""));
    }

    public Option<T> notWith(Condition... others) {
        return with(new Rule(given(), false, List.of(others), ""));
    }

    /** Explains the last rule to whoever breaks it. */
    public Option<T> because(String reason) {
        List<Rule> all = new ArrayList<>(rules);
        Rule last = all.remove(all.size() - 1);
        all.add(new Rule(last.subject(), last.needed(), last.others(), reason));
        return new Option<>(names, type, label, help, fallback, all);
    }

    public Condition given() {
        return new Condition(name(), List.of());
    }

    /** Whether given or by default. */
    @SafeVarargs
    @SuppressWarnings("varargs")
    public final Condition is(T... values) {
        return new Condition(name(), words(values));
    }

    public String helpWithDefault() {
        return help + (fallback == null ? "" : " Default: " + fallback + ".");
    }

    public boolean takes(Class<?> values) {
        return type == values;
    }

    /** Empty unless it is a choice. */
    List<String> choices() {
        return type.isEnum() ? words(type.getEnumConstants()) : List.of();
    }

    T parse(String text, String dashes) {
        try {
            return type.cast(convert(text));
        } catch (IllegalArgumentException e) {
            String wanted = type.isEnum()
                    ? "one of " + String.join(", ", choices())
                    : type == Boolean.class
                            ? "true or false"
                            : type == Double.class
                                    ? "a number"
                                    : type == Path.class
                                            ? "the name of a file"
                                            : type == Charset.class ? "the name of an encoding" : "a whole number";
            throw new UsageException(dashes + name() + ": give " + wanted + ", not " + Text.quote(text));
        }
    }

    private Object convert(String text) {
        if (type.isEnum() || type == Boolean.class) {
            Object[] values = type.isEnum() ? type.getEnumConstants() : new Boolean[] {false, true};
            int index = words(values).indexOf(text.strip().toLowerCase(Locale.ROOT));
            UsageException.require(index >= 0, text);
            return values[index];
        }
        if (type == String[].class) {
            return text.isEmpty() ? new String[0] : text.strip().split("\\s*,\\s*", -1);
        }
        return type == Double.class
                ? (Object) Double.valueOf(text)
                : type == Integer.class
                        ? (Object) Integer.valueOf(text)
                        : type == Long.class
                                ? (Object) Long.valueOf(text)
                                : type == Path.class
                                        ? Path.of(text)
                                        : type == Charset.class ? Charset.forName(text) : text;
    }

    private Option<T> with(Rule rule) {
        List<Rule> all = new ArrayList<>(rules);
        all.add(rule);
        return new Option<>(names, type, label, help, fallback, all);
    }

    private static List<String> words(Object[] values) {
        List<String> words = new ArrayList<>();
        for (Object value : values) {
            words.add(value.toString().toLowerCase(Locale.ROOT));
        }
        return words;
    }
}
