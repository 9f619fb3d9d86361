package io.segfit.internal.monitor;

import io.segfit.Change;
import io.segfit.ChangeFilter;
import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.store.ByteReader;
import io.segfit.internal.store.ByteWriter;
import org.jspecify.annotations.Nullable;

/**
 * Watches one series. Each reading is scored against the {@link Course} and the {@link RunningNoise} so far, which makes the
 * scores independent and bounded while nothing changes, and {@link Windows} looks for a run of them that leans one way.
 *
 * <p>A point that repeats the last reading is no evidence, since a stuck or coarse sensor repeats itself whatever the
 * truth does. It counts only if that reading was beyond the reach of the noise.
 */
public final class Watch {
    /** The shortest run that is a change and not a burst of spikes, and the fewest readings that give a level. */
    private static final int RUN = 5;
    /** The variance of a median over that of a mean is pi / 2. */
    private static final double MEDIAN_EFFICIENCY = 2 / Math.PI;
    /** A change must clear the filter by so many standard errors, since it gets a new try at each point. */
    private static final double MARGIN = 2;
    /** The standard deviation of an error of rounding, in steps. */
    private static final double ROUNDING = 1 / Math.sqrt(12);

    private final boolean sloped;
    private final double bar;
    private final ChangeFilter filter;
    private final Readings readings = new Readings();
    private final RunningNoise noise = new RunningNoise();
    private final Course course;
    private final Windows windows;

    private double lastX = Double.NaN;
    /** The finest move so far, which bounds the step that the readings are rounded to. */
    private double step = Double.POSITIVE_INFINITY;
    /** The readings that a new course has to start from, until there are enough; then 0. */
    private int gathered;

    private boolean settled;
    /** The points since the last change. */
    private long points;
    /** The points that have shown the last reading. */
    private long held;
    /** Where that reading should have been, if it is out of the noise's reach; else NaN. */
    private double expected = Double.NaN;
    /** The course before the last change, from its change point on, as long as that has not passed the filter. */
    private @Nullable Line left;

    private boolean leftUpwards;

    public Watch(boolean sloped, double falseAlarmEvery, ChangeFilter filter) {
        this.sloped = sloped;
        this.filter = filter;
        bar = Threshold.of(falseAlarmEvery, sloped);
        course = new Course(sloped);
        windows = new Windows(sloped);
    }

    /** NaN before the first point. */
    public double lastX() {
        return lastX;
    }

    /** Takes a finite point beyond the last. Returns the change to report, if there is one. */
    public @Nullable Change add(double x, double y) {
        double previousX = lastX;
        lastX = x;
        points++;
        if (readings.count() > 0 && y == readings.y(0)) {
            return ++held == RUN && !Double.isNaN(expected) ? heldAway() : null;
        }
        held = 1;
        expected = !settled && isBeyondGathered(y) ? readings.y(0) : Double.NaN;
        readings.add(previousX, x, y);
        refineStep();
        if (!settled) {
            gathered++;
            settleIfReady();
            return null;
        }
        windows.open(readings.count(), previousX, course, noise);
        double score = score(x, y);
        if (Double.isNaN(score)) {
            restart(1);
            return null;
        }
        int window = windows.add(score, bar, noise);
        return window != Windows.NONE ? changeIn(window) : left != null ? grownChange(left) : null;
    }

    /** Scores the newest reading and learns from it. NaN if x is spaced too finely or widely to square. */
    private double score(double x, double y) {
        double rho = noise.correlation;
        double residual = course.residual(x, y);
        double lagged = course.residual(readings.x(1), readings.y(1));
        if (residual * residual > bar * noise.spread * noise.spread && isFarOff(x, residual)) {
            expected = y - residual;
        }
        // y - rho y' is 1 - rho times a reading of the course at this place, with noise that is independent.
        double rest = 1 - rho;
        double place = sloped ? x + rho / rest * (x - readings.x(1)) : x;
        course.limitWeight(1 - rho * rho, rest * rest);
        double deviation = noise.scale * Math.sqrt(1 + rest * rest * course.variance(place));
        if (!(deviation < Double.POSITIVE_INFINITY)) {
            return Double.NaN;
        }
        double score = noise.score(residual, lagged, deviation);
        course.add(place, score * deviation / rest, rest * rest);
        noise.learn(score, lagged);
        noise.raiseTo(ROUNDING * step);
        return score;
    }

    private boolean isFarOff(double x, double residual) {
        double variance = noise.spread * noise.spread + noise.scale * noise.scale * course.variance(x);
        double freedom = noise.freedom(0, noise.correlation);
        return freedom * StrictMath.log1p(residual * residual / (variance * freedom)) > bar;
    }

    /** Without a course, a move is measured by those before it, and the very first by the decimals of its readings. */
    private boolean isBeyondGathered(double y) {
        if (points <= RunningNoise.FIRST_MOVES) {
            return false;
        }
        double last = readings.y(0);
        double reach = readings.count() == 1
                ? 1.5 * SortedCurve.detectStep(last, y)
                : Math.sqrt(bar) * Math.max(readings.range(gathered), Math.max(step, noise.spread));
        return Math.abs(y - last) > reach;
    }

    /** On a slope even the finest move is large, but differences of moves are whole steps too. */
    private void refineStep() {
        double move = readings.y(0) - readings.y(1);
        if (readings.count() > 1 && Math.abs(move) < step) {
            step = Math.abs(move);
        }
        if (sloped && readings.count() > 2) {
            double bend = Math.abs(move - (readings.y(1) - readings.y(2)));
            if (bend < step && bend > 8 * Math.ulp(Math.abs(readings.y(1)) + Math.abs(move))) {
                step = bend;
            }
        }
    }

    private void settleIfReady() {
        int needed = !noise.isKnown() ? RunningNoise.FIRST_MOVES + 1 : sloped ? 2 * RUN + 1 : RUN;
        if (gathered < needed) {
            return;
        }
        if (!noise.isKnown()) {
            noise.start(readings, sloped, Math.max(ROUNDING * step, Double.MIN_NORMAL));
        }
        double rest = Math.min(1 - noise.correlation, 1);
        course.restart(readings, needed, MEDIAN_EFFICIENCY * rest * rest);
        windows.openAll(lastX, course, noise);
        settled = true;
        gathered = 0;
    }

    /** Gives up the course. The next one may use so many of the newest readings. */
    private void restart(int usable) {
        settled = false;
        gathered = Math.min(usable, RUN);
        points = held;
        expected = Double.NaN;
        settleIfReady();
    }

    private @Nullable Change heldAway() {
        Line old = new Line(readings.previousX(0), expected, 0);
        restart(1);
        return found(old, old.x(), readings.y(0), 0);
    }

    private @Nullable Change changeIn(int window) {
        Line old = windows.courseBefore(window);
        int length = windows.length(window);
        double changePoint = old.x();
        double now;
        windows.takeBack(window, noise);
        Line fresh = readings.medianLine(Math.min(length, Readings.KEPT), sloped);
        if (length <= Readings.KEPT) {
            // Clipping hides how large a change is, and so where it began. The readings themselves show both.
            // The next longer window starts up to a quarter further back.
            int longest = (int) Math.min(Math.min(length + length / 4, Readings.KEPT), readings.count() - 1);
            while (length < longest && isNearer(fresh, old, length)) {
                length++;
            }
            while (length > 1 && isNearer(old, fresh, length - 1)) {
                length--;
            }
            changePoint = readings.previousX(length - 1);
            now = readings.medianLine(length, sloped).y();
        } else if (Math.abs(fresh.y() - old.at(lastX)) > RunningNoise.CLIP * noise.spread) {
            now = fresh.y();
        } else {
            // A change too small to be clipped is measured by all its scores. The course has followed some of it, and
            // a step's scores have missed half of that on average.
            double followed = course.at(lastX) - old.at(lastX);
            double seen = windows.shift(window) * noise.scale / (RunningNoise.SCORE_GAIN * (1 - noise.correlation));
            now = old.at(lastX) + seen + (sloped ? followed : followed / 2);
        }
        noise.doubt();
        restart(length);
        return found(old, changePoint, now, noise.spread * Math.sqrt((sloped ? 4 : 1) / (MEDIAN_EFFICIENCY * length)));
    }

    private boolean isNearer(Line one, Line other, int age) {
        double x = readings.x(age);
        return Math.abs(readings.y(age) - one.at(x)) < Math.abs(readings.y(age) - other.at(x));
    }

    /** That there is a change is settled, so its error matters only against a least size. */
    private @Nullable Change found(Line old, double changePoint, double now, double error) {
        double before = old.at(lastX);
        leftUpwards = now > before;
        left = new Line(changePoint, old.at(changePoint), old.slope());
        return reportIf(changePoint, before, now, Math.max(Math.abs(now - before) - MARGIN * error, Math.ulp(before)));
    }

    /** A drift is found while it is small, and a step's size is known better with each reading. */
    private @Nullable Change grownChange(Line old) {
        double before = old.at(lastX);
        double now = course.at(lastX);
        double error = noise.scale * Math.sqrt(course.variance(lastX));
        double surely = (leftUpwards ? now - before : before - now) - MARGIN * error;
        return surely > 0 ? reportIf(old.x(), before, now, surely) : null;
    }

    private @Nullable Change reportIf(double changePoint, double before, double now, double surely) {
        if (!filter.test(new Change(changePoint, before, leftUpwards ? before + surely : before - surely))) {
            return null;
        }
        left = null;
        return new Change(changePoint, before, now);
    }

    public void write(ByteWriter out) {
        out.number(lastX)
                .number(step)
                .count(gathered)
                .flag(settled)
                .count(points)
                .count(held);
        out.number(expected).flag(leftUpwards).flag(left != null);
        if (left != null) {
            left.write(out);
        }
        readings.write(out);
        noise.write(out);
        course.write(out);
        windows.write(out);
    }

    public void read(ByteReader in) {
        lastX = in.number();
        step = in.number();
        gathered = (int) in.count(Readings.KEPT);
        settled = in.flag();
        points = in.count(Long.MAX_VALUE);
        held = in.count(Long.MAX_VALUE);
        expected = in.number();
        leftUpwards = in.flag();
        left = in.flag() ? Line.read(in) : null;
        readings.read(in);
        noise.read(in);
        course.read(in);
        windows.read(in);
    }
}
