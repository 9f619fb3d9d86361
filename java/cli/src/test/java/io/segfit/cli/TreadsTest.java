package io.segfit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.segfit.Curve;
import io.segfit.Footprint;
import io.segfit.Slicer;
import io.segfit.cli.DrawnTire.Pattern;
import io.segfit.cli.DrawnTire.Scene;
import java.io.File;
import java.io.IOException;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Footprints of drawn tires, whose figures are known. */
class TreadsTest {
    private static final int SIDE = 260;

    @ParameterizedTest
    @CsvSource({
        "SLICK, 180, 110, 2, 9, --direction down",
        "RIBS, 150, 150, 2, 5, --direction down",
        "BLOCKS, 150, 150, 30, -7, --direction up",
        "BLOCKS, 170, 130, 8, 30, --slice 2.5",
        "BLOCKS, 120, 200, 4, 85, --direction left",
        "BARS, 190, 140, 4, 96, --direction right",
        "SIPES, 160, 170, 2.5, 0, --direction down",
        "LUGS, 200, 160, 8, -4, --direction down"
    })
    void treadsAreMeasuredAlongTheirOwnAxes(
            Pattern pattern, double length, double width, double squareness, double skew, String options) {
        DrawnTire tire = new DrawnTire(length, width, 16, squareness, skew, pattern);
        Map<String, String> row = measure(tire.scene(), 1, 1, 1.5, options);
        assertMeasures(row, tire);
        assertThat(row.get("warnings")).doesNotContain("patch");
    }

    @ParameterizedTest
    @CsvSource({"6, down", "84, right"})
    void cellsNeedNotBeSquare(double skew, String direction) {
        DrawnTire tire = new DrawnTire(190, 140, 20, 8, skew, Pattern.RIBS);
        assertMeasures(measure(tire.scene(), 1, 2.5, 1.5, "--direction " + direction), tire);
    }

    @Test
    void aBroadCentreGrooveIsMeasuredAcross() {
        DrawnTire tire = new DrawnTire(180, 200, 18, 6, 3, Pattern.CHANNEL);
        assertMeasures(measure(tire.scene(), 1, 1, 1.5, ""), tire);
    }

    @ParameterizedTest
    @CsvSource({"30, 135, 0", "3, 98, 0", "4, 110, 60", "4, 0, 125", "4, 140, 140"})
    void twoTiresAreNoSinglePatch(double squareness, double right, double down) {
        Scene one = new DrawnTire(110, 90, 12, squareness, 0, Pattern.BLOCKS).scene();
        Scene two = (x, y) -> one.pressure(x - right / 2, y - down / 2) + one.pressure(x + right / 2, y + down / 2);
        assertThat(measure(two, 1, 1, 1.5, "").get("warnings")).contains("several_patches");
    }

    @Test
    void whatSpoilsAMeasurementIsNamed() {
        Scene tire = new DrawnTire(180, 150, 18, 4, 0, Pattern.RIBS).scene();
        Scene withLegend = (x, y) -> tire.pressure(x, y) + (x > 90 && x < 104 && Math.abs(y) < 80 ? (y + 80) / 160 : 0);
        Scene cutInRib = (x, y) -> tire.pressure(x - 70, y);
        Scene cutInGroove = (x, y) -> tire.pressure(x - 85, y);
        assertThat(measure(withLegend, 1, 1, 1.5, "").get("warnings")).contains("several_patches");
        assertThat(measure(cutInRib, 1, 1, 1.5, "").get("warnings")).contains("patch_at_border");
        assertThat(measure(cutInGroove, 1, 1, 1.5, "").get("warnings")).contains("patch_at_border");
        assertThat(measure(tire, 1, 1, 15, "").get("warnings")).contains("patch_faint");
        assertThat(measure(tire, 7, 7, 1.5, "").get("warnings")).contains("patch_coarse");
        assertThat(measure(tire, 1, 1, 1.5, "--slice 8").get("warnings")).contains("patch_coarse");
    }

    @Test
    void thePapersCurveAveragesGroovesAndAll() {
        float[] levels = new float[9 * 10];
        for (int row = 1; row < 9; row++) {
            for (int column : new int[] {1, 2, 3, 5, 6, 7}) {
                levels[9 * row + column] = 7 * row;
            }
        }
        Curve curve = Slicer.create()
                .withAverage(Slicer.Average.WIDTH)
                .slice(levels, 9)
                .orElseThrow()
                .curve();
        assertThat(IntStream.range(0, curve.size()).mapToDouble(curve::y).toArray())
                .containsExactly(new double[] {6, 12, 18, 24, 30, 36, 42, 48}, within(1e-12));
    }

    @Test
    void theStripLiesAlongThePatch() {
        float[] levels =
                new DrawnTire(200, 120, 20, 8, 10, Pattern.RIBS).scene().levels(SIDE, 1, 1, 0, new Random(1));
        Footprint footprint = Slicer.create().slice(levels, SIDE).orElseThrow();
        // The corners at 20 to each side and 100 each way, turned by 10 degrees about the middle.
        assertThat(footprint.strip())
                .containsExactly(new double[] {127.7, 28.0, 167.1, 35.0, 132.3, 232.0, 92.9, 225.0}, within(1.5));
    }

    @Test
    void theManualsExampleIsTheDrawnOne() throws IOException {
        File example = new File("../../examples/synthetic-footprint.png");
        assertThat(ImageIO.read(example).getRaster().getPixels(0, 0, 440, 440, (int[]) null))
                .isEqualTo(DrawnTire.example().getRaster().getPixels(0, 0, 440, 440, (int[]) null));
        assertMeasures(
                Run.of("footprint", example, "--pixel-size", 0.5, "--format", "csv")
                        .rows()
                        .get(0),
                DrawnTire.EXAMPLE);
    }

    private static void assertMeasures(Map<String, String> row, DrawnTire tire) {
        Map.of(
                        "length",
                        tire.length(),
                        "overall_length",
                        tire.overallLength(),
                        "width",
                        tire.width(),
                        "contact_area",
                        tire.contactArea())
                .forEach((field, truth) ->
                        assertThat(Double.parseDouble(row.get(field))).as(field).isCloseTo(truth, withinPercentage(5)));
    }

    /** As a mat's list of x, y and level. */
    private static Map<String, String> measure(Scene scene, double across, double down, double noise, String options) {
        float[] levels = scene.levels(SIDE, across, down, noise, new Random(1));
        int columns = (int) (SIDE / across);
        String list = IntStream.range(0, levels.length)
                .mapToObj(i -> {
                    int row = i / columns;
                    return (i % columns) * across + "," + row * down + "," + levels[i];
                })
                .collect(Collectors.joining("\n", "x,y,pressure\n", "\n"));
        return Run.withInput(list, (Object[]) ("footprint - --format csv " + options).split(" ", 0))
                .rows()
                .get(0);
    }
}
