package io.segfit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.segfit.internal.curve.Collinearity;
import io.segfit.internal.model.FitFlags;
import io.segfit.internal.model.StatusCode;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** The bytes in {@code stored} were written by a release. They are never written anew: a new version adds its own. */
class StoredFormTest {
    /** Where the sample has the length of its first list. */
    private static final int FIRST_LENGTH = 6 + 26 + 16 + 51 + 8;

    static final List<String> SAMPLES = List.of(
            "model-1",
            "model-1-priors",
            "curve-1",
            "fit-1-columns",
            "fit-1-counts",
            "fit-1-bayes",
            "fit-1-failed",
            "detection-1-bic",
            "detection-1-dcd",
            "detection-1-ppm",
            "detection-1-auto",
            "detection-1-failed");

    @Test
    void theFirstVersionOfAMonitorGoesOnWhereItStopped() throws Exception {
        Monitor monitor = Monitor.fromBytes(sample("monitor-1.bin"));
        assertThat(deserialize(sample("monitor-1.ser"))).isEqualTo(monitor);
        assertThat(monitor).hasToString("a monitor of steps with a false alarm every 10000 points, upwards");
        assertThat(monitor.points()).isEqualTo(302);
        // It has seen two points of a step from 10 to 20.
        assertThat(monitor.add(303, 20.1)).isEmpty();
        assertThat(monitor.add(304, 19.9)).isEmpty();
        assertThat(monitor.add(305, 20.2).or(() -> monitor.add(306, 20)).map(Change::position))
                .contains(300.0);
    }

    /** Beside each sample is what it meant when it was written. */
    @ParameterizedTest
    @FieldSource("SAMPLES")
    void aSampleMeansWhatItDid(String name) throws IOException {
        String meant = new String(sample(name + ".txt"), StandardCharsets.UTF_8);
        assertThat(rounded(Values.meaning(restore(name, sample(name + ".bin")))))
                .isEqualTo(rounded(meant.strip()));
    }

    @Test
    void aSerializedListOfEachKindHoldsItsSamples() throws Exception {
        List<Object> values = new ArrayList<>();
        for (String name : List.of("model-1", "curve-1", "fit-1-columns", "detection-1-bic")) {
            values.add(restore(name, sample(name + ".bin")));
        }
        assertThat(deserialize(sample("values-1.ser"))).isEqualTo(values);
    }

    /** With the checksum put right, each byte in turn claims as much as it can, or next to nothing. */
    @ParameterizedTest
    @FieldSource("SAMPLES")
    void forgedFieldsGiveAValueOrAClearError(String name) throws IOException {
        byte[] whole = sample(name + ".bin");
        int refusals = 0;
        for (int at = 6; at < whole.length - 4; at++) {
            for (int forged : new int[] {0x7f, 0xff, 1}) {
                byte[] bytes = whole.clone();
                bytes[at] = (byte) forged;
                try {
                    assertThat(restore(name, sealed(bytes)).toString()).isNotEmpty();
                } catch (IllegalArgumentException e) {
                    assertThat(e.getMessage()).startsWith("the stored bytes are damaged: ");
                    refusals++;
                }
            }
        }
        assertThat(refusals).isPositive();
        whole[5] = Byte.MAX_VALUE;
        assertThatIllegalArgumentException()
                .isThrownBy(() -> restore(name, sealed(whole)))
                .withMessageContaining("stored by a later segfit");
    }

    @Test
    void storedChoicesKeepTheirOrder() {
        assertOrder(Method.values(), "ML BAYES MMP QUANDT MMNPR");
        assertOrder(Join.values(), "CONTINUOUS FREE SMOOTH");
        assertOrder(Variance.values(), "ENDS COMMON SEPARATE");
        assertOrder(Knots.values(), "DATA ANYWHERE");
        assertOrder(Family.values(), "NORMAL STUDENT BINOMIAL POISSON");
        assertOrder(Log.values(), "NONE Y X XY");
        assertOrder(Status.values(), """
                OK TOO_SHORT NOT_FINITE FLAT STRAIGHT NO_ADMISSIBLE_BREAKS OUT_OF_RANGE TOO_LONG BAD_WEIGHT
                COLLINEAR UNEVEN_X NO_SOLUTION ILL_CONDITIONED NOT_POSITIVE BAD_COUNT
                """);
        assertOrder(AutoDetector.Shape.values(), "LEVELS TREND_WITH_STEPS JOINED_LINES FREE_LINES");
        assertOrder(AutoDetector.Aspect.values(), "LEVEL SLOPE NOISE");
        assertOrder(ChangeFilter.Direction.values(), "ANY UP DOWN");
        assertOrder(EvidenceForm.values(), "BIC DIFFERENCE PARTITION AUTO");
    }

    @Test
    void storedCodesKeepTheirNumbers() throws ReflectiveOperationException {
        assertNumbers(FitFlags.class, """
                AT_FLOOR=1 SHORTEST_SEGMENT=2 NOT_CONVERGED=4 TIMED_OUT=8 OWN_ORDER=16 NOT_PROVEN=32
                VARIANCE_DECIDES=256 OUTLIERS=512 AUTOCORRELATED=1024 JUMPS_FIT_BETTER=2048 X_DOUBLES_BACK=4096
                TOO_SHORT_TO_SPLIT=8192 INTERVAL_UNBOUNDED=16384 SEPARATION=1048576 OVERDISPERSED=2097152
                MISFIT=4194304 NOISE_GROWS=8388608 CHECK_TIMED_OUT=16777216 FOUND_SEASON=268435456
                CLOSE_CALL=536870912 SMOOTH_CURVE=1073741824
                """);
        assertNumbers(StatusCode.class, """
                OK=0 TOO_SHORT=1 NOT_FINITE=2 FLAT=3 STRAIGHT=4 NO_ADMISSIBLE_BREAKS=5 OUT_OF_RANGE=6
                ILL_CONDITIONED=7 TOO_LONG=8 BAD_WEIGHT=9 COLLINEAR=10 UNEVEN_X=11 NO_SLOPE=12 NO_ROOT=13
                X_NOT_POSITIVE=14 Y_NOT_POSITIVE=15 BAD_COUNT=16 BAD_TRIALS=17 TOO_MANY_SUCCESSES=18
                NO_SHARED_BREAKS=19
                """);
        assertNumbers(Collinearity.class, "X_BIT=32");
    }

    @Test
    void anyChangedOrMissingByteIsRefused() throws IOException {
        byte[] whole = sample("monitor-1.bin");
        for (int at = 0; at < whole.length; at++) {
            byte[] changed = whole.clone();
            changed[at] ^= 0x10;
            for (byte[] bytes : new byte[][] {changed, Arrays.copyOf(whole, at)}) {
                assertThatIllegalArgumentException()
                        .isThrownBy(() -> Monitor.fromBytes(bytes))
                        .withMessageContaining(at < 4 ? "not a value" : "damaged");
            }
        }
    }

    @Test
    void aRightChecksumDoesNotMakeBytesBelieved() throws IOException {
        refused(bytes -> bytes.put(5, (byte) 2), "later segfit: it has version 2");
        refused(bytes -> bytes.put(4, (byte) 200), "only a later segfit");
        refused(bytes -> bytes.putInt(FIRST_LENGTH, Integer.MAX_VALUE), "end too early");
        refused(bytes -> bytes.putInt(FIRST_LENGTH, -1), "end too early");
    }

    @Test
    void serializationCarriesTheByteFormAndItsChecks() throws Exception {
        Monitor monitor = Monitor.fromBytes(sample("monitor-1.bin"));
        byte[] bytes = serialize(monitor);
        assertThat(deserialize(bytes)).isEqualTo(monitor);
        bytes[500] ^= 1;
        assertThatThrownBy(() -> deserialize(bytes))
                .isInstanceOf(InvalidObjectException.class)
                .hasMessageContaining("damaged");
    }

    private static void refused(Consumer<ByteBuffer> change, String message) throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(sample("monitor-1.bin"));
        change.accept(bytes);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Monitor.fromBytes(sealed(bytes.array())))
                .withMessageContaining(message);
    }

    private static byte[] sealed(byte[] bytes) {
        CRC32 checksum = new CRC32();
        checksum.update(bytes, 0, bytes.length - 4);
        return ByteBuffer.wrap(bytes)
                .putInt(bytes.length - 4, (int) checksum.getValue())
                .array();
    }

    private static Object restore(String name, byte[] bytes) {
        return switch (name.substring(0, name.indexOf('-'))) {
            case "model" -> Model.fromBytes(bytes);
            case "curve" -> Curve.fromBytes(bytes);
            case "fit" -> Fit.fromBytes(bytes);
            default -> Detection.fromBytes(bytes);
        };
    }

    /** Versions of Java differ in the last digits that they print, and that a logarithm has. */
    private static String rounded(String text) {
        return Pattern.compile("\\d+\\.\\d+(E-?\\d+)?")
                .matcher(text)
                .replaceAll(number -> String.format(Locale.ROOT, "%.10g", Double.parseDouble(number.group())));
    }

    private static void assertOrder(Enum<?>[] constants, String names) {
        assertThat(Stream.of(constants).map(Enum::name)).startsWith(names.split("\\s+", 0));
    }

    private static void assertNumbers(Class<?> holder, String pairs) throws ReflectiveOperationException {
        for (String pair :
                pairs.lines().flatMap(Pattern.compile(" ")::splitAsStream).toList()) {
            String name = pair.substring(0, pair.indexOf('='));
            assertThat(name + "=" + holder.getField(name).get(null)).isEqualTo(pair);
        }
    }

    static byte[] serialize(Object value) throws IOException {
        ByteArrayOutputStream stream = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(stream)) {
            out.writeObject(value);
        }
        return stream.toByteArray();
    }

    static Object deserialize(byte[] bytes) throws IOException, ClassNotFoundException {
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
            return in.readObject();
        }
    }

    private static byte[] sample(String name) throws IOException {
        try (InputStream in = StoredFormTest.class.getResourceAsStream("/stored/" + name)) {
            return in.readAllBytes();
        }
    }
}
