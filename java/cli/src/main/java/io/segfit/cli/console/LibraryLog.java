package io.segfit.cli.console;

import java.util.ResourceBundle;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Passes on what the library logs, such as a fallback, in the command's own voice. Other logs are dropped. */
public final class LibraryLog extends System.LoggerFinder {
    private static volatile Consumer<String> voice = message -> {};

    /** For the service loader. */
    public LibraryLog() {}

    public static void sendTo(Consumer<String> newVoice) {
        voice = newVoice;
    }

    @Override
    public System.Logger getLogger(String name, Module module) {
        return new Forwarder(name);
    }

    private record Forwarder(String getName) implements System.Logger {
        @Override
        public boolean isLoggable(Level level) {
            return getName.equals("io.segfit");
        }

        @Override
        public void log(Level level, @Nullable ResourceBundle bundle, String message, @Nullable Throwable thrown) {
            if (isLoggable(level)) {
                voice.accept(message);
            }
        }

        @Override
        public void log(Level level, @Nullable ResourceBundle bundle, String format, Object @Nullable ... arguments) {
            log(level, bundle, format, (Throwable) null);
        }
    }
}
