package io.segfit.bench;

import io.segfit.Fitter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Prints the named parts of the benchmark, or all of them. It is started by {@code bench/run}. */
public final class Report {
    private interface Part {
        void print(int rounds) throws Exception;
    }

    private Report() {}

    public static void main(String[] arguments) throws Exception {
        Map<String, Part> parts = new LinkedHashMap<>();
        parts.put("speed", SpeedReport::print);
        parts.put("cli", CommandLineReport::print);
        parts.put("embedding", rounds -> EmbeddingReport.print());
        parts.put("input", rounds -> InputReport.print());
        parts.put("spark", SparkReport::print);
        parts.put("models", ModelsReport::print);
        parts.put("cliffs", rounds -> CliffSearch.print());
        parts.put("inference", InferenceReport::print);
        parts.put("ganocy-sun", rounds -> GanocySunStudy.print());
        parts.put("coverage", rounds -> CoverageStudy.print());
        parts.put("optimum", rounds -> OptimumReport.print());
        parts.put("rogers", rounds -> RogersStudy.print());
        parts.put("detect", DetectReport::print);
        parts.put("many", ManyChangesReport::print);
        parts.put("penalty", rounds -> PenaltyStudy.print());
        parts.put("park", rounds -> ParkStudy.print());
        parts.put("loschi", rounds -> LoschiStudy.print());
        parts.put("joseph", rounds -> JosephStudy.print());
        List<String> wanted = arguments.length > 0 ? List.of(arguments) : List.copyOf(parts.keySet());
        if (!parts.keySet().containsAll(wanted)) {
            System.err.println("the parts are " + parts.keySet());
            System.exit(2);
        }
        try (Fitter fitter = Fitter.create()) {
            System.out.println(
                    "Java " + Runtime.version().feature() + "; " + fitter.info() + "; " + Peers.versions() + ".");
        }
        for (String name : wanted) {
            parts.getOrDefault(name, rounds -> {}).print(Integer.getInteger("bench.rounds", 3));
        }
    }
}
