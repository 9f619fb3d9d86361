package io.segfit.engine;

import java.util.function.DoubleConsumer;

/**
 * One call's work.
 *
 * @param timeLimit seconds for each curve, or 0
 * @param progress is told of each number of curves, or share of one, that has been finished
 */
public record Job(Spec spec, Source source, Records records, double timeLimit, DoubleConsumer progress) {}
