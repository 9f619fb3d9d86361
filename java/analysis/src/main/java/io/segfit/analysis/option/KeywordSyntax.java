package io.segfit.analysis.option;

import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Options as Python's keyword arguments, as {@link CommandSyntax} has them as flags. */
public final class KeywordSyntax {
    private static final Pattern FLAG = Pattern.compile("(?<![\\w-])--([a-z][a-z-]*)(?: (\\w+))?");

    private KeywordSyntax() {}

    public static String keyword(Option<?> option) {
        return option.name().replace('-', '_');
    }

    /** As an annotation. Text may be given as whatever is written so, such as a number, a list or a date. */
    public static String type(Option<?> option) {
        Class<?> type = option.type;
        if (type.isEnum()) {
            return option.choices().stream().collect(Collectors.joining("\", \"", "Literal[\"", "\"]"));
        }
        return type == Boolean.class
                ? "bool"
                : type == Double.class ? "float" : type == Integer.class || type == Long.class ? "int" : "object";
    }

    /** What it takes, for a reader. */
    public static String label(Option<?> option) {
        return type(option).equals("object") ? option.label : type(option).replaceAll("Literal\\[|]", "");
    }

    /** Puts keywords in the place of these options' flags, so that {@code --join free} is {@code join="free"}. */
    public static String reword(String message, List<Option<?>> options) {
        return FLAG.matcher(message).replaceAll(flag -> Matcher.quoteReplacement(reword(flag, options)));
    }

    private static String reword(MatchResult flag, List<Option<?>> options) {
        List<Option<?>> named = options.stream()
                .filter(option -> option.name().equals(flag.group(1)))
                .toList();
        String next = flag.group(2);
        if (named.isEmpty()) {
            return flag.group();
        }
        boolean isValue = next != null
                && (next.matches("[A-Z]+|auto|any")
                        || named.stream().anyMatch(option -> option.choices().contains(next)));
        return keyword(named.get(0)) + (next == null ? "" : isValue ? "=\"" + next + "\"" : " " + next);
    }
}
