/** Exact change points in curves. Start from {@link io.segfit.Fitter}. */
module io.segfit {
    requires com.sun.jna;
    requires org.apache.commons.rng.api;
    requires org.apache.commons.rng.sampling;
    requires org.apache.commons.rng.simple;
    requires org.apache.commons.numbers.gamma;
    requires org.apache.commons.statistics.distribution;
    requires static transitive org.jspecify;

    exports io.segfit;
}
