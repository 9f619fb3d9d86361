package io.segfit.cli;

import io.segfit.cli.DetectOptions.Way;
import io.segfit.cli.output.Column;
import io.segfit.cli.output.Fields;
import io.segfit.cli.output.Figures;
import io.segfit.cli.output.Table;
import io.segfit.cli.output.View;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How the records of detections are laid out. Curves differ in their number of pieces, so a cell may hold a list. */
record DetectView(Way method, List<String> covariates) implements View {
    private static final double LIKELY_COUNT = 0.001;
    private static final double LIKELY_CHANGE = 0.05;

    @Override
    public List<Column> csvColumns() {
        List<Column> columns = new ArrayList<>();
        Stream.of(
                        "id",
                        "status",
                        "n",
                        "dropped",
                        "method",
                        "segments",
                        "exact",
                        "changes",
                        "breaks",
                        "change_points",
                        "length",
                        "unit",
                        "log_likelihood",
                        "bic")
                .map(Column::field)
                .forEach(columns::add);
        columns.add(across("variances", "pieces", "variance"));
        for (int power = 0; power <= (method == Way.BIC ? 2 : 1); power++) {
            columns.add(across("c" + power, "pieces", "coefficients", power));
        }
        if (method == Way.BIC) {
            columns.add(across("criteria", "criteria", "criterion"));
        } else if (method == Way.DCD) {
            columns.add(across("brackets_from", "brackets", "from"));
            columns.add(across("brackets_to", "brackets", "to"));
        }
        columns.addAll(further());
        columns.add(Column.field("warnings"));
        columns.add(Column.field("message"));
        return columns;
    }

    @Override
    public List<Column> tableColumns() {
        List<Column> columns = new ArrayList<>(List.of(
                Column.of("curve", "id"),
                Column.of("points", "n"),
                Column.field("changes"),
                new Column("change points", DetectView::changePoints),
                Column.of("log-lik", "log_likelihood")));
        columns.addAll(further());
        columns.add(new Column("notes", FitView::notes));
        return columns;
    }

    @Override
    public List<String> details(Fields record) {
        List<String> lines = new ArrayList<>(new FitView(record.text("segments"), further()).details(record));
        addTable(
                lines,
                record.records("criteria"),
                Column.field("changes"),
                Column.of("log-lik", "log_likelihood"),
                Column.field("criterion"),
                new Column("", row -> row.number("changes") == record.number("changes") ? "chosen" : ""));
        addTable(
                lines,
                record.records("brackets"),
                Column.of("bracket from", "from"),
                Column.field("to"),
                new Column("", row -> Boolean.TRUE.equals(row.get("crossed")) ? "" : "the marks did not cross"));
        if (record.get("traces") instanceof Fields traces) {
            addLists(
                    lines,
                    traces,
                    point -> true,
                    "positions",
                    "intercepts_ascending",
                    "p_ascending",
                    "intercepts_descending",
                    "p_descending");
        }
        if (record.get("posterior") instanceof Fields posterior) {
            List<Fields> counts = IntStream.range(0, posterior.list("blocks").size())
                    .mapToObj(c -> new Fields().put("changes", c).put("probability", posterior.number("blocks", c)))
                    .filter(count -> count.number("probability") >= LIKELY_COUNT)
                    .toList();
            addTable(lines, counts, Column.field("changes"), Column.field("probability"));
            addLists(
                    lines,
                    posterior,
                    point -> posterior.number("change_probabilities", point) >= LIKELY_CHANGE,
                    "positions",
                    "change_probabilities");
        }
        return lines;
    }

    /** Appends an indented table, unless it has no rows. */
    static void addTable(List<String> lines, List<Fields> rows, Column... columns) {
        if (!rows.isEmpty()) {
            lines.add("");
            Table.lines(List.of(columns), rows).forEach(line -> lines.add("  " + line));
        }
    }

    /** Appends lists of one length side by side. */
    static void addLists(List<String> lines, Fields lists, IntPredicate wanted, String... names) {
        List<Fields> rows = IntStream.range(0, lists.list(names[0]).size())
                .filter(wanted)
                .mapToObj(index -> {
                    Fields row = new Fields();
                    Stream.of(names).forEach(name -> row.put(name, lists.get(name, index)));
                    return row;
                })
                .toList();
        addTable(
                lines,
                rows,
                Stream.of(names)
                        .map(name -> Column.of(name.replace('_', ' '), name))
                        .toArray(Column[]::new));
    }

    private List<Column> further() {
        List<Column> columns = new ArrayList<>();
        for (String name : covariates) {
            columns.add(Column.of("coefficient_" + name, "covariate_coefficients", columns.size()));
        }
        columns.addAll(
                switch (method) {
                    case BIC -> List.of();
                    case DCD -> List.of(Column.field("p_ascending"), Column.field("p_descending"));
                    case PPM ->
                        List.of(
                                Column.of("probability", "posterior", "probability"),
                                Column.of("mean_count", "posterior", "mean_count"),
                                Column.of("mean_p", "posterior", "p", "mean"));
                });
        return columns;
    }

    private static String changePoints(Fields record) {
        List<?> all = record.list("change_points");
        Figures figures = Figures.suitedTo(IntStream.range(0, all.size())
                .mapToDouble(c -> record.number("change_points", c))
                .toArray());
        return all.stream()
                .map(at -> at instanceof Double number ? figures.format(number) : at.toString())
                .collect(Collectors.joining(", "));
    }

    /** One value from each record of a list, joined by spaces. A power that a piece lacks is 0. */
    private static Column across(String heading, String list, Object... path) {
        return new Column(
                heading,
                record -> record.records(list).stream()
                        .map(item -> item.has(path) ? item.text(path) : "0")
                        .collect(Collectors.joining(" ")));
    }
}
