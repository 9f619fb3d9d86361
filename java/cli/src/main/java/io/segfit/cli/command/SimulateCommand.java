package io.segfit.cli.command;

import io.segfit.Simulation;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.option.Option;
import io.segfit.analysis.option.OptionTable;
import io.segfit.analysis.option.UsageException;
import io.segfit.analysis.schema.Schema;
import io.segfit.analysis.schema.Type;
import io.segfit.cli.console.Console;
import io.segfit.cli.write.Format;
import io.segfit.cli.write.Outputs;
import io.segfit.cli.write.RecordWriter;
import io.segfit.cli.write.RowView;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/** {@code segfit simulate}. */
public final class SimulateCommand implements Command {
    private static final int MOST_DECIMALS = 15;
    private static final OptionTable OPTIONS = new OptionTable();

    private static final Option<Long> CURVES =
            OPTIONS.add(Option.of("curves", Long.class, "N", "How many curves.").orElse("1"));
    private static final Option<Integer> POINTS = OPTIONS.add(
            Option.of("points", Integer.class, "N", "Points in each.").orElse("120"));
    private static final Option<Long> SEED =
            OPTIONS.add(Option.of("seed", Long.class, "N", "The same seed gives the same curves.")
                    .orElse("1"));
    private static final Option<Double> FROM =
            OPTIONS.add(Option.of("from", Double.class, "X", "The first x.").orElse("0"));
    private static final Option<Double> TO =
            OPTIONS.add(Option.of("to", Double.class, "X", "Where x ends, one step after the last.")
                    .orElse("6"));
    private static final Option<String> CHANGE_POINTS = OPTIONS.add(
            Option.of("change-points", String.class, "X,...", "Empty for none.").orElse("1,5"));
    private static final Option<String> COEFFICIENTS =
            OPTIONS.add(Option.of("coefficients", String.class, "C,...;...", "For each piece, in rising powers of x.")
                    .orElse("0,20;20;120,-20"));
    private static final Option<String> VARIANCES =
            OPTIONS.add(Option.of("variances", String.class, "V,...", "For each piece, or one for all.")
                    .orElse("2,5,2"));
    private static final Option<Integer> DECIMALS =
            OPTIONS.add(Option.of("decimals", Integer.class, "N", "Round y to this many decimals."));

    private record Point(String curve, double x, double y) {}

    @Override
    public Syntax syntax() {
        return new Syntax(
                "Write seeded curves as CSV, by default Ganocy and Sun's trapezoid.",
                null,
                new OptionTable(OPTIONS, OutputOptions.RECORDS),
                List.of(
                        "segfit simulate --curves 1000 --points 240 -o curves.csv",
                        "segfit simulate --change-points 2 --coefficients '0,3;6' --variances 0.5,0.1"));
    }

    @Override
    public int run(Console console, Arguments arguments, List<String> files) {
        long curves = arguments.get(CURVES);
        Integer decimals = arguments.find(DECIMALS);
        arguments.require(curves >= 1, CURVES, "must be at least 1, not " + curves);
        arguments.require(
                decimals == null || (decimals >= 0 && decimals <= MOST_DECIMALS),
                DECIMALS,
                "must be from 0 to " + MOST_DECIMALS);
        Simulation simulation = simulation(arguments);
        double[] x = arguments.blame(POINTS, () -> simulation.x(arguments.get(POINTS)));
        double scale = decimals == null ? 0 : Math.pow(10, decimals);
        Schema<Point> schema = new Schema<Point>()
                .add(Schema.Section.MAIN, "curve", Type.Scalar.TEXT, Point::curve)
                .add(Schema.Section.MAIN, "x", Type.Scalar.NUMBER, Point::x)
                .add(Schema.Section.MAIN, "y", Type.Scalar.NUMBER, Point::y);
        try (Outputs outputs = new Outputs(console, List.of())) {
            RecordWriter<Point> writer =
                    OutputOptions.open(outputs, arguments, Format.CSV, new RowView<>(schema, schema.csvColumns()));
            for (long curve = 0; curve < curves && !outputs.isAbandoned(); curve++) {
                String id = "c" + (curve + 1);
                double[] y = simulation.y(x, arguments.get(SEED), curve);
                for (int i = 0; i < x.length; i++) {
                    writer.write(new Point(id, x[i], scale == 0 ? y[i] : Math.rint(y[i] * scale) / scale));
                }
            }
            outputs.commit();
        }
        return SUCCESS;
    }

    private static Simulation simulation(Arguments arguments) {
        double[] knots = DoubleStream.concat(
                        DoubleStream.of(arguments.get(FROM)),
                        DoubleStream.concat(
                                Arrays.stream(numbers(CHANGE_POINTS, arguments.get(CHANGE_POINTS))),
                                DoubleStream.of(arguments.get(TO))))
                .toArray();
        double[][] pieces = Arrays.stream(arguments.get(COEFFICIENTS).split(";", -1))
                .map(piece -> numbers(COEFFICIENTS, piece))
                .toArray(double[][]::new);
        double[] given = numbers(VARIANCES, arguments.get(VARIANCES));
        double[] each = given.length == 1
                ? DoubleStream.generate(() -> given[0]).limit(pieces.length).toArray()
                : given;
        return UsageException.blame("", () -> Simulation.of(knots, pieces, each));
    }

    private static double[] numbers(Option<String> option, String list) {
        return list.isBlank()
                ? new double[0]
                : UsageException.blame(
                        "--" + option.name() + ": not a number: ",
                        () -> Arrays.stream(list.split(",", -1))
                                .mapToDouble(Double::parseDouble)
                                .toArray());
    }
}
