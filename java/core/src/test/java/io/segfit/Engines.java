package io.segfit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The fitters that the tests share, and what it means for two fits to agree. */
final class Engines {
    static final Fitter REFERENCE = Fitter.builder().engine(Engine.REFERENCE).build();
    static final Fitter NATIVE = Fitter.builder().engine(Engine.NATIVE).build();
    /** One for each instruction set that this machine has. */
    static final List<Fitter> EVERY_ISA = Arrays.stream(InstructionSet.values())
            .filter(set -> set.compareTo(NATIVE.info().instructionSet().orElseThrow()) <= 0)
            .map(set -> Fitter.builder()
                    .engine(Engine.NATIVE)
                    .maxInstructionSet(set)
                    .build())
            .toList();

    private Engines() {}

    static Stream<Fitter> both() {
        return Stream.of(REFERENCE, NATIVE);
    }

    /** Every instruction set gives the same bits, and those agree with the reference. */
    static void assertAllAgree(Model model, Curve curve) {
        Fit first = EVERY_ISA.get(0).fit(model, curve);
        assertClose(first, REFERENCE.fit(model, curve), curve);
        for (Fitter other : EVERY_ISA) {
            assertIdentical(other.fit(model, curve), first);
        }
    }

    static void assertClose(Fit actual, Fit expected, Curve curve) {
        assertThat(actual.status()).as("%s against %s", actual, expected).isEqualTo(expected.status());
        assertThat(actual.message()).isEqualTo(expected.message());
        if (!expected.isOk()) {
            return;
        }
        assertThat(actual.breaks()).as("%s against %s", actual, expected).isEqualTo(expected.breaks());
        assertThat(actual.warnings()).isEqualTo(expected.warnings());
        assertThat(actual.logLikelihood()).isCloseTo(expected.logLikelihood(), within(1e-8 * curve.size()));
        double noise = 0;
        for (int s = 0; s < expected.pieces().size(); s++) {
            Piece piece = expected.pieces().get(s);
            assertThat(actual.pieces().get(s).variance()).isCloseTo(piece.variance(), within(1e-6 * piece.variance()));
            assertThat(actual.pieces().get(s).to()).isCloseTo(piece.to(), within(1e-6 * (piece.to() - piece.from())));
            noise = Math.max(noise, Math.sqrt(piece.variance()));
        }
        assertThat(actual.fittedValues(curve)).containsExactly(expected.fittedValues(curve), within(1e-5 * noise));
    }

    static void assertIdentical(Fit actual, Fit expected) {
        assertThat(actual.status()).isEqualTo(expected.status());
        assertThat(actual.message()).isEqualTo(expected.message());
        assertThat(actual.warnings()).isEqualTo(expected.warnings());
        if (expected.isOk()) {
            assertThat(actual.isExact()).isEqualTo(expected.isExact());
            assertThat(actual.logLikelihood()).isEqualTo(expected.logLikelihood());
            assertThat(actual.pieces())
                    .usingRecursiveComparison()
                    .withComparatorForType(Double::compare, Double.class)
                    .isEqualTo(expected.pieces());
        }
    }
}
