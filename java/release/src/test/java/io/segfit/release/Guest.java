package io.segfit.release;

import io.segfit.Curve;
import io.segfit.Engine;
import io.segfit.FitStream;
import io.segfit.Fitter;
import io.segfit.Model;
import io.segfit.Simulation;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;

/** Uses the library in whatever class loader it finds itself in, and says what came of it. */
public final class Guest implements Callable<String> {
    @Override
    public String call() {
        Curve curve = Simulation.trapezoid().batch(1, 60, 1).get(0);
        try (Fitter fitter = Fitter.builder().engine(Engine.NATIVE).build()) {
            StringBuilder said = new StringBuilder();
            try (FitStream<String> stream = fitter.stream(Model.of("LLL"), (key, fit) -> said.append(fit))) {
                stream.add("", curve);
            }
            said.append(fitter.fit(
                    Model.of("LLL"),
                    curve.withCovariate("z", new Random(1).doubles(60).toArray())));
            return said + fitter.info().blas().orElseThrow();
        }
    }

    /** Prints what came of it, and then the threads that outlive the fitter. */
    public static void main(String[] arguments) {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        System.out.println(new Guest().call());
        Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> !before.contains(thread))
                .forEach(thread -> System.out.println(thread.getName()));
    }
}
