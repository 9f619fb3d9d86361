package io.segfit.spark;

import org.apache.spark.package$;

/** The adapter uses classes that came with Spark 4, and would otherwise fail on the name of one. */
final class SparkVersion {
    private SparkVersion() {}

    static void requireSupported() {
        requireSupported(package$.MODULE$.SPARK_VERSION());
    }

    static void requireSupported(String version) {
        if (version.matches("[0-3]\\..*")) {
            throw new UnsupportedOperationException("the Spark adapter needs Spark 4.0 or later, and this is Spark "
                    + version + "; here, call the library (io.segfit:segfit) from mapPartitions instead");
        }
    }
}
