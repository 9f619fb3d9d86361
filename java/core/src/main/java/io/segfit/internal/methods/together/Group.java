package io.segfit.internal.methods.together;

import io.segfit.Family;
import io.segfit.Knots;
import io.segfit.Method;
import io.segfit.internal.concurrent.Deadline;
import io.segfit.internal.curve.Admissibility;
import io.segfit.internal.curve.CurveSource;
import io.segfit.internal.curve.CurveView;
import io.segfit.internal.curve.Screening;
import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.model.Columns;
import io.segfit.internal.model.FitFlags;
import io.segfit.internal.model.ModelOptions;
import io.segfit.internal.model.Require;
import io.segfit.internal.model.Spec;
import io.segfit.internal.model.StatusCode;
import io.segfit.internal.solver.BestCandidates;
import io.segfit.internal.solver.Fitted;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The curves of a batch that have a say in its change points.
 *
 * <p>Shared change points must leave each of those curves enough points in every segment. A curve that stops early, or
 * has a long gap, would thus keep the others from their change points. So it waits until they have found them, and
 * joins in for a further search only if it has room for them.
 */
public final class Group {
    /** A curve waits if it rules out segments that are this many times as long as the median curve does. */
    private static final double PATCHY = 1.5;

    /** The engine's -2l and the search's may differ by this much for each point, as its iterations stop short. */
    private static final double AGREEMENT = 1e-6;

    private final Columns columns;
    private final Deadline deadline;
    private final Engine engine;

    /** By their index in the batch. */
    private final NavigableMap<Integer, Member> members = new TreeMap<>();

    private final Map<Integer, Member> waiting = new HashMap<>();

    /** Fits the curve with an index in the batch. */
    public interface Engine {
        Fitted fit(int curve, ModelOptions model);
    }

    /**
     * Change points for all the curves.
     *
     * @param model whose segments they divide
     * @param deviance the sum of the members' -2l there
     * @param flags the {@link FitFlags} of the search
     */
    public record Shared(ModelOptions model, double[] changePoints, double deviance, int flags) {
        /** The model that fits one curve there. */
        public ModelOptions given() {
            return at(model, changePoints);
        }
    }

    /** Takes the curves in which the model, which has a change point, could be fitted. */
    public Group(ModelOptions model, Columns columns, CurveSource curves, Deadline deadline, Engine engine) {
        this.engine = engine;
        this.columns = columns;
        this.deadline = deadline;
        Spec spec = spec(model);
        int degree = Arrays.stream(spec.degrees()).max().orElseThrow();
        for (int c = 0; c < curves.count(); c++) {
            deadline.checkRunning();
            CurveView given = curves.show(c, new CurveView());
            CurveView scaled = given.onScaleOf(model);
            if (scaled.screen(spec, false) == StatusCode.OK && scaled.size() >= spec.pointsNeeded(scaled.size())) {
                SortedCurve sample = new SortedCurve(scaled, spec.resolution());
                if (Screening.of(spec, sample) == StatusCode.OK) {
                    double[] keys = model.logOfX() ? given.sorted().key() : sample.key();
                    members.put(c, new Member(sample, keys, degree));
                }
            }
        }
        if (!members.isEmpty()) {
            holdBackPatchy(spec);
        }
    }

    /** Refuses what the search cannot do. */
    public static void check(ModelOptions model, Columns columns) {
        Spec spec = model.spec(columns);
        Require.that(
                model.at.length == 0 && model.breaks.length == 0,
                "change points that are given are not searched for, together or otherwise");
        Require.that(
                model.method == Method.ML && model.knots == Knots.DATA,
                "shared change points need the method ml, and knots on the data");
        Require.that(
                spec.noise().family() == Family.NORMAL && !spec.noise().autoregressive() && spec.covariates() == 0,
                "shared change points cannot go with a family, an autocorrelation, covariates or a season");
        Require.that(
                spec.segments() <= Spec.MAX_SEGMENTS,
                "curves can share at most " + (Spec.MAX_SEGMENTS - 1) + " change points");
    }

    /** The indexes of the curves that have a say by now. */
    public int[] members() {
        return members.keySet().stream().mapToInt(Integer::intValue).toArray();
    }

    /** Whether a curve has a say, or might have had one. */
    public boolean includes(int curve) {
        return members.containsKey(curve) || waiting.containsKey(curve);
    }

    /** A search that has found good change points for the members; nothing if they have no room in common. */
    public Optional<PlaceSearch> begin(ModelOptions model) {
        return begin(model, true);
    }

    /** Moves what a finished search found to any better keys nearby, if it could not try them all. */
    public Shared refined(Shared found, PlaceSearch search) {
        if (!search.isThinned() || (found.flags() & FitFlags.TIMED_OUT) != 0) {
            return found;
        }
        PlaceSearch finer = begin(found.model(), false).orElseThrow();
        finer.refine(found.changePoints());
        return finer.deviance() < found.deviance() - 2 * BestCandidates.tie(found.deviance() / 2)
                ? new Shared(found.model(), finer.changePoints(), finer.deviance(), found.flags())
                : found;
    }

    private Optional<PlaceSearch> begin(ModelOptions model, boolean mayThin) {
        if (members.isEmpty()) {
            return Optional.empty();
        }
        List<Member> all = List.copyOf(members.values());
        Spec spec = spec(model);
        Room room = new Room(all, model, spec, mayThin);
        int[] indexes = members();
        PlaceSearch.Judge judge = changePoints -> {
            ModelOptions given = at(model, changePoints);
            return member -> {
                Fitted fit = engine.fit(indexes[member], given);
                return fit.isOk() ? -2 * fit.logLikelihood() : Double.POSITIVE_INFINITY;
            };
        };
        boolean isConstrained = spec.smooth() || !spec.constraints().isEmpty();
        return room.isEmpty()
                ? Optional.empty()
                : Optional.of(new PlaceSearch(all, spec, room, deadline, isConstrained ? judge : null));
    }

    /** Repeats a search of the members until no waiting curve has room for what it finds, or it finds nothing. */
    public @Nullable Shared settle(Supplier<@Nullable Shared> search) {
        Shared found = search.get();
        while (found != null && (found.flags() & FitFlags.TIMED_OUT) == 0 && admitThoseWithRoom(found)) {
            Shared next = search.get();
            if (next != null && (next.flags() & FitFlags.TIMED_OUT) != 0) {
                // A search that was cut short knows less than the one before it.
                return new Shared(found.model(), found.changePoints(), found.deviance(), next.flags());
            }
            found = next;
        }
        return found;
    }

    /**
     * Gives each curve's fit at the shared change points the flags that a search of its own would. The engine works
     * out the likelihoods anew, and there is no proof unless it bears the search out.
     */
    public List<Fitted> asFound(Shared shared, List<Fitted> fits) {
        double difference = shared.deviance();
        double allowed = 0;
        for (int c : members.keySet()) {
            difference += fits.get(c).isOk() ? 2 * fits.get(c).logLikelihood() : Double.NaN;
            allowed += AGREEMENT * fits.get(c).size();
        }
        int flags = shared.flags() | (Math.abs(difference) <= allowed ? 0 : FitFlags.NOT_PROVEN);
        Spec spec = spec(shared.model());
        return IntStream.range(0, fits.size())
                .mapToObj(c -> fits.get(c).isOk()
                        ? fits.get(c).withFlags(flags | shortest(spec, members.get(c), fits.get(c)))
                        : fits.get(c))
                .toList();
    }

    private static ModelOptions at(ModelOptions model, double[] changePoints) {
        return model.with(o -> {
            o.within = List.of();
            o.at = changePoints;
        });
    }

    private static int shortest(Spec spec, @Nullable Member member, Fitted fit) {
        if (member == null || fit.segments() == 1) {
            return 0;
        }
        Admissibility own = new Admissibility(spec, member.sample);
        return IntStream.range(0, fit.segments()).anyMatch(s -> own.isShortest(s, fit.begin(s), fit.end(s)))
                ? FitFlags.SHORTEST_SEGMENT
                : 0;
    }

    /** The ranges are for the shared places, which need not be a curve's own. */
    private Spec spec(ModelOptions model) {
        return model.with(o -> o.within = List.of()).spec(columns);
    }

    private boolean admitThoseWithRoom(Shared found) {
        Spec spec = spec(found.model());
        double[] places = found.changePoints();
        waiting.forEach((c, member) -> {
            Admissibility own = new Admissibility(spec, member.sample);
            if (IntStream.rangeClosed(0, places.length)
                    .allMatch(s -> own.allows(
                            s,
                            s == 0 ? 0 : member.breakAt(places[s - 1]),
                            s == places.length ? member.size() : member.breakAt(places[s])))) {
                members.put(c, member);
            }
        });
        return waiting.keySet().removeIf(members::containsKey);
    }

    private void holdBackPatchy(Spec spec) {
        double from = median(member -> member.sample.key()[0]);
        double to = -median(member -> -member.sample.key()[member.size() - 1]);
        double usual = median(member -> longestRuledOut(spec, member, from, to));
        members.forEach((c, member) -> {
            if (longestRuledOut(spec, member, from, to) > PATCHY * usual) {
                waiting.put(c, member);
            }
        });
        members.keySet().removeIf(waiting::containsKey);
    }

    /** The longest stretch within a range in which a curve has too few points for a segment. */
    private static double longestRuledOut(Spec spec, Member member, double from, double to) {
        double[] keys = member.sample.key();
        int fewest = IntStream.range(0, spec.segments())
                .map(s -> spec.minPoints(s, keys.length))
                .max()
                .orElseThrow();
        return IntStream.rangeClosed(0, keys.length - fewest + 1)
                .mapToDouble(i -> (i + fewest > keys.length ? to : Math.min(keys[i + fewest - 1], to))
                        - (i == 0 ? from : Math.max(keys[i - 1], from)))
                .max()
                .orElseThrow();
    }

    /** The lower one. */
    private double median(ToDoubleFunction<Member> value) {
        return members.values().stream().mapToDouble(value).sorted().toArray()[(members.size() - 1) / 2];
    }
}
