package io.segfit.analysis.monitor;

import io.segfit.Change;
import io.segfit.Monitor;
import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.Outcome;
import io.segfit.analysis.data.Problem;
import io.segfit.analysis.schema.Schema;
import io.segfit.analysis.schema.Schema.Section;
import io.segfit.analysis.schema.Type.Scalar;
import org.jspecify.annotations.Nullable;

/**
 * A change that a series' monitor has reported.
 *
 * @param x of the point that raised it
 * @param skipped the points of the series that were skipped until then
 */
public record Alarm(String id, Axis axis, double x, Change change, long skipped) implements Outcome {
    /** Of a monitor's last point. */
    public Alarm(String id, Axis axis, Monitor monitor, Change change) {
        this(id, axis, monitor.lastX(), change, monitor.skipped());
    }

    public static Schema<Alarm> schema() {
        return new Schema<Alarm>()
                .add(Section.MAIN, "id", Scalar.TEXT, Alarm::id)
                .add(Section.MAIN, "alarm", Scalar.POSITION, Alarm::x)
                .add(Section.MAIN, "change_point", Scalar.POSITION, alarm -> alarm.change.position())
                .add(Section.MAIN, "size", Scalar.NUMBER, alarm -> alarm.change.size())
                .add(Section.MAIN, "direction", Scalar.TEXT, alarm -> alarm.change.size() > 0 ? "up" : "down")
                .add(Section.MAIN, "before", Scalar.NUMBER, alarm -> alarm.change.before())
                .add(Section.MAIN, "after", Scalar.NUMBER, alarm -> alarm.change.after())
                .add(Section.MAIN, "skipped", Scalar.COUNT, Alarm::skipped);
    }

    @Override
    public @Nullable Problem problem() {
        return null;
    }
}
