package io.segfit.bench;

import io.segfit.Engine;
import io.segfit.Family;
import io.segfit.Fitter;
import io.segfit.InstructionSet;
import io.segfit.Interval;
import io.segfit.Join;
import io.segfit.Knots;
import io.segfit.Log;
import io.segfit.Method;
import io.segfit.Model;
import io.segfit.Simulation;
import io.segfit.Slope;
import io.segfit.Variance;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** What is timed. Unless its name says otherwise: the paper's design, continuous LLL, one thread. */
public enum Workload {
    PAPER,
    STRAIGHT_LINE,
    LQL,
    OWN_X,
    FREE_COMMON,
    REFERENCE,
    JBLAS,
    AVX2,
    BASELINE,
    TWO_THREADS,
    POINTS_1E4,
    POINTS_1E5,
    POINTS_1E6,
    POINTS_1E7,
    NOISE_10K,
    NOISE_10K_UNPRUNED,
    NOISE_20K,
    NOISE_20K_TWO_THREADS,
    POINTS_60,
    POINTS_1000,
    ONE_BEND_30,
    ONE_BEND_240,
    FAINT,
    ANYWHERE,
    SMOOTH,
    GAIT,
    WOODBOARD,
    SQUID,
    GUNPOINT,
    FIVE_LINES,
    FOUR_BENDS,
    COVARIATES,
    POSTERIOR,
    BOOTSTRAP,
    CHECKS,
    PROFILE_10K,
    BINOMIAL_ONE_BEND,
    BINOMIAL_TWO_BENDS,
    POISSON_ONE_BEND,
    POISSON_TWO_BENDS,
    LOG,
    WITHIN,
    AT,
    THROUGH,
    FIXED_SLOPES,
    SIGNED_SLOPES,
    AUTOCORRELATION,
    AUTOCORRELATION_AUTO,
    STUDENT,
    PLATEAU,
    SMOOTH_PLATEAU,
    CABLE,
    SMOOTH_CABLE;

    /** The property that names the folder of real curves. */
    static final String DATA = "bench.data";

    static final int PAPER_POINTS = 240;
    static final int TRIALS = 20;
    private static final int BATCH = 20_000;
    /** Whatever the length, as many points as in the longest curve, so that none is favoured by the cache. */
    private static final int LONG_POINTS = 10_000_000;

    private static final Simulation ZIGZAG = Simulation.of(
            new double[] {0, 1, 2.5, 3.5, 5, 6},
            new double[][] {{0, 10}, {15, -2}, {2, 4}, {30, -5}, {-20, 6}},
            new double[] {2, 2, 2, 2, 2});

    private static final Simulation BEND =
            Simulation.of(new double[] {0, 2.4, 6}, new double[][] {{0, 3.5}, {8.4, 0}}, new double[] {1, 1});
    private static final Simulation FAINT_TRAPEZOID = Simulation.of(
            new double[] {0, 1, 5, 6}, new double[][] {{0, 20}, {20, 0}, {120, -20}}, new double[] {144, 144, 144});
    private static final Simulation ARCH =
            Simulation.of(new double[] {0, 6}, new double[][] {{0.2, 0.55, -0.095}}, new double[] {1e-4});
    private static final Simulation SAW = Simulation.of(
            new double[] {0, 1, 2.5, 3.5, 5, 6},
            new double[][] {{0, 10}, {15, -5}, {-22.5, 10}, {30, -5}, {-45, 10}},
            new double[] {1, 1, 1, 1, 1});

    private static final Simulation QUADRATIC_PLATEAU =
            Simulation.of(new double[] {0, 3, 6}, new double[][] {{0, 12, -2}, {18}}, new double[] {2, 2});
    private static final Simulation BENT_CABLE = Simulation.of(
            new double[] {0, 2, 4, 6}, new double[][] {{0, 20}, {-40, 60, -10}, {120, -20}}, new double[] {2, 5, 2});

    /** Whether the real data that this needs, if any, is at hand. */
    boolean isAvailable() {
        return file() == null || Files.exists(inDataFolder(file()));
    }

    /** Reweighting at every pair of breaks takes it minutes for a curve, so the tests judge these on shorter ones. */
    boolean overtaxesTheReference() {
        return model().segments().length() > 2 && (model().family() != Family.NORMAL || this == AUTOCORRELATION_AUTO);
    }

    /** The real data that this needs, if any. */
    @Nullable
    String file() {
        return switch (this) {
            case GAIT -> "gait.csv";
            case WOODBOARD -> "woodboard.csv";
            case SQUID -> "squid_oxygen.csv";
            case GUNPOINT -> "gunpoint.csv";
            default -> null;
        };
    }

    Points points() {
        if (file() != null) {
            return Points.read(inDataFolder(file()));
        }
        return switch (this) {
            case OWN_X -> Points.trapezoidsWithOwnX(BATCH, PAPER_POINTS);
            case FIVE_LINES -> Points.onOneGrid(ZIGZAG, 40, 500);
            case FOUR_BENDS -> Points.onOneGrid(SAW, 2, 5000);
            case POINTS_60 -> Points.trapezoids(BATCH, 60);
            case POINTS_1000 -> Points.trapezoids(2000, 1000);
            case ONE_BEND_30 -> Points.onOneGrid(BEND, BATCH, 30);
            case ONE_BEND_240 -> Points.onOneGrid(BEND, BATCH, PAPER_POINTS);
            case FAINT -> Points.onOneGrid(FAINT_TRAPEZOID, 1000, PAPER_POINTS);
            case ANYWHERE -> Points.trapezoids(2000, PAPER_POINTS);
            case SMOOTH -> Points.onOneGrid(ARCH, 4, 30_000);
            case PROFILE_10K -> Points.trapezoids(10, 10_000);
            case COVARIATES -> Points.trapezoids(200, PAPER_POINTS).withCovariates(2);
            case POSTERIOR -> Points.trapezoids(500, PAPER_POINTS);
            case BOOTSTRAP -> Points.trapezoids(10, PAPER_POINTS);
            case REFERENCE -> Points.trapezoids(4, PAPER_POINTS);
            case JBLAS -> Points.trapezoids(1, PAPER_POINTS);
            case POINTS_1E4 -> longCurves(10_000);
            case POINTS_1E5 -> longCurves(100_000);
            case POINTS_1E6 -> longCurves(1_000_000);
            case POINTS_1E7 -> longCurves(10_000_000);
            case NOISE_10K, NOISE_10K_UNPRUNED -> Points.noise(4, 10_000);
            case NOISE_20K, NOISE_20K_TWO_THREADS -> Points.noise(1, 20_000);
            case BINOMIAL_ONE_BEND -> Points.binomial(40, PAPER_POINTS, TRIALS, x -> oneBend(x) - 2);
            case BINOMIAL_TWO_BENDS -> Points.binomial(40, PAPER_POINTS, TRIALS, x -> twoBends(x) - 2);
            case POISSON_ONE_BEND -> Points.poisson(40, PAPER_POINTS, x -> oneBend(x) + 1);
            case POISSON_TWO_BENDS -> Points.poisson(40, PAPER_POINTS, x -> twoBends(x) + 1);
            case LOG -> Points.trapezoids(BATCH, PAPER_POINTS).map((x, y) -> Math.exp(y / 10));
            case THROUGH, FIXED_SLOPES, SIGNED_SLOPES, AUTOCORRELATION, AUTOCORRELATION_AUTO, STUDENT ->
                Points.trapezoids(200, PAPER_POINTS);
            case PLATEAU, SMOOTH_PLATEAU -> Points.onOneGrid(QUADRATIC_PLATEAU, 200, PAPER_POINTS);
            case CABLE, SMOOTH_CABLE -> Points.onOneGrid(BENT_CABLE, 100, PAPER_POINTS);
            default -> Points.trapezoids(BATCH, PAPER_POINTS);
        };
    }

    Model model() {
        return switch (this) {
            case LQL, CABLE -> Model.of("LQL");
            case FREE_COMMON -> Model.of("LLL").withJoin(Join.FREE).withVariance(Variance.COMMON);
            case POSTERIOR -> Model.of(Method.BAYES);
            case ONE_BEND_30, ONE_BEND_240 -> Model.of("LL");
            case ANYWHERE -> Model.of("LLL").withKnots(Knots.ANYWHERE);
            case FOUR_BENDS -> Model.of("LLLLL");
            case GUNPOINT -> Model.of("CLCLC");
            case FIVE_LINES -> Model.of("LLLLL").withJoin(Join.FREE);
            case BINOMIAL_ONE_BEND -> Model.of("LL").withFamily(Family.BINOMIAL).withKnots(Knots.ANYWHERE);
            case BINOMIAL_TWO_BENDS ->
                Model.of("LLL").withFamily(Family.BINOMIAL).withKnots(Knots.ANYWHERE);
            case POISSON_ONE_BEND -> Model.of("LL").withFamily(Family.POISSON).withKnots(Knots.ANYWHERE);
            case POISSON_TWO_BENDS -> Model.of("LLL").withFamily(Family.POISSON).withKnots(Knots.ANYWHERE);
            case LOG -> Model.of("LLL").withLog(Log.Y);
            case WITHIN -> Model.of("LLL").withRanges(new Interval(0.5, 2), new Interval(4, 5.5));
            case AT -> Model.of("LLL").withChangePoints(1.01, 5.01);
            case THROUGH -> Model.of("LLL").withThrough(0, 0);
            case FIXED_SLOPES -> Model.of("LLL").withSlopes(Slope.of(20), Slope.ANY, Slope.of(-20));
            case SIGNED_SLOPES -> Model.of("LLL").withSlopes(Slope.UP, Slope.ANY, Slope.DOWN);
            case AUTOCORRELATION -> Model.of("LLL").withAutocorrelation(0.3);
            case AUTOCORRELATION_AUTO -> Model.of("LLL").withEstimatedAutocorrelation();
            case STUDENT -> Model.of("LLL").withFamily(Family.STUDENT);
            case PLATEAU -> Model.of("QC");
            case SMOOTH_PLATEAU -> Model.of("QC").withJoin(Join.SMOOTH);
            case SMOOTH_CABLE -> Model.of("LQL").withJoin(Join.SMOOTH);
            default -> Model.of("LLL");
        };
    }

    Fitter fitter() {
        return Fitter.builder()
                .engine(this == REFERENCE ? Engine.REFERENCE : Engine.NATIVE)
                .threads(this == TWO_THREADS || this == NOISE_20K_TWO_THREADS ? 2 : 1)
                .maxInstructionSet(
                        this == BASELINE
                                ? InstructionSet.BASELINE
                                : this == AVX2 ? InstructionSet.AVX2 : InstructionSet.AVX512)
                .build();
    }

    private static double oneBend(double x) {
        return 0.6 * Math.max(x - 2.5, 0);
    }

    private static double twoBends(double x) {
        return 2 * Math.min(Math.min(x, 1), 6 - x);
    }

    private static Path inDataFolder(String file) {
        return Path.of(System.getProperty(DATA, "."), file);
    }

    private static Points longCurves(int points) {
        return Points.trapezoids(LONG_POINTS / points, points);
    }
}
