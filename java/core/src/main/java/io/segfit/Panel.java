package io.segfit;

import io.segfit.internal.methods.panel.Em;
import io.segfit.internal.methods.panel.GammaRegime;
import io.segfit.internal.methods.panel.NormalRegime;
import io.segfit.internal.methods.panel.PanelRow;
import io.segfit.internal.methods.panel.PanelSeries;
import io.segfit.internal.methods.panel.PoissonRegime;
import io.segfit.internal.methods.panel.RegimeDistribution;
import io.segfit.internal.model.Columns;
import io.segfit.internal.model.Require;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Many series with one change each, at times drawn from one unknown distribution: Joseph and Wolfson, "Maximum likelihood
 * estimation in the multi-path change-point problem" (1993). Immutable; each {@code with} method returns a changed
 * copy, or throws {@link IllegalArgumentException}.
 *
 * <p>The positions are all the distinct x of the series. A cell that a series lacks, or whose y is NaN, drops out
 * of the likelihood. For counts, a curve's {@linkplain Curve#withWeights weights} are its exposures.
 */
public final class Panel {
    private static final long MOST_CELLS = 100_000_000;
    private static final long FEW_CELLS = 2_000_000;
    private static final int MOST_CELLS_FOR_A_VALUE = 50;
    // Two doubles for each cell and five for each value as it was given, with room for the collector to work in.
    private static final int BYTES_FOR_A_CELL = 24;
    private static final int BYTES_FOR_A_VALUE = 48;

    private final Family family;
    private final boolean noChange;
    private final boolean perSeries;
    private final double tolerance;
    private final int maxIterations;

    /** The distribution of the values. All of its parameters change. */
    public enum Family {
        /** Counts, with a mean proportional to their exposure. */
        POISSON,
        /** Any values, with a mean and a variance. */
        NORMAL,
        /** Positive values, with a shape and a scale. */
        GAMMA
    }

    private Panel(Family family, boolean noChange, boolean perSeries, double tolerance, int maxIterations) {
        this.family = family;
        this.noChange = noChange;
        this.perSeries = perSeries;
        this.tolerance = tolerance;
        this.maxIterations = maxIterations;
    }

    /** A panel in which every series changes, and all share their parameters. */
    public static Panel of(Family family) {
        return new Panel(Objects.requireNonNull(family, "family"), false, false, 1e-5, 10_000);
    }

    /** Sets whether a series may go without a change, which counts as one at the last position. */
    public Panel withNoChange(boolean allowed) {
        return new Panel(family, allowed, perSeries, tolerance, maxIterations);
    }

    /** Sets whether each series has parameters of its own. */
    public Panel withPerSeries(boolean own) {
        return new Panel(family, noChange, own, tolerance, maxIterations);
    }

    /** Has the iteration stop once no probability moves by more than this; 1e-5 by default. */
    public Panel withTolerance(double move) {
        Require.that(move > 0 && move < 1, "the tolerance must be between 0 and 1, not " + move);
        return new Panel(family, noChange, perSeries, move, maxIterations);
    }

    /** Sets when to give up with {@link Warning#NOT_CONVERGED}; after 10,000 iterations by default. */
    public Panel withMaxIterations(int iterations) {
        Require.that(iterations > 0, "there must be at least one iteration, not " + iterations);
        return new Panel(family, noChange, perSeries, tolerance, iterations);
    }

    /**
     * Estimates the distribution of change times by EM. A series that cannot be used gets a {@link Status} and is left out.
     *
     * @throws IllegalArgumentException if the series have an order or covariates, or weights that are not exposures
     */
    public PanelFit fit(Fitter fitter, CurveBatch series) {
        Columns columns = series.columns();
        Require.that(!columns.order() && columns.covariates().isEmpty(), "a panel cannot have an order or covariates");
        Require.that(!columns.weights() || family == Family.POISSON, "only Poisson counts can have an exposure");
        PanelFit[] fit = new PanelFit[1];
        fitter.inside().run(false, tasks -> {
            PanelRow[] rows = new PanelRow[series.size()];
            tasks.forEach(rows.length, 256, (from, to) -> {
                for (int s = from; s < to; s++) {
                    rows[s] = PanelRow.of(series.points(s), family, perSeries ? 2 : 1);
                }
            });
            List<PanelRow> usable = Arrays.stream(rows).filter(PanelRow::isOk).toList();
            double[] positions = positions(usable);
            String excess = excess(usable, positions.length);
            if (positions.length < 2) {
                fit[0] = new PanelFit(Status.TOO_SHORT, "the usable series have fewer than two positions", rows);
            } else if (excess != null) {
                fit[0] = new PanelFit(Status.TOO_LONG, excess, rows);
            } else {
                PanelSeries[] paths = new PanelSeries[usable.size()];
                tasks.forEach(
                        paths.length,
                        256,
                        (from, to) -> IntStream.range(from, to)
                                .forEach(s -> paths[s] = usable.get(s).path(law(), positions)));
                Em em = new Em(law(), List.of(paths), positions.length, noChange, perSeries, tasks);
                fit[0] = new PanelFit(em.run(tolerance, maxIterations), positions, noChange, rows);
            }
        });
        return fit[0];
    }

    /** Every series is laid out on all the positions. Says why that is too much, or else returns null. */
    private static @Nullable String excess(List<PanelRow> usable, int positions) {
        long cells = (long) positions * usable.size();
        long observed = usable.stream().mapToLong(row -> row.x().length).sum();
        String size = usable.size() + " series on " + positions + " distinct values of x make " + cells + " cells";
        if (cells > FEW_CELLS && cells > MOST_CELLS_FOR_A_VALUE * observed) {
            return size + ", nearly all empty, because the series do not share their x; "
                    + "round x to a common grid, such as whole days, with one value in each series at each point";
        }
        if (cells > MOST_CELLS) {
            return size + ", and the limit is " + MOST_CELLS + "; round x to a coarser grid";
        }
        long needed = BYTES_FOR_A_CELL * cells + BYTES_FOR_A_VALUE * observed;
        return needed > Runtime.getRuntime().maxMemory()
                ? size + ", which need about " + (needed >> 20)
                        + " MB; give Java more with -Xmx, or round x to a coarser grid"
                : null;
    }

    private RegimeDistribution law() {
        return switch (family) {
            case POISSON -> PoissonRegime.FAMILY;
            case NORMAL -> NormalRegime.FAMILY;
            case GAMMA -> GammaRegime.FAMILY;
        };
    }

    private static double[] positions(List<PanelRow> rows) {
        // Most series repeat the grid of the one before, and need not be sorted in.
        double[] all = IntStream.range(0, rows.size())
                .filter(s -> s == 0
                        || !Arrays.equals(rows.get(s).x(), rows.get(s - 1).x()))
                .mapToObj(s -> rows.get(s).x())
                .flatMapToDouble(Arrays::stream)
                .map(x -> x + 0.0)
                .sorted()
                .toArray();
        return IntStream.range(0, all.length)
                .filter(i -> i == 0 || all[i] > all[i - 1])
                .mapToDouble(i -> all[i])
                .toArray();
    }
}
