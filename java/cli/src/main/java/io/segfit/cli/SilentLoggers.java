package io.segfit.cli;

import java.util.ResourceBundle;
import org.jspecify.annotations.Nullable;

/** Silences the library's log, since the commands say the same things in their own voice. */
public final class SilentLoggers extends System.LoggerFinder {
    /** For the service loader. */
    public SilentLoggers() {}

    @Override
    public System.Logger getLogger(String name, Module module) {
        return new Silent(name);
    }

    private record Silent(String getName) implements System.Logger {
        @Override
        public boolean isLoggable(Level level) {
            return false;
        }

        @Override
        public void log(Level level, @Nullable ResourceBundle bundle, String message, Throwable thrown) {}

        @Override
        public void log(Level level, @Nullable ResourceBundle bundle, String format, Object... arguments) {}
    }
}
