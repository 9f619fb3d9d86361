package io.segfit.internal.solver;

import static io.segfit.internal.store.ByteReader.require;

import io.segfit.Method;
import io.segfit.internal.curve.Spikes;
import io.segfit.internal.model.Columns;
import io.segfit.internal.model.KnotRanges;
import io.segfit.internal.model.ModelOptions;
import io.segfit.internal.model.Season;
import io.segfit.internal.model.Spec;
import io.segfit.internal.store.ByteReader;
import io.segfit.internal.store.ByteWriter;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The stored fields of a fit, which follow those of its model. Each is named here, so a record's layout is free to change,
 * and slots that mean nothing are left out. The status and the flags keep their numbers, which a test holds.
 */
public final class FitForm {
    private static final int[] MARGINS = {
        PosteriorMargins.FIRST_BREAK,
        PosteriorMargins.SECOND_BREAK,
        PosteriorMargins.LENGTH_MASS,
        PosteriorMargins.LENGTH_MOMENT,
        PosteriorMargins.SHORTEST,
        PosteriorMargins.LONGEST
    };

    private FitForm() {}

    public static ByteWriter write(ByteWriter out, Fitted fit) {
        Spec spec = fit.spec();
        PackedFits record = fit.record();
        spec.season().write(out.list(spec.covariateNames(), out::text));
        // A detector's model leaves out what holds only of logarithms, or only of this curve.
        out.number(spec.resolution()).number(spec.bounds().minWidth() + 0.0);
        out.numbers(spec.ranges().ends()).flag(spec.ranges().given());
        out.count(record.status(0)).count(Integer.toUnsignedLong(fit.flags())).count(fit.dropped());
        if (!fit.isOk()) {
            return out.count(fit.size()).count(record.culprit(0));
        }
        out.number(fit.logLikelihood()).number(fit.from(0));
        for (int s = 0; s < fit.segments(); s++) {
            out.count(fit.end(s)).number(fit.to(s)).flag(record.piece(0, s, PackedFits.ON_NEXT_POINT) == 1);
            out.number(fit.variance(s)).number(fit.origin(s));
            for (int power = 0; power <= spec.degrees()[s]; power++) {
                out.number(record.coefficient(0, s, power));
            }
        }
        for (int i = 0; i < spec.trailing(); i++) {
            out.number(record.trailing(0, i));
        }
        PosteriorMargins laws = record.laws(0);
        if (laws != null) {
            out.numbers(laws.x()).number(laws.modeMass());
            for (int column : MARGINS) {
                IntStream.range(0, fit.size()).forEach(i -> out.number(laws.get(column, i)));
            }
        }
        return out.counts(fit.spikes().at()).numbers(fit.spikes().values());
    }

    public static Fitted read(ByteReader in, ModelOptions model) {
        Spec spec = readSpec(in, model);
        PackedFits record = new PackedFits();
        record.reset(spec, 1);
        record.setHead(0, PackedFits.STATUS, in.size());
        record.setHead(0, PackedFits.FLAGS, (int) in.count(Integer.toUnsignedLong(-1)));
        record.setDropped(0, in.size());
        Fitted fit = new Fitted(model, spec, record);
        if (!fit.isOk()) {
            record.setPiece(0, spec.segments() - 1, PackedFits.END, in.size());
            record.setHead(0, PackedFits.FROM, (double) in.count(Long.MAX_VALUE));
            require(hasMessage(fit), "they name no known failure");
            return fit;
        }
        record.setHead(0, PackedFits.LOG_LIKELIHOOD, in.number());
        record.setHead(0, PackedFits.FROM, in.number());
        for (int s = 0; s < spec.segments(); s++) {
            record.setPiece(0, s, PackedFits.END, (double) in.count(Spec.MAX_POINTS));
            record.setPiece(0, s, PackedFits.TO, in.number());
            record.setPiece(0, s, PackedFits.ON_NEXT_POINT, in.flag() ? 1 : 0);
            record.setPiece(0, s, PackedFits.VARIANCE, in.number());
            record.setPiece(0, s, PackedFits.ORIGIN, in.number());
            for (int power = 0; power <= spec.degrees()[s]; power++) {
                record.setPiece(0, s, PackedFits.COEFFICIENTS + power, in.number());
            }
            require(fit.end(s) >= Math.max(fit.begin(s), 1), "the segments are out of order");
        }
        for (int i = 0; i < spec.trailing(); i++) {
            record.setTrailing(0, i, in.number());
        }
        if (model.method == Method.BAYES) {
            record.setLaws(0, readLaws(in, fit.size()));
        }
        Spikes spikes = new Spikes(in.counts(), in.numbers());
        require(
                spikes.at().length == spikes.values().length
                        && IntStream.of(spikes.at()).allMatch(at -> at < fit.size()),
                "the spikes are not among the points");
        return fit.without(spikes);
    }

    private static Spec readSpec(ByteReader in, ModelOptions model) {
        List<String> names = in.list(in::text);
        Spec implied = model.spec(new Columns(names, false, false, Season.read(in, names.size())));
        double resolution = in.number();
        double minWidth = in.number();
        KnotRanges ranges = new KnotRanges(in.numbers(), in.flag());
        require(
                Double.isFinite(resolution)
                        && minWidth >= 0
                        && (ranges.ends().length == 0
                                ? !ranges.given()
                                : ranges.ends().length == 2 * (implied.segments() - 1)),
                "the bounds are out of range");
        Spec.Bounds bounds = implied.bounds();
        return new Spec(
                implied.degrees(),
                implied.join(),
                implied.knots(),
                implied.variance(),
                new Spec.Bounds(bounds.minPoints(), bounds.minShare(), minWidth, bounds.fixedBreaks()),
                ranges,
                implied.constraints(),
                implied.noise(),
                resolution,
                names,
                implied.season(),
                implied.method(),
                implied.priors());
    }

    private static PosteriorMargins readLaws(ByteReader in, int points) {
        double[] x = in.numbers();
        require(x.length == points, "a list has the wrong length");
        PosteriorMargins laws = new PosteriorMargins(x);
        laws.setModeMass(in.number());
        for (int column : MARGINS) {
            IntStream.range(0, points).forEach(i -> laws.set(column, i, in.number()));
        }
        return laws;
    }

    /** The status must be known, and the culprit such as it can have. */
    private static boolean hasMessage(Fitted fit) {
        try {
            return !fit.message().isEmpty();
        } catch (IllegalStateException | IndexOutOfBoundsException e) {
            return false;
        }
    }
}
