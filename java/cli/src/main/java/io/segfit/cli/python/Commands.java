package io.segfit.cli.python;

import io.segfit.analysis.ColumnOptions;
import io.segfit.analysis.data.Role;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.option.KeywordSyntax;
import io.segfit.analysis.option.Option;
import io.segfit.analysis.option.OptionTable;
import io.segfit.cli.command.Command;
import io.segfit.cli.command.DetectCommand;
import io.segfit.cli.command.FitCommand;
import io.segfit.cli.command.FootprintCommand;
import io.segfit.cli.command.InMemory;
import io.segfit.cli.command.MonitorCommand;
import io.segfit.cli.command.PanelCommand;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The commands that Python has. As a program, it prints the module that gives Python their options' types and help. */
public final class Commands {
    private static final List<String> NAMES = List.of("fit", "detect", "panel", "footprint", "monitor");

    private Commands() {}

    public static void main(String[] arguments) {
        System.out.print(module());
    }

    /** In the words of a Python programmer, who has keywords and methods in the place of flags. */
    public static String reword(String message) {
        if (!message.contains("--")) {
            return message;
        }
        return KeywordSyntax.reword(
                message.replaceAll("(fit )?--fitted", "to_frame(\"fitted\")")
                        .replace("--series FILE writes", "to_frame(\"series\") has")
                        .replace("--report", "plot()")
                        .replace("fit --", "fit with --"),
                NAMES.stream().flatMap(name -> options(name).options().stream()).toList());
    }

    static OptionTable options(String name) {
        Command command =
                switch (name) {
                    case "fit" -> new FitCommand();
                    case "detect" -> new DetectCommand();
                    case "panel" -> new PanelCommand();
                    case "footprint" -> new FootprintCommand();
                    default -> new MonitorCommand();
                };
        return InMemory.options(command);
    }

    private static String module() {
        StringBuilder text = new StringBuilder("\"\"\"Written by the build, from segfit's tables of options.\"\"\"\n\n")
                .append("from typing import Literal, TypedDict\n\n")
                .append(Stream.of(Role.values())
                        .map(Text::lowerCase)
                        .collect(Collectors.joining("\", \"", "COLUMNS = (\"", "\")\n")));
        for (String name : NAMES) {
            List<Option<?>> options = options(name).options();
            text.append(typedDict(name.substring(0, 1).toUpperCase(Locale.ROOT) + name.substring(1), options));
        }
        return text.append(typedDict("Column", ColumnOptions.BASIC.options())).toString();
    }

    private static String typedDict(String name, List<Option<?>> options) {
        StringBuilder help = new StringBuilder();
        StringBuilder fields = new StringBuilder();
        for (Option<?> option : options) {
            String keyword = KeywordSyntax.keyword(option);
            // Python has no exit status, and would count columns from 0.
            String wrapped = reword(option.helpWithDefault())
                    .replaceAll(", by name or number|, and exit with 4", "")
                    .replaceAll("(.{1,80})(?: |$)", "        $1\n");
            help.append("    " + keyword + " : " + KeywordSyntax.label(option) + "\n" + wrapped);
            fields.append("    " + keyword + ": " + KeywordSyntax.type(option) + " | None\n");
        }
        return "\n\nclass " + name + "Options(TypedDict, total=False):\n    r\"\"\"\n    Options\n    -------\n" + help
                + "    \"\"\"\n\n" + fields;
    }
}
