package io.segfit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.segfit.ChangeFilter.Direction;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MonitorTest {
    private static final double RARE = 1e7;

    private final Random random = new Random(1);
    private double last;

    @ParameterizedTest
    @ValueSource(strings = {"white", "correlated", "spiky", "skewed", "rounded", "stuck", "offset"})
    void falseAlarmsAreNoMoreThanWereAskedFor(String kind) {
        IntToDoubleFunction noise = i -> last = switch (kind) {
            case "correlated" -> 0.9 * last + random.nextGaussian();
            case "spiky" -> random.nextGaussian() + (random.nextInt(50) == 0 ? 30 : 0);
            case "skewed" -> Math.exp(random.nextGaussian());
            case "rounded" -> 0.37 * Math.rint(0.4 * random.nextGaussian());
            case "stuck" -> i % 100 > 60 ? last : random.nextGaussian();
            case "offset" -> 1e13 + random.nextGaussian();
            default -> random.nextGaussian();
        };
        for (Monitor pattern : new Monitor[] {Monitor.ofSteps(1000), Monitor.ofDrift(1000)}) {
            int alarms = IntStream.range(0, 60)
                    .map(series -> alarms(pattern.fresh(), 1000, noise).size())
                    .sum();
            assertThat(alarms).isLessThanOrEqualTo(60);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {6, -6, 1e9})
    void aLargeStepIsPlacedAndMeasuredWithinAFewPoints(double size) {
        var alarms = alarms(Monitor.ofSteps(RARE), 2000, i -> 50 + random.nextGaussian() + (i > 1000 ? size : 0));
        assertThat(alarms).hasSize(1);
        assertThat(alarms.firstKey()).isBetween(1005, 1010);
        Change change = alarms.firstEntry().getValue();
        assertThat(change.position()).isEqualTo(1000);
        assertThat(change.before()).isCloseTo(50, within(0.2));
        assertThat(change.size()).isCloseTo(size, within(1.5));
    }

    @Test
    void aBendIsFoundOnASlopeWithUnevenTimesFarFromZero() {
        Monitor monitor = Monitor.ofDrift(RARE);
        Map<Double, Change> alarms = new TreeMap<>();
        for (double t = 0; t < 2000; t += 2 * random.nextDouble()) {
            double now = t;
            monitor.add(1.7e9 + t, 3 * t - 0.1 * Math.max(0, t - 1000) + random.nextGaussian())
                    .ifPresent(change -> alarms.put(now, change));
        }
        assertThat(alarms).hasSize(1).allSatisfy((time, change) -> {
            assertThat(time).isBetween(1000.0, 1050.0);
            assertThat(change.position() - 1.7e9).isCloseTo(1000, within(20.0));
            assertThat(change.size()).isNegative();
        });
    }

    @Test
    void aReadingThatNeverVariedMayMoveByItsLastDigitButNoFurther() {
        assertThat(alarms(Monitor.ofSteps(1000), 200, i -> i > 100 ? 20.2 : 20.1))
                .isEmpty();
        assertThat(alarms(Monitor.ofSteps(1000), 200, i -> i > 100 ? 9 : 5))
                .isEqualTo(Map.of(105, new Change(100, 5, 9)));
    }

    @Test
    void aSensorThatSticksFarFromItsLevelIsAChange() {
        assertThat(alarms(Monitor.ofSteps(RARE), 900, i -> i > 500 ? 0 : 50 + random.nextGaussian()))
                .containsOnlyKeys(505);
    }

    @Test
    void aFilterLeavesOutSmallChangesAndThoseTheWrongWay() {
        ChangeFilter filter = ChangeFilter.all().withDirection(Direction.UP).withMinSize(3);
        double[] levels = {0, 2, -6, 0};
        var alarms =
                alarms(Monitor.ofSteps(RARE).withFilter(filter), 1999, i -> levels[i / 500] + random.nextGaussian());
        assertThat(alarms.values()).extracting(Change::position).containsExactly(1499.0);
    }

    @Test
    void aDriftIsReportedOnceItHasGrownLargeEnough() {
        Monitor monitor = Monitor.ofDrift(RARE).withFilter(ChangeFilter.all().withMinPercent(10));
        var alarms = alarms(monitor, 2000, i -> 100 + 0.05 * Math.max(0, i - 1000) + random.nextGaussian());
        assertThat(alarms).hasSize(1);
        assertThat(alarms.firstKey()).isBetween(1190, 1230);
        assertThat(alarms.firstEntry().getValue().position()).isCloseTo(1000, within(30.0));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void neitherBadPointsNorRestoringAtEveryPointChangeTheAlarms(boolean drift) {
        Monitor steady = (drift ? Monitor.ofDrift(100) : Monitor.ofSteps(100))
                .withFilter(ChangeFilter.all().withMinSize(1));
        Monitor restored = steady.fresh();
        Monitor troubled = steady.fresh();
        int alarms = 0;
        for (int i = 1; i <= 1500; i++) {
            double y = Math.rint(2 * random.nextGaussian()) + 9 * ((i / 150) % 2);
            var expected = steady.add(i, y);
            restored = Monitor.fromBytes(restored.toBytes());
            assertThat(restored.add(i, y)).isEqualTo(expected);
            assertThat(troubled.add(i, y)).isEqualTo(expected);
            for (double[] bad :
                    new double[][] {{i, 7}, {i - 5, 7}, {Double.NaN, 7}, {i + 9, 1e308}, {Double.POSITIVE_INFINITY, 7}
                    }) {
                assertThat(troubled.add(bad[0], bad[1])).isEmpty();
            }
            alarms += expected.isPresent() ? 1 : 0;
        }
        assertThat(alarms).isGreaterThanOrEqualTo(9);
        assertThat(restored).isEqualTo(steady).hasSameHashCodeAs(steady).isNotEqualTo(troubled);
        assertThat(troubled.skipped()).isEqualTo(5 * troubled.points());
        assertThat(steady.toBytes().length).isLessThan(4096);
    }

    private static NavigableMap<Integer, Change> alarms(Monitor monitor, int points, IntToDoubleFunction y) {
        NavigableMap<Integer, Change> alarms = new TreeMap<>();
        IntStream.rangeClosed(1, points)
                .forEach(i -> monitor.add(i, y.applyAsDouble(i)).ifPresent(change -> alarms.put(i, change)));
        return alarms;
    }
}
