package io.segfit.cli.read.image;

import io.segfit.analysis.data.Text;
import io.segfit.cli.console.FileException;
import io.segfit.cli.read.source.InputSource;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A frame of a pressure mat that is written as rows of x, y and pressure. */
final class MatList {
    private MatList() {}

    /** Places that are not listed have no pressure. */
    static Levels levels(
            List<double[]> rows, MatTitles titles, InputSource source, long mostCells, Consumer<String> notes) {
        int xColumn = titles.xColumn();
        int yColumn = titles.yColumn();
        rows.removeIf(cells -> Arrays.stream(cells).allMatch(Double::isNaN));
        Ruler across = Ruler.of(rows, xColumn);
        Ruler down = Ruler.of(rows, yColumn);
        if (across == null || down == null || (double) across.count * down.count > (double) mostCells) {
            throw new FileException(
                    source + " has three columns, but they do not give the x and y of an even grid of up to "
                            + Text.count(mostCells, "cell"));
        }
        float[] values = new float[across.count * down.count];
        Arrays.fill(values, Float.NaN);
        for (double[] cells : rows) {
            int at = down.index(cells[yColumn]) * across.count + across.index(cells[xColumn]);
            if (!Float.isNaN(values[at])) {
                throw new FileException(source + " lists the place " + cells[xColumn] + ", " + cells[yColumn]
                        + " twice; give each frame a file of its own");
            }
            values[at] = (float) cells[MatTitles.LIST_WIDTH - xColumn - yColumn];
        }
        notes.accept(source + " is read as a list of x, y and pressure, with y running down");
        return new Levels(
                values,
                across.count,
                titles.spacing(down.step == 1 && across.step == 1 ? Double.NaN : down.step, across.step));
    }

    /** Evenly spaced coordinates. */
    private record Ruler(double first, double step, int count) {
        static @Nullable Ruler of(List<double[]> rows, int column) {
            double[] places = rows.stream()
                    .mapToDouble(cells -> cells[column] + 0.0)
                    .sorted()
                    .distinct()
                    .toArray();
            if (places.length < 2) {
                return null;
            }
            double span = places[places.length - 1] - places[0];
            double least = IntStream.range(1, places.length)
                    .mapToDouble(i -> places[i] - places[i - 1])
                    .min()
                    .orElse(0);
            double steps = IntStream.range(1, places.length)
                    .mapToDouble(i -> Math.rint((places[i] - places[i - 1]) / least))
                    .sum();
            Ruler ruler = new Ruler(places[0], span / steps, (int) Math.min(steps + 1, Integer.MAX_VALUE));
            return Arrays.stream(places).allMatch(p -> Math.abs((p - ruler.first) / ruler.step - ruler.index(p)) < 0.1)
                    ? ruler
                    : null;
        }

        int index(double place) {
            return (int) Math.rint((place - first) / step);
        }
    }
}
