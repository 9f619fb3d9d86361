package io.segfit.spark;

import io.segfit.Monitor;
import io.segfit.analysis.ColumnOptions;
import io.segfit.analysis.monitor.Alarm;
import io.segfit.analysis.monitor.MonitorOptions;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.option.OptionTable;
import io.segfit.analysis.option.UsageException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.function.FlatMapGroupsWithStateFunction;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.CatalystTypeConverters;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.streaming.GroupState;
import org.apache.spark.sql.streaming.GroupStateTimeout;
import org.apache.spark.sql.streaming.OutputMode;
import org.jspecify.annotations.Nullable;

/** Hands each series' new points to its monitor, whose bytes are that series' entry in Spark's state store. */
final class Monitoring implements FlatMapGroupsWithStateFunction<String, Row, byte[], Row> {
    private static final long serialVersionUID = 1;

    private final Monitor pattern;
    private final InputColumns layout;

    private record Point(double x, double y) {}

    private Monitoring(Monitor pattern, InputColumns layout) {
        this.pattern = pattern;
        this.layout = layout;
    }

    static Dataset<Row> run(Map<String, String> options, Dataset<Row> points) {
        Arguments arguments = new OptionTable(ColumnOptions.BASIC, MonitorOptions.TABLE).parse(options, "");
        InputColumns layout = new InputColumns(arguments, points.schema());
        UsageException.require(!layout.hasArrays(), "a monitor takes a point in each row, so explode the arrays first");
        Monitoring monitoring = new Monitoring(MonitorOptions.monitor(arguments), layout);
        return layout.withKey(layout.select(points))
                .groupByKey((MapFunction<Row, String>) row -> row.getStruct(0).getString(0), Encoders.STRING())
                .flatMapGroupsWithState(
                        monitoring,
                        OutputMode.Append(),
                        Encoders.BINARY(),
                        Encoders.row(monitoring.results().type()),
                        GroupStateTimeout.NoTimeout());
    }

    @Override
    public Iterator<Row> call(String id, Iterator<Row> rows, GroupState<byte[]> state) {
        Monitor monitor = state.exists()
                ? MonitorOptions.requireLike(pattern, Monitor.fromBytes(state.get()), "the checkpoint")
                : pattern.fresh();
        Row first = rows.next();
        List<Point> points = new ArrayList<>(List.of(pointOf(first)));
        rows.forEachRemaining(row -> points.add(pointOf(row)));
        // A shuffle delivers rows in any order. Ties are settled too, so that a retry raises the same alarms.
        points.sort(Comparator.comparingDouble(Point::x).thenComparingDouble(Point::y));
        List<Alarm> alarms = new ArrayList<>();
        for (Point point : points) {
            monitor.add(point.x, point.y)
                    .ifPresent(
                            change -> alarms.add(new Alarm(id, layout.columns().axis(), monitor, change)));
        }
        state.update(monitor.toBytes());
        return alarms.stream().map(alarm -> rowOf(alarm, first.getStruct(0))).iterator();
    }

    private ResultRows results() {
        return new ResultRows(Alarm.schema(), layout.keys(), layout.positionType());
    }

    private Row rowOf(Alarm alarm, Row key) {
        ResultRows results = results();
        InternalRow cells = (InternalRow)
                CatalystTypeConverters.createToCatalystConverter(key.schema()).apply(key);
        return (Row) CatalystTypeConverters.convertToScala(results.row(alarm, cells), results.type());
    }

    private static Point pointOf(Row row) {
        return new Point(number(row.get(1)), number(row.get(2)));
    }

    private static double number(@Nullable Object cell) {
        return cell instanceof String text
                ? Points.parse(text, null)
                : cell instanceof Double number ? number : Double.NaN;
    }
}
