package io.segfit.cli.command;

import io.segfit.cli.console.Console;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Consumer;

/** What the readers skipped or assumed, each said once, and no more of it than anyone would read. */
final class Notes implements Consumer<String> {
    private static final int MOST = 20;

    private final Console console;
    private final boolean atOnce;
    private final Set<String> kept = new LinkedHashSet<>();
    private boolean more;

    /** Unless {@code atOnce}, they wait for {@link #sayAll}, so as to follow the results. */
    Notes(Console console, boolean atOnce) {
        this.console = console;
        this.atOnce = atOnce;
    }

    @Override
    public void accept(String note) {
        if (kept.size() == MOST) {
            more |= !kept.contains(note);
        } else if (kept.add(note) && atOnce) {
            console.say(note);
        }
    }

    void sayAll() {
        if (!atOnce) {
            kept.forEach(console::say);
        }
        if (more) {
            console.say("further notes on how the input was read are not shown");
        }
    }
}
