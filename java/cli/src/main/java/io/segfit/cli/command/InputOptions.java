package io.segfit.cli.command;

import io.segfit.analysis.ColumnOptions;
import io.segfit.analysis.FitOptions;
import io.segfit.analysis.batch.BatchOptions;
import io.segfit.analysis.data.DateText.DateOrder;
import io.segfit.analysis.data.Role;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.option.Option;
import io.segfit.analysis.option.OptionTable;
import io.segfit.cli.read.table.Missing;
import io.segfit.cli.read.table.ReadOptions;
import io.segfit.cli.read.table.ReadOptions.Delivery;
import io.segfit.cli.read.table.ReadOptions.Shape;
import io.segfit.cli.read.table.ReadOptions.TimeFormat;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;

/** How to read tables. */
final class InputOptions {
    enum Decimal {
        POINT,
        COMMA
    }

    static final String FILES = "Tables of points, or folders of their parts; - is standard input.";
    static final OptionTable TABLE = new OptionTable(ColumnOptions.BASIC);

    private static final Option<Boolean> WIDE =
            TABLE.add(Option.flag("wide", "The first column is x, and every other is a curve."));
    private static final Option<Boolean> ROWS =
            TABLE.add(Option.flag("rows", "Each row is a curve, and the header holds x if it has numbers or dates.")
                    .notWith(WIDE.given()));
    private static final Option<String> HEADER = TABLE.add(
            Option.of("header", String.class, "N|none", "The line with the names of the columns. Default: detected."));
    private static final Option<String[]> MISSING = TABLE.add(Option.of(
            "missing", String[].class, "TEXT,...", "Further words or numbers that stand for a missing value."));
    private static final Option<Boolean> GATHER = TABLE.add(
            Option.flag("gather", "Hold all rows in memory first, for a stream whose curves are interleaved."));
    private static final Option<String> DELIMITER =
            TABLE.add(Option.of("delimiter", String.class, "CHAR", "A character, tab or space. Default: detected."));
    private static final Option<Decimal> DECIMAL =
            TABLE.add(Option.choice("decimal", Decimal.class, "The decimal mark. Default: detected."));
    private static final Option<DateOrder> DATE_ORDER =
            TABLE.add(Option.choice("date-order", DateOrder.class, "For dates such as 01/02/2024."));
    private static final Option<TimeFormat> TIME_FORMAT = TABLE.add(Option.choice(
            "time-format", TimeFormat.class, "For an x such as 05:30, or a number that looks like a date."));
    private static final Option<Charset> ENCODING = TABLE.add(Option.of(
            "encoding", Charset.class, "NAME", "Such as windows-1251. Default: Unicode, or else windows-1252."));
    private static final Option<String> SHEET =
            TABLE.add(Option.of("sheet", String.class, "NAME", "The sheet of a workbook, by name or number."));

    static final Option<Boolean> STREAM = Option.flag(
                    "stream", "Each curve's rows are adjacent: write its result as soon as it ends.")
            .notWith(GATHER.given(), WIDE.given())
            .because("those hold every row until the input ends")
            .notWith(FitOptions.TOGETHER.given())
            .because("shared change points are known only once every curve has been read");

    /** For the commands that take each curve alone. */
    static final OptionTable WITH_STREAM =
            new OptionTable(TABLE, BatchOptions.ofKeys(BatchOutputs.SUMMARY.given())).with(STREAM);

    /** For a command that takes the points as they come. */
    static final OptionTable IN_PIECES = new OptionTable()
            .with(TABLE.options().stream()
                    .filter(option -> !List.of(ROWS, GATHER).contains(option))
                    .toArray(Option<?>[]::new));

    private InputOptions() {}

    static ReadOptions inPieces(Arguments arguments) {
        return read(arguments, Delivery.PIECES);
    }

    /** With {@code gather}, the rows are held in memory whatever the options say. */
    static ReadOptions read(Arguments arguments, boolean gather) {
        return read(
                arguments,
                gather || arguments.has(GATHER)
                        ? Delivery.GATHERED
                        : arguments.has(STREAM) ? Delivery.LIVE : Delivery.CHECKED);
    }

    private static ReadOptions read(Arguments arguments, Delivery delivery) {
        Map<Role, List<String>> columns = ColumnOptions.named(arguments);
        columns.forEach((role, names) -> arguments.require(
                !arguments.has(WIDE) || role == Role.X || names.isEmpty(),
                WIDE,
                "makes every column but x a curve, so only --x can name a column"));
        columns.forEach((role, names) -> arguments.require(
                !arguments.has(ROWS) || role.isKey() || names.isEmpty(),
                ROWS,
                "makes every row a curve, so only --by and --keep can name a column"));
        Decimal decimal = arguments.find(DECIMAL);
        Character mark = decimal == null ? null : Character.valueOf(decimal == Decimal.POINT ? '.' : ',');
        return new ReadOptions(
                columns,
                arguments.has(WIDE) ? Shape.WIDE : arguments.has(ROWS) ? Shape.ROWS : Shape.LONG,
                delivery,
                arguments.has(HEADER) ? headerLine(arguments) : null,
                new Missing(arguments.list(MISSING)),
                arguments.has(DELIMITER) ? delimiter(arguments) : null,
                mark,
                arguments.find(DATE_ORDER),
                arguments.find(TIME_FORMAT),
                arguments.find(ENCODING),
                arguments.find(SHEET));
    }

    private static Integer headerLine(Arguments arguments) {
        String line = arguments.get(HEADER);
        arguments.require(
                line.matches("(?i)none|[1-9]\\d{0,8}"), HEADER, "must be the number of a line, from 1, or none");
        return line.equalsIgnoreCase("none") ? ReadOptions.NO_HEADER : Integer.parseInt(line);
    }

    private static Character delimiter(Arguments arguments) {
        String name = arguments.get(DELIMITER);
        String text = Map.of("tab", "\t", "\\t", "\t", "space", " ", "comma", ",", "semicolon", ";")
                .getOrDefault(name, name);
        arguments.require(
                text.matches("[\\t\\p{Punct} &&[^\"]]"),
                DELIMITER,
                "must be one punctuation mark, tab or space, not '" + name + "'");
        return text.charAt(0);
    }
}
