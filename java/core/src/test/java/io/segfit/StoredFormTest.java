package io.segfit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;

/** The files in {@code stored} were written by a release. They are never written anew: a new version adds its own. */
class StoredFormTest {
    /** Where the sample has the length of its first list. */
    private static final int FIRST_LENGTH = 6 + 26 + 16 + 51 + 8;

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
        ByteArrayOutputStream stream = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(stream)) {
            out.writeObject(monitor);
        }
        byte[] bytes = stream.toByteArray();
        assertThat(deserialize(bytes)).isEqualTo(monitor);
        bytes[500] ^= 1;
        assertThatThrownBy(() -> deserialize(bytes))
                .isInstanceOf(InvalidObjectException.class)
                .hasMessageContaining("damaged");
    }

    private static void refused(Consumer<ByteBuffer> change, String message) throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(sample("monitor-1.bin"));
        change.accept(bytes);
        CRC32 checksum = new CRC32();
        checksum.update(bytes.array(), 0, bytes.limit() - 4);
        bytes.putInt(bytes.limit() - 4, (int) checksum.getValue());
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Monitor.fromBytes(bytes.array()))
                .withMessageContaining(message);
    }

    private static Object deserialize(byte[] bytes) throws IOException, ClassNotFoundException {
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
