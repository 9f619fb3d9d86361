package io.segfit.cli;

import java.nio.file.Path;
import java.util.List;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Prints the completion script for bash and zsh. The build runs it for the archive. */
final class Completion {
    private Completion() {}

    public static void main(String[] arguments) {
        CommandLine line = Main.commandLine("");
        line.getSubcommands().values().forEach(command -> offerFiles(command.getCommandSpec()));
        System.out.print(AutoComplete.bash("segfit", line));
    }

    /** The commands take their files as text, for which picocli would offer nothing. */
    private static void offerFiles(CommandSpec command) {
        for (PositionalParamSpec files : List.copyOf(command.positionalParameters())) {
            command.remove(files)
                    .addPositional(PositionalParamSpec.builder()
                            .index("0..*")
                            .type(Path[].class)
                            .build());
        }
    }
}
