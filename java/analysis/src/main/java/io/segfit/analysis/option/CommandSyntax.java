package io.segfit.analysis.option;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParseResult;

/** Makes picocli's description of a command from a table, and reads back what it matched. */
public final class CommandSyntax {
    private static final int HELP_WIDTH = 100;

    private CommandSyntax() {}

    /**
     * Describes a command.
     *
     * @param files the help for its files; null if it takes none
     */
    public static CommandSpec of(String description, @Nullable String files, OptionTable table, List<String> examples) {
        CommandSpec command = CommandSpec.create();
        List<String> footer = new ArrayList<>(List.of("", examples.size() == 1 ? "Example:" : "Examples:"));
        for (String example : examples) {
            footer.add("  " + literal(example));
        }
        command.usageMessage()
                .description(description)
                .footer(footer.toArray(new String[0]))
                .sortOptions(false)
                .abbreviateSynopsis(true)
                .width(HELP_WIDTH);
        command.parser().expandAtFiles(false);
        if (files != null) {
            command.addPositional(PositionalParamSpec.builder()
                    .arity("1..*")
                    .required(true)
                    .paramLabel("FILE")
                    .type(String[].class)
                    .description(files)
                    .build());
        }
        for (Option<?> option : table.options()) {
            command.addOption(describe(option));
        }
        return command.addOption(OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .description("Show this help and exit.")
                .build());
    }

    public static List<String> files(ParseResult parsed) {
        return List.of(parsed.matchedPositionalValue(0, new String[0]));
    }

    public static Arguments arguments(ParseResult parsed, OptionTable table) {
        Map<String, String> given = new HashMap<>();
        for (Option<?> option : table.options()) {
            OptionSpec matched = parsed.matchedOption("--" + option.name());
            if (matched != null) {
                Object value = matched.getValue();
                given.put(
                        option.name(),
                        value instanceof String[] items ? String.join(",", items) : String.valueOf(value));
            }
        }
        return table.parse(given, "--");
    }

    private static OptionSpec describe(Option<?> option) {
        String[] names = new String[option.names.size()];
        for (int n = 0; n < names.length; n++) {
            names[n] = (n > 0 && option.names.get(n).length() == 1 ? "-" : "--") + option.names.get(n);
        }
        OptionSpec.Builder spec = OptionSpec.builder(names).description(literal(option.helpWithDefault()));
        if (option.type == Boolean.class) {
            return spec.type(boolean.class).build();
        }
        // Values stay text, for the table to read. Only a list repeats, and only a path completes to files.
        boolean kept = option.type == String[].class || option.type == Path.class;
        return spec.type(kept ? option.type : String.class)
                .paramLabel(option.label)
                .completionCandidates(option.type.isEnum() ? option.choices() : null)
                .build();
    }

    /** picocli takes help as a format. */
    private static String literal(String text) {
        return text.replace("%", "%%");
    }
}
