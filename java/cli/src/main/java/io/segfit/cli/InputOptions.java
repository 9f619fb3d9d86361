package io.segfit.cli;

import io.segfit.cli.input.ReadOptions;
import io.segfit.cli.input.ReadOptions.DateOrder;
import io.segfit.cli.input.Role;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The tables to read, and how. */
final class InputOptions {
    enum Decimal {
        POINT,
        COMMA
    }

    @Parameters(arity = "1..*", paramLabel = "FILE", description = "Tables of points; - is standard input.")
    List<String> files = new ArrayList<>();

    @Option(names = "--x", paramLabel = "COL", description = "The column of x, by name or number (default: x).")
    @Nullable
    String x;

    @Option(names = "--y", paramLabel = "COL", description = "The column of y (default: y).")
    @Nullable
    String y;

    @Option(
            names = "--by",
            split = ",",
            paramLabel = "COL",
            description = "The columns that name a row's curve (default: curve or id).")
    List<String> by = new ArrayList<>();

    @Option(names = "--wide", description = "The first column is x, and every other is a curve.")
    boolean wide;

    @Option(
            names = "--gather",
            description = "Hold all rows in memory first, for a stream whose curves are interleaved.")
    boolean gather;

    @Option(names = "--delimiter", paramLabel = "CHAR", description = "A character, tab or space (default: detected).")
    @Nullable
    String delimiter;

    @Option(names = "--decimal", paramLabel = "MARK", description = "point or comma (default: detected).")
    @Nullable
    Decimal decimal;

    @Option(names = "--date-order", paramLabel = "ORDER", description = "dmy or mdy, for dates such as 01/02/2024.")
    @Nullable
    DateOrder dateOrder;

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "Such as windows-1251 (default: Unicode, or else windows-1252).")
    @Nullable
    Charset encoding;

    @Option(names = "--sheet", paramLabel = "NAME", description = "The sheet of a workbook, by name or number.")
    @Nullable
    String sheet;

    /** With the further columns that a command reads. */
    ReadOptions readOptions(Map<Role, List<String>> further) {
        Map<Role, List<String>> columns = new EnumMap<>(Role.class);
        columns.putAll(further);
        columns.put(Role.Y, listOf(y));
        columns.put(Role.BY, by);
        Usage.require(
                !wide || columns.values().stream().allMatch(List::isEmpty),
                "with --wide every column but x is a curve, so only --x can name a column");
        columns.put(Role.X, listOf(x));
        Character mark = decimal == null ? null : Character.valueOf(decimal == Decimal.POINT ? '.' : ',');
        return new ReadOptions(
                columns,
                wide,
                gather,
                delimiter == null ? null : delimiter(delimiter),
                mark,
                dateOrder,
                encoding,
                sheet);
    }

    static List<String> listOf(@Nullable String column) {
        return column == null ? List.of() : List.of(column);
    }

    private static Character delimiter(String name) {
        String text = Map.of("tab", "\t", "\\t", "\t", "space", " ", "comma", ",", "semicolon", ";")
                .getOrDefault(name, name);
        Usage.require(
                text.matches("[\\t\\p{Punct} &&[^\"]]"),
                "--delimiter must be one punctuation mark, tab or space, not '" + name + "'");
        return text.charAt(0);
    }
}
