package io.segfit.cli.plot;

/** A chart, or nothing but a word on why it is missing. */
record Figure(String svg, int height, String caption) {
    Figure(Chart chart, String caption) {
        this(chart.svg(), chart.height(), caption);
    }
}
