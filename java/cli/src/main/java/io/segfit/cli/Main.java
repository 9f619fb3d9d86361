package io.segfit.cli;

import io.segfit.EngineUnavailableException;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.option.CommandSyntax;
import io.segfit.analysis.option.OptionTable;
import io.segfit.analysis.option.UsageException;
import io.segfit.cli.command.Command;
import io.segfit.cli.command.DetectCommand;
import io.segfit.cli.command.FitCommand;
import io.segfit.cli.command.FootprintCommand;
import io.segfit.cli.command.InfoCommand;
import io.segfit.cli.command.MonitorCommand;
import io.segfit.cli.command.PanelCommand;
import io.segfit.cli.command.SimulateCommand;
import io.segfit.cli.console.Console;
import io.segfit.cli.console.FileException;
import io.segfit.cli.console.LibraryLog;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** The {@code segfit} command: picks the subcommand, and turns every failure into a message and a status. */
public final class Main {
    private static final List<String> COMMANDS =
            List.of("fit", "footprint", "detect", "monitor", "panel", "simulate", "info");
    private static final char UNDECODED = 0xfffd;

    private Main() {}

    public static void main(String[] arguments) {
        // All libraries are loaded by their full paths, so JNA need not run ldconfig to learn the others.
        System.getProperties().putIfAbsent("jna.platform.library.path", "");
        System.setProperty("java.awt.headless", "true");
        // The tables read the values, so picocli need not load its converters of dates and the like.
        System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
        // Its search for Groovy would open every jar.
        System.setProperty("picocli.disable.closures", "true");
        PrintStream err = new PrintStream(new FileOutputStream(FileDescriptor.err), true, StandardCharsets.UTF_8);
        System.exit(run(
                new Console(
                        System.in,
                        new FileOutputStream(FileDescriptor.out),
                        err,
                        Boolean.getBoolean("segfit.terminal")),
                arguments));
    }

    static int run(Console console, String... arguments) {
        LibraryLog.sendTo(console::say);
        try {
            requireDecoded(arguments);
            CommandLine line = commandLine(arguments.length > 0 ? arguments[0] : "");
            ParseResult parsed = line.setOut(new PrintWriter(console.out(), true, StandardCharsets.UTF_8))
                    .parseArgs(arguments);
            if (CommandLine.printHelpIfRequested(parsed)) {
                return Command.SUCCESS;
            }
            if (!parsed.hasSubcommand()) {
                line.usage(console.err());
                return Command.WRONG_USAGE;
            }
            ParseResult matched = parsed.subcommand();
            Command command = command(matched.commandSpec().name());
            return command.run(
                    console.given(arguments),
                    CommandSyntax.arguments(matched, command.syntax().options()),
                    CommandSyntax.files(matched));
        } catch (ParameterException e) {
            console.say(String.valueOf(e.getMessage()));
            CommandLine.UnmatchedArgumentException.printSuggestions(e, console.err());
            console.err().println("Try '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
            return Command.WRONG_USAGE;
        } catch (RuntimeException | OutOfMemoryError e) {
            return report(console, e);
        }
    }

    /** Java puts a mark in place of bytes that the locale cannot read, and the name is then another file's, or none. */
    private static void requireDecoded(String[] arguments) {
        for (String argument : arguments) {
            if (argument.indexOf(UNDECODED) >= 0 && !new File(argument).exists()) {
                throw new UsageException(Text.quote(argument) + " is not written in the locale's character set, "
                        + System.getProperty("native.encoding")
                        + "; set LC_ALL to a locale that suits it, such as C.UTF-8");
            }
        }
    }

    /** Describing a subcommand takes time, so the one that is named is built alone. */
    static CommandLine commandLine(String named) {
        CommandSpec root = describe(new Command.Syntax(
                        "Finds the change points in curves, exactly.",
                        null,
                        new OptionTable(),
                        List.of("segfit simulate --curves 5 | segfit fit -")))
                .name("segfit");
        for (String name : COMMANDS.contains(named) ? List.of(named) : COMMANDS) {
            root.addSubcommand(name, describe(command(name).syntax()));
        }
        return new CommandLine(root);
    }

    private static Command command(String name) {
        return switch (name) {
            case "fit" -> new FitCommand();
            case "footprint" -> new FootprintCommand();
            case "detect" -> new DetectCommand();
            case "monitor" -> new MonitorCommand();
            case "panel" -> new PanelCommand();
            case "simulate" -> new SimulateCommand();
            default -> new InfoCommand();
        };
    }

    private static CommandSpec describe(Command.Syntax syntax) {
        return CommandSyntax.of(syntax.description(), syntax.files(), syntax.options(), syntax.examples())
                .version("segfit " + InfoCommand.version())
                .addOption(OptionSpec.builder("-V", "--version")
                        .versionHelp(true)
                        .description("Show the version and exit.")
                        .build());
    }

    private static int report(Console console, Throwable problem) {
        if (problem instanceof OutOfMemoryError) {
            console.say("out of memory (" + problem.getMessage() + "); allow more with SEGFIT_JAVA_OPTS=-Xmx8g, "
                    + "or keep each curve's rows together so that the file can be streamed");
        } else if (problem instanceof UsageException
                || problem instanceof FileException
                || problem instanceof EngineUnavailableException) {
            console.say(String.valueOf(problem.getMessage()));
        } else if (problem instanceof InvalidPathException path) {
            console.say(Text.quote(path.getInput()) + " cannot be the name of a file here: " + path.getReason());
        } else {
            console.say("internal error, please report it: " + problem);
        }
        return problem instanceof UsageException ? Command.WRONG_USAGE : Command.FILE_ERROR;
    }
}
