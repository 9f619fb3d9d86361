package io.segfit.internal.detect;

import io.segfit.BicDetector.Criterion;
import io.segfit.internal.concurrent.Deadline;
import io.segfit.internal.concurrent.TaskGroup;
import io.segfit.internal.curve.CurveSource;
import io.segfit.internal.curve.CurveView;
import io.segfit.internal.engine.Runner;
import io.segfit.internal.methods.together.Group;
import io.segfit.internal.methods.together.Group.Shared;
import io.segfit.internal.methods.together.PlaceSearch;
import io.segfit.internal.model.Columns;
import io.segfit.internal.model.FitFlags;
import io.segfit.internal.model.ModelOptions;
import io.segfit.internal.model.Spec;
import io.segfit.internal.model.StatusCode;
import io.segfit.internal.solver.Fitted;
import io.segfit.internal.solver.PackedFits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** Finds the change points that a batch shares, for a model or in the best number, and fits each curve at them. */
public final class SharedSearch {
    private final Runner runner;
    private final TaskGroup tasks;
    private final Columns columns;
    private final CurveSource curves;
    private final Deadline deadline;
    private final List<Criterion> criteria = new ArrayList<>();

    public SharedSearch(Runner runner, TaskGroup tasks, Columns columns, CurveSource curves) {
        this.runner = runner;
        this.tasks = tasks;
        this.columns = columns;
        this.curves = curves;
        deadline = new Deadline(tasks, runner.timeLimit());
    }

    /** For a model with at least one change point. */
    public List<Fitted> fit(ModelOptions model) {
        Group group = group(model);
        Shared shared = group.settle(() -> group.begin(model)
                .map(search -> {
                    double deviance = search.finish(Double.POSITIVE_INFINITY);
                    return group.refined(new Shared(model, search.changePoints(), deviance, search.flags()), search);
                })
                .orElse(null));
        runner.reportProgress(curves.count());
        if (shared == null) {
            return ofEach((c, input) -> group.includes(c) ? withoutRoom(model, input) : input.fit(model));
        }
        ModelOptions given = shared.given();
        return group.asFound(shared, ofEach((c, input) -> input.fit(given)));
    }

    /** A curve that can have no change point, such as a flat one, keeps its one piece. The evidence is the batch's. */
    public List<Finding<List<Criterion>>> detect(BicSearch rule) {
        Group.check(rule.model(Math.min(rule.mostChanges(), Spec.MAX_SEGMENTS), 0), columns);
        List<Fitted> unbroken = ofEach((c, input) -> input.fitWhole(rule.whole));
        Group group = group(rule.model(1, 0));
        Shared shared = Objects.requireNonNull(group.settle(() -> choose(rule, group, unbroken)));
        runner.reportProgress(curves.count());
        ModelOptions given = shared.given();
        List<Fitted> fits = ofEach((c, input) -> {
            if (given.at.length == 0 || !group.includes(c)) {
                return unbroken.get(c);
            }
            Fitted fit = input.fit(given);
            return fit.isOk() ? new Fitted(shared.model(), fit.spec(), fit.record()) : fit;
        });
        List<Criterion> evidence = List.copyOf(criteria);
        List<Fitted> found = group.asFound(shared, fits);
        return IntStream.range(0, fits.size())
                .mapToObj(c -> group.includes(c)
                        ? new Finding<>(found.get(c), evidence)
                        : new Finding<>(fits.get(c), fits.get(c).isOk() ? List.of(rule.criterion(fits.get(c))) : null))
                .toList();
    }

    /**
     * A curve's own parameters each cost what they would alone. A place costs the same for all the points together.
     * Good change points are found in every number first, so that each proof has a low criterion to beat.
     */
    private Shared choose(BicSearch rule, Group group, List<Fitted> unbroken) {
        List<Fitted> wholes = Arrays.stream(group.members())
                .mapToObj(unbroken::get)
                .filter(Fitted::isOk)
                .toList();
        int own = rule.whole.spec(columns).parameters();
        int added = rule.model(1, 0).spec(columns).parameters() - own - 1;
        double ofEachCurve =
                wholes.stream().mapToDouble(fit -> rule.price(fit.size())).sum();
        double base = own * ofEachCurve;
        double price = added * ofEachCurve
                + rule.penalty
                        * Math.log(wholes.stream().mapToDouble(Fitted::size).sum());
        double deviance =
                -2 * wholes.stream().mapToDouble(Fitted::logLikelihood).sum();

        List<PlaceSearch> searches = new ArrayList<>();
        double toBeat = deviance;
        int flags = 0;
        for (int changes = 1; changes <= rule.mostChanges() && flags == 0; changes++) {
            Optional<PlaceSearch> search = group.begin(rule.model(changes, 0));
            if (search.isEmpty()) {
                break;
            }
            searches.add(search.get());
            toBeat = Math.min(toBeat, search.get().deviance() + changes * price);
            flags = search.get().flags() & FitFlags.TIMED_OUT;
        }
        flags |= searches.isEmpty() && rule.mostChanges() > 0 ? FitFlags.TOO_SHORT_TO_SPLIT : 0;

        criteria.clear();
        criteria.add(new Criterion(0, -deviance / 2, base + deviance, true));
        Shared best = new Shared(rule.whole, new double[0], deviance, 0);
        for (int changes = 1; changes <= searches.size(); changes++) {
            PlaceSearch search = searches.get(changes - 1);
            double cost = changes * price;
            double reached = search.finish(toBeat - cost);
            boolean isBound = reached < search.deviance() && search.deviance() + cost > toBeat;
            flags |= search.flags();
            criteria.add(new Criterion(
                    changes, -reached / 2, base + cost + reached, !isBound && search.flags() == 0, isBound));
            if (search.deviance() + cost < best.deviance() + best.changePoints().length * price) {
                best = new Shared(rule.model(changes, 0), search.changePoints(), search.deviance(), 0);
                toBeat = Math.min(toBeat, search.deviance() + cost);
            }
        }
        Shared chosen = new Shared(best.model(), best.changePoints(), best.deviance(), flags);
        int number = chosen.changePoints().length;
        if (number > 0) {
            // Only now, so that all the numbers were compared on the same places.
            chosen = group.refined(chosen, searches.get(number - 1));
            double value = base + number * price + chosen.deviance();
            criteria.set(
                    number,
                    new Criterion(
                            number,
                            -chosen.deviance() / 2,
                            value,
                            searches.get(number - 1).flags() == 0));
        }
        return chosen;
    }

    private Group group(ModelOptions model) {
        return new Group(model, columns, curves, deadline, (c, given) -> input(c).fit(given));
    }

    private DetectionInput input(int curve) {
        return new DetectionInput(runner, tasks, columns, curves.show(curve, new CurveView()));
    }

    private Fitted withoutRoom(ModelOptions model, DetectionInput input) {
        Spec spec = model.spec(columns);
        PackedFits record = new PackedFits();
        record.reset(spec, 1);
        record.fail(0, StatusCode.NO_SHARED_BREAKS, input.points(), spec);
        return new Fitted(model, spec, record);
    }

    private List<Fitted> ofEach(BiFunction<Integer, DetectionInput, Fitted> fit) {
        Fitted[] fits = new Fitted[curves.count()];
        tasks.forEach(fits.length, 1, (c, next) -> fits[c] = fit.apply(c, input(c)));
        return List.of(fits);
    }
}
