package io.segfit;

import io.segfit.internal.detect.DetectionInput;
import io.segfit.internal.model.FitFlags;
import io.segfit.internal.model.ModelOptions;
import io.segfit.internal.model.Spec;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Has another detector examine the logarithms of each curve, and gives its fits back in the curve's own units. Off the
 * module path, whatever implements a sealed interface must be in its package.
 */
record LogDetector<E>(Detector<E> inner, Log log) implements Detector<E> {
    @Override
    public List<Detection<E>> detectAll(Fitter fitter, CurveBatch curves) {
        ModelOptions line = line();
        Spec spec = line.spec(curves.columns());
        List<Detection<E>> found = inner.detectAll(fitter, logarithms(curves));
        return IntStream.range(0, curves.size())
                .mapToObj(c -> {
                    Detection<E> one = found.get(c);
                    if (one.isOk()) {
                        return Detection.of(one.fit().inside().ofLogarithms(log, curves.points(c)), one.evidence());
                    }
                    // A fit tells a value that has no logarithm from one that was never finite.
                    return one.status() == Status.NOT_FINITE
                            ? Detection.<E>failed(fitter.inside().refit(line, spec, curves.points(c)))
                            : one;
                })
                .toList();
    }

    /** Runs the inner detector's {@link Checks}. */
    List<Detection<E>> check(Fitter fitter, List<Detection<E>> detections, CurveBatch curves) {
        List<Detection<E>> own = detections.stream()
                .map(one -> one.isOk() ? Detection.of(one.fit().inside().onModelScale(), one.evidence()) : one)
                .toList();
        List<Detection<E>> checked = Checks.run(fitter, inner, own, logarithms(curves));
        int settled = line().logOfY() ? FitFlags.NOISE_GROWS : 0;
        return IntStream.range(0, own.size())
                .mapToObj(c -> own.get(c).isOk()
                        ? detections
                                .get(c)
                                .withFlags(checked.get(c).fit().inside().flags() & ~settled)
                        : own.get(c))
                .toList();
    }

    private ModelOptions line() {
        return DetectionInput.LINE.describing(log);
    }

    private CurveBatch logarithms(CurveBatch curves) {
        ModelOptions line = line();
        return CurveBatch.of(IntStream.range(0, curves.size())
                .mapToObj(c -> Curve.of(curves.points(c).onScaleOf(line), curves.columns()))
                .toList());
    }
}
