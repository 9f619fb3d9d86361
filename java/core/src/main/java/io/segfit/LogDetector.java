package io.segfit;

import io.segfit.internal.curve.CurveView;
import io.segfit.internal.model.FitFlags;
import java.util.List;
import java.util.stream.IntStream;

/** Has another detector examine the logarithms of each curve, and gives its fits back in the curve's own units. */
record LogDetector<E>(Detector<E> inner, Log log) implements Detector<E> {
    @Override
    public List<Detection<E>> detectAll(Fitter fitter, CurveBatch curves) {
        Model line = Model.of("L").withJoin(Join.FREE).withLog(log);
        var unused = line.spec(curves.columns());
        List<Detection<E>> found = inner.detectAll(fitter, logarithms(curves));
        return IntStream.range(0, curves.size())
                .mapToObj(c -> {
                    Detection<E> one = found.get(c);
                    if (one.isOk()) {
                        return Detection.of(
                                one.fit().ofLogarithms(log, curves.source().show(c, new CurveView())), one.evidence());
                    }
                    // A fit tells a value that has no logarithm from one that was never finite.
                    return one.status() == Status.NOT_FINITE
                            ? Detection.<E>failed(fitter.refit(line, curves.get(c)))
                            : one;
                })
                .toList();
    }

    /** Runs the inner detector's {@link Checks}. */
    List<Detection<E>> check(Fitter fitter, List<Detection<E>> detections, CurveBatch curves) {
        List<Detection<E>> own = detections.stream()
                .map(one -> one.isOk() ? Detection.of(one.fit().onModelScale(), one.evidence()) : one)
                .toList();
        List<Detection<E>> checked = Checks.run(fitter, inner, own, logarithms(curves));
        int settled = log.ofY() ? FitFlags.NOISE_GROWS : 0;
        return IntStream.range(0, own.size())
                .mapToObj(c -> own.get(c).isOk()
                        ? detections.get(c).withFlags(checked.get(c).fit().flags() & ~settled)
                        : own.get(c))
                .toList();
    }

    private CurveBatch logarithms(CurveBatch curves) {
        return CurveBatch.of(IntStream.range(0, curves.size())
                .mapToObj(c -> curves.get(c).logarithms(log))
                .toList());
    }
}
