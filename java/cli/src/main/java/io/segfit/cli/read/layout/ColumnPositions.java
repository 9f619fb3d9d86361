package io.segfit.cli.read.layout;

import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.NumberText;
import io.segfit.analysis.data.Text;
import io.segfit.cli.console.FileException;
import io.segfit.cli.read.source.InputSource;
import io.segfit.cli.read.table.Cell;
import io.segfit.cli.read.table.ReadOptions;
import io.segfit.cli.read.value.DateSurvey;
import io.segfit.cli.read.value.Dates;
import io.segfit.cli.read.value.Preview;
import io.segfit.cli.read.value.Progression;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The x that the header gives to the columns of a table with a curve in each row. */
record ColumnPositions(List<Integer> columns, double[] values, Axis axis) {
    /** As in X1990, t_2.5, "1990 [YR1990]" and "400 nm". */
    private static final Pattern IN_A_NAME = Pattern.compile("(\\D*?)(\\d+(?:\\.\\d+)?)(?:\\D.*)?");

    /** Null unless most of the columns are headed by numbers, by dates, or by one word with a number. */
    static @Nullable ColumnPositions find(
            List<Integer> candidates, Header header, ReadOptions options, InputSource source, Consumer<String> notes) {
        List<String> names = header.names();
        List<Integer> valued = candidates.stream()
                .filter(c -> Preview.Kind.of(names.get(c), options.missing()) == Preview.Kind.VALUE)
                .toList();
        if (2 * valued.size() <= candidates.size()) {
            return fromNumberedNames(candidates, names);
        }
        List<String> heads = valued.stream().map(names::get).toList();
        DateSurvey survey = new DateSurvey("the header", options, source, notes);
        if (!survey.recognises(heads)) {
            char mark = heads.stream().anyMatch(head -> NumberText.parse(head, '.', true) == Cell.BAD)
                            || Objects.equals(options.decimalMark(), ',')
                    ? ','
                    : '.';
            return checked(valued, heads, head -> NumberText.parse(head, mark, true), Axis.NUMBER, source);
        }
        heads.forEach(survey::add);
        Dates dates = survey.conclude();
        ColumnPositions positions = checked(valued, heads, dates::read, dates.axis(), source);
        if (dates.axis() == Axis.TIME_OF_DAY) {
            Progression.passMidnight(positions.values);
        }
        return positions;
    }

    private static ColumnPositions checked(
            List<Integer> columns, List<String> heads, ToDoubleFunction<String> reader, Axis axis, InputSource source) {
        double[] values = heads.stream().mapToDouble(reader).toArray();
        for (int i = 0; i < values.length; i++) {
            if (!Double.isFinite(values[i])) {
                throw new FileException(
                        source + ": " + Text.quote(heads.get(i)) + " in the header is not an x like the others");
            }
        }
        return new ColumnPositions(columns, values, axis);
    }

    private static @Nullable ColumnPositions fromNumberedNames(List<Integer> candidates, List<String> names) {
        Map<String, Map<Integer, Double>> byWord = new HashMap<>();
        for (int column : candidates) {
            Matcher name = IN_A_NAME.matcher(names.get(column));
            if (name.matches()) {
                byWord.computeIfAbsent(name.group(1), word -> new TreeMap<>())
                        .put(column, Double.valueOf(name.group(2)));
            }
        }
        for (Map<Integer, Double> numbered : byWord.values()) {
            double[] values =
                    numbered.values().stream().mapToDouble(Double::doubleValue).toArray();
            if (2 * values.length > candidates.size() && Progression.runsOneWay(values)) {
                return new ColumnPositions(List.copyOf(numbered.keySet()), values, Axis.NUMBER);
            }
        }
        return null;
    }
}
