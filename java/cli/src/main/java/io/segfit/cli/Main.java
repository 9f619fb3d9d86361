package io.segfit.cli;

import io.segfit.EngineUnavailableException;
import io.segfit.cli.common.Failure;
import io.segfit.cli.output.PipeClosed;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** The {@code segfit} command: picks the subcommand, and turns every failure into a message and a status. */
@Command(
        name = "segfit",
        description = "Finds the change points in curves, exactly.",
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        scope = ScopeType.INHERIT,
        sortOptions = false,
        abbreviateSynopsis = true,
        usageHelpWidth = 100,
        footer = {"", "Example:", "  segfit simulate --curves 5 | segfit fit -"})
public final class Main {
    private Main() {}

    static final class Version implements IVersionProvider {
        static String number() {
            String version = Main.class.getPackage().getImplementationVersion();
            return version != null ? version : "development";
        }

        @Override
        public String[] getVersion() {
            return new String[] {"segfit " + number()};
        }
    }

    public static void main(String[] arguments) {
        // All libraries are loaded by their full paths, so JNA need not run ldconfig to learn the others.
        System.getProperties().putIfAbsent("jna.platform.library.path", "");
        System.setProperty("java.awt.headless", "true");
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
            CommandLine line = commandLine(console, arguments.length > 0 ? arguments[0] : "");
            if (arguments.length == 0) {
                line.usage(console.err());
                return Failure.USAGE;
            }
            return line.execute(arguments);
        } catch (OutOfMemoryError e) {
            return report(console, e);
        }
    }

    /** Describing a subcommand takes time, so the one that is named is built alone. */
    static CommandLine commandLine(Console console, String named) {
        Map<String, Function<Console, Object>> commands = new LinkedHashMap<>();
        commands.put("fit", FitCommand::new);
        commands.put("footprint", FootprintCommand::new);
        commands.put("detect", DetectCommand::new);
        commands.put("panel", PanelCommand::new);
        commands.put("simulate", SimulateCommand::new);
        commands.put("info", InfoCommand::new);
        CommandLine line = new CommandLine(new Main());
        commands.forEach((name, command) -> {
            if (name.equals(named) || !commands.containsKey(named)) {
                line.addSubcommand(name, command.apply(console));
            }
        });
        return line.setOut(new PrintWriter(console.out(), true, StandardCharsets.UTF_8))
                .setErr(new PrintWriter(console.err(), true, StandardCharsets.UTF_8))
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setParameterExceptionHandler((e, arguments) -> reportUsage(console, e))
                .setExecutionExceptionHandler((e, command, parsed) -> report(console, e));
    }

    private static int reportUsage(Console console, ParameterException e) {
        console.say(String.valueOf(e.getMessage()).replaceFirst(" \\(case-insensitive\\)", ""));
        CommandLine.UnmatchedArgumentException.printSuggestions(e, console.err());
        console.err().println("Try '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
        return Failure.USAGE;
    }

    private static int report(Console console, Throwable problem) {
        if (problem instanceof PipeClosed) {
            return 0;
        }
        if (problem instanceof OutOfMemoryError) {
            console.say("out of memory (" + problem.getMessage() + "); allow more with SEGFIT_JAVA_OPTS=-Xmx8g, "
                    + "or keep each curve's rows together so that the file can be streamed");
        } else if (problem instanceof Failure || problem instanceof EngineUnavailableException) {
            console.say(String.valueOf(problem.getMessage()));
        } else {
            console.say("internal error, please report it: " + problem);
        }
        return problem instanceof Failure failure ? failure.exitStatus() : Failure.IO;
    }
}
