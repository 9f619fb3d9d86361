package io.segfit;

import io.segfit.AutoDetector.Account;
import io.segfit.AutoDetector.Aspect;
import io.segfit.AutoDetector.Candidate;
import io.segfit.AutoDetector.Shape;
import io.segfit.BicDetector.Criterion;
import io.segfit.DifferenceDetector.Bracket;
import io.segfit.DifferenceDetector.Trace;
import io.segfit.internal.model.Require;
import io.segfit.internal.store.ByteReader;
import io.segfit.internal.store.ByteWriter;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The stored fields of each detector's evidence. They start with the ordinal of one of these. */
enum EvidenceForm {
    BIC(BicDetector.class, List.class) {
        @Override
        void write(ByteWriter out, Object evidence) {
            out.list(
                    ((List<?>) evidence).stream().map(Criterion.class::cast).toList(),
                    row -> out.count(row.changes())
                            .number(row.logLikelihood())
                            .number(row.value())
                            .flag(row.exact())
                            .flag(row.bound()));
        }

        @Override
        Object read(ByteReader in) {
            return in.list(() -> new Criterion(in.size(), in.number(), in.number(), in.flag(), in.flag()));
        }
    },

    DIFFERENCE(DifferenceDetector.class, DifferenceDetector.Evidence.class) {
        @Override
        void write(ByteWriter out, Object evidence) {
            var tests = (DifferenceDetector.Evidence) evidence;
            out.number(tests.pAscending()).number(tests.pDescending());
            out.list(
                    tests.brackets(),
                    one -> out.number(one.from()).number(one.to()).flag(one.crossed()));
            out.list(
                    tests.traces(),
                    one -> out.number(one.position())
                            .number(one.interceptAscending())
                            .number(one.pAscending())
                            .number(one.interceptDescending())
                            .number(one.pDescending()));
        }

        @Override
        Object read(ByteReader in) {
            return new DifferenceDetector.Evidence(
                    in.number(),
                    in.number(),
                    in.list(() -> new Bracket(in.number(), in.number(), in.flag())),
                    in.list(() -> new Trace(in.number(), in.number(), in.number(), in.number(), in.number())));
        }
    },

    PARTITION(PartitionDetector.class, PartitionPosterior.class) {
        @Override
        void write(ByteWriter out, Object evidence) {
            ((PartitionPosterior) evidence).write(out);
        }

        @Override
        Object read(ByteReader in) {
            return PartitionPosterior.read(in);
        }
    },

    AUTO(AutoDetector.class, AutoDetector.Evidence.class) {
        @Override
        void write(ByteWriter out, Object evidence) {
            var choice = (AutoDetector.Evidence) evidence;
            out.number(choice.autocorrelation()).flag(choice.wanders()).list(choice.outliers(), out::number);
            out.list(
                    choice.candidates(),
                    one -> writeAccount(
                            out.text(one.shape())
                                    .choice(one.join())
                                    .count(one.changes())
                                    .number(one.autocorrelation())
                                    .number(one.value()),
                            one.account()));
            writeAccount(out, choice.account());
            out.list(
                    choice.changed(),
                    aspects -> out.list(aspects.stream().sorted().toList(), out::choice));
        }

        @Override
        Object read(ByteReader in) {
            return new AutoDetector.Evidence(
                    in.number(),
                    in.flag(),
                    in.list(in::number),
                    in.list(() -> new Candidate(
                            in.text(), in.choice(Join.class), in.size(), in.number(), in.number(), readAccount(in))),
                    readAccount(in),
                    in.list(() -> readAspects(in)));
        }
    };

    private final Class<?> detector;
    private final Class<?> type;

    EvidenceForm(Class<?> detector, Class<?> type) {
        this.detector = detector;
        this.type = type;
    }

    abstract void write(ByteWriter out, Object evidence);

    abstract Object read(ByteReader in);

    static EvidenceForm of(Object evidence) {
        return Stream.of(values())
                .filter(form -> form.type.isInstance(evidence))
                .findFirst()
                .orElseThrow();
    }

    /** Refuses a detector whose evidence has another type. */
    void requireFrom(Detector<?> given) {
        Detector<?> inner = given instanceof LogDetector<?> ofLogarithms ? ofLogarithms.inner() : given;
        Require.that(
                detector.isInstance(inner),
                "these bytes hold a detection by " + detector.getSimpleName() + ", not by "
                        + inner.getClass().getSimpleName());
    }

    private static void writeAccount(ByteWriter out, Account account) {
        out.choice(account.shape())
                .flag(account.correlated())
                .flag(account.separateVariances())
                .flag(account.heavyTailed())
                .flag(account.logarithmic())
                .number(account.period())
                .count(account.harmonics());
    }

    private static Account readAccount(ByteReader in) {
        return new Account(in.choice(Shape.class), in.flag(), in.flag(), in.flag(), in.flag(), in.number(), in.size());
    }

    private static Set<Aspect> readAspects(ByteReader in) {
        Set<Aspect> aspects = EnumSet.noneOf(Aspect.class);
        aspects.addAll(in.list(() -> in.choice(Aspect.class)));
        return Collections.unmodifiableSet(aspects);
    }
}
