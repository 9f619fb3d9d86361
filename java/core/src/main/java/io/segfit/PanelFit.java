package io.segfit;

import io.segfit.internal.methods.panel.Em;
import io.segfit.internal.methods.panel.PanelRow;
import io.segfit.internal.methods.panel.RegimeDistribution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The estimates for a {@link Panel}, or the reason why there are none. Immutable.
 *
 * <p>Unless {@link #isOk}, the methods that describe the estimates throw an {@link IllegalStateException}.
 */
public final class PanelFit {
    private final Status status;
    private final String message;
    private final Em.@Nullable Maximum estimate;
    private final double[] positions;
    private final List<Member> series = new ArrayList<>();
    private final long cells;

    /** The values on one side of a change. For counts, both figures are those of one unit of exposure. */
    public record Regime(double mean, double variance) {}

    /**
     * A series' most probable change.
     *
     * @param position the last one before the change; empty if no change is the most probable
     */
    public record Change(OptionalDouble position, double probability, Regime before, Regime after) {}

    /**
     * One series of the panel.
     *
     * @param culprit the point that the message is about, counted from 0 as given
     * @param size the number of its cells that were used
     * @param change empty if the series was left out, or the panel was not fitted
     */
    public record Member(Status status, String message, OptionalInt culprit, int size, Optional<Change> change) {}

    PanelFit(Status status, String message, PanelRow[] rows) {
        this.status = status;
        this.message = message;
        estimate = null;
        positions = new double[0];
        cells = 0;
        Arrays.stream(rows).forEach(row -> series.add(member(row, Optional.empty())));
    }

    PanelFit(Em.Maximum estimate, double[] grid, boolean noChange, PanelRow[] rows) {
        status = Status.OK;
        message = "";
        this.estimate = estimate;
        positions = Arrays.copyOf(grid, noChange ? grid.length : grid.length - 1);
        cells = Arrays.stream(rows).mapToLong(row -> row.x().length).sum();
        Iterator<Em.Verdict> verdicts = estimate.verdicts().iterator();
        for (PanelRow row : rows) {
            series.add(member(row, row.isOk() ? Optional.of(change(verdicts.next(), grid)) : Optional.empty()));
        }
    }

    /** Returns whether the panel was fitted, or why not. It is fitted even if some series were left out. */
    public Status status() {
        return status;
    }

    /** Returns whether the panel was fitted. */
    public boolean isOk() {
        return status == Status.OK;
    }

    /** Returns why the panel was not fitted, or the empty string. */
    public String message() {
        return message;
    }

    /** Returns every series in the order given, whether or not the panel was fitted. */
    public List<Member> series() {
        return Collections.unmodifiableList(series);
    }

    /** Returns the values before the change; if each series has its own parameters, those of all taken together. */
    public Regime before() {
        return regime(fitted().pooled().before());
    }

    /** Returns the values after the change, likewise. */
    public Regime after() {
        return regime(fitted().pooled().after());
    }

    /** Returns the x that each entry of {@link #distribution} stands for: the last one before the change. */
    public double[] positions() {
        Em.Maximum unused = fitted();
        return positions.clone();
    }

    /** Returns the distribution of change times. If no change is allowed for, the last entry is its probability. */
    public double[] distribution() {
        return Arrays.copyOf(fitted().distribution(), positions.length);
    }

    /** Returns the log-likelihood, with all its constants. */
    public double logLikelihood() {
        return fitted().logLikelihood();
    }

    /**
     * Returns the mean squared Pearson residual, with each series cut at its most probable change. Far above 1, the
     * counts vary more than Poisson counts do, and the probabilities are too sure.
     */
    public double dispersion() {
        return fitted().verdicts().stream().mapToDouble(Em.Verdict::misfit).sum() / (double) cells;
    }

    /** Returns the number of EM iterations. */
    public int iterations() {
        return fitted().iterations();
    }

    /** Returns {@link Warning#NOT_CONVERGED} and {@link Warning#VARIANCE_AT_FLOOR}, if they apply. */
    public Set<Warning> warnings() {
        Set<Warning> warnings = EnumSet.noneOf(Warning.class);
        if (!fitted().converged()) {
            warnings.add(Warning.NOT_CONVERGED);
        }
        if (fitted().verdicts().stream().anyMatch(verdict -> verdict.laws().isAtFloor())) {
            warnings.add(Warning.VARIANCE_AT_FLOOR);
        }
        return Collections.unmodifiableSet(warnings);
    }

    private Em.Maximum fitted() {
        if (estimate == null) {
            throw new IllegalStateException("the panel was not fitted: " + message);
        }
        return estimate;
    }

    private static Member member(PanelRow row, Optional<Change> change) {
        OptionalInt culprit = row.culprit() < 0 ? OptionalInt.empty() : OptionalInt.of(row.culprit());
        return new Member(row.status(), row.message(), culprit, row.x().length, change);
    }

    private static Change change(Em.Verdict verdict, double[] grid) {
        return new Change(
                verdict.change() < grid.length - 1 ? OptionalDouble.of(grid[verdict.change()]) : OptionalDouble.empty(),
                verdict.probability(),
                regime(verdict.laws().before()),
                regime(verdict.laws().after()));
    }

    private static Regime regime(RegimeDistribution law) {
        return new Regime(law.mean(), law.variance());
    }
}
