package io.segfit.cli.plot;

import static io.segfit.cli.plot.Markup.element;

import io.segfit.analysis.data.Text;
import java.util.List;
import java.util.stream.Collectors;

/** What made a report: the files that were read, the command's arguments and the version of segfit. */
public record Origin(List<String> files, List<String> arguments, String version) {
    private static final int MOST_FILES = 5;
    /** A pattern that the shell expands can give any number. */
    private static final int MOST_ARGUMENTS = 2000;

    String title() {
        return listed(files, MOST_FILES, ", ");
    }

    String html() {
        String command = listed(arguments.stream().map(Origin::quoted).toList(), MOST_ARGUMENTS, " ");
        return "<dl id=\"origin\"><dt>Read from</dt>" + element("dd", title())
                + "<dt>Command</dt><dd tabindex=\"0\">" + element("code", "segfit " + command)
                + "</dd><dt>Version</dt>" + element("dd", "segfit " + version) + "</dl>";
    }

    private static String listed(List<String> items, int most, String between) {
        return items.stream().limit(most).collect(Collectors.joining(between))
                + (items.size() > most ? " and " + Text.grouped((long) items.size() - most) + " more" : "");
    }

    /** As a POSIX shell would take it back. */
    private static String quoted(String word) {
        return word.matches("[-\\w./=,:%+@]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }
}
