"""python from_python.py [PYTHON_WITH_PWLF PYTHON_WITH_RUPTURES]

Times the Python package: alone, beside the Java library, and beside pwlf and ruptures.
"""

import json
import statistics
import subprocess
import sys
import time

import numpy as np

POINTS = 240
FIRST_RESULT = """
import time
start = time.perf_counter()
import segfit
segfit.fit([0, 1, 2, 3, 4, 4.1, 3.9, 4.2, 4, 3.1, 2, 0.8, 0]).change_points
print(time.perf_counter() - start)
"""
PEER = """
import json, sys, time
import numpy, {name}
x, curves = map(numpy.array, json.load(sys.stdin))
numpy.random.seed(1)
found = []
for y in curves:
    start = time.perf_counter()
    {work}
    found.append((time.perf_counter() - start, numpy.array(answer).tolist()))
json.dump([{name}.__version__.lstrip("v"), *zip(*found)], sys.stdout)
"""


def seconds(work, *arguments):
    start = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - start


def row(work, own, other="", note=""):
    print("|", " | ".join([work, shown(own), other and shown(other), note]), "|", flush=True)


def shown(time):
    scale, unit = (1e6, "µs") if time < 1e-3 else (1e3, "ms") if time < 1 else (1, "s")
    return f"{time * scale:.3g} {unit}"


def for_each(work, curves, warming=20_000):
    """The median time of a call, once Java's compiler has had some calls to work on."""
    return statistics.median([seconds(work, curves[c % len(curves)]) for c in range(warming + 5000)][warming:])


def beside_the_library(segfit, x, ys):
    import jpype

    java = {name: jpype.JClass(f"io.segfit.{name}") for name in ("Checks", "CurveBatch", "Fitter", "Model")}
    order = jpype.JClass("java.nio.ByteOrder").nativeOrder()
    batch = java["CurveBatch"].sharedX(
        *(jpype.nio.convertToDirectBuffer(a).order(order).asDoubleBuffer() for a in (x, ys))
    )
    with java["Fitter"].create() as fitter:

        def library(checks):
            fits = fitter.fitAll(java["Model"].of("LLL"), batch)
            return java["Checks"].run(fitter, fits, batch) if checks else fits

        def python(checks):
            return segfit.fit(x, ys, no_checks=not checks).to_frame()

        for checks, name in ((True, "`fitAll` and `Checks.run`"), (False, "`fitAll`")):
            own, other = np.median([(seconds(python, checks), seconds(library, checks)) for _ in range(6)][1:], axis=0)
            work = f"{len(ys):,} curves in an array, to a DataFrame" if checks else "the same with `no_checks`"
            row(f"{work}, against Java's {name}", own, other, f"{own / other:.2f} x the time")


def beside_the_peers(segfit, x, bent, stepped):
    def peer(name, python, work, curves):
        command = [python, "-W", "ignore", "-c", PEER.format(name=name, work=work)]
        given = json.dumps([x.tolist(), curves.tolist()])
        version, times, answers = json.loads(subprocess.check_output(command, input=given, text=True))
        return version, statistics.median(times), answers

    def lines(y):
        return segfit.fit(x, y, knots="anywhere", variance="common", no_checks=True)

    def steps(y):
        return segfit.fit(y, segments="CCC", join="free", variance="common", min_points=2, no_checks=True).breaks

    work = "model = pwlf.PiecewiseLinFit(x, y); model.fit(3); answer = model.ssr"
    version, other, squares = peer("pwlf", sys.argv[1], work, bent)
    for y, theirs in zip(bent, squares, strict=True):
        assert np.sum((y - lines(y).predict(x)) ** 2) <= theirs * (1 + 1e-9)
    own = for_each(lambda y: lines(y).change_points, bent)
    row(f"three joined lines, against pwlf {version}", own, other, f"{other / own:,.0f} x as fast")

    own = for_each(steps, stepped)
    for name, settings in ("Dynp", "model='l2', jump=1"), ("KernelCPD", "kernel='linear'"):
        work = f"answer = ruptures.{name}({settings}, min_size=2).fit(y).predict(n_bkps=2)[:-1]"
        version, other, breaks = peer("ruptures", sys.argv[2], work, stepped)
        assert breaks == [steps(y) for y in stepped]
        row(f"two steps, against `{name}` of ruptures {version}", own, other, f"{other / own:,.1f} x as fast")


def main():
    print("| work | segfit | the other | ratio |\n|---|---|---|---|")
    firsts = [float(subprocess.check_output([sys.executable, "-W", "ignore", "-c", FIRST_RESULT])) for _ in range(5)]
    row("from `import segfit` to the first result", statistics.median(firsts))

    import warnings

    import segfit

    warnings.simplefilter("ignore", segfit.FitWarning)
    random = np.random.default_rng(1)
    x = np.arange(POINTS) * 6 / POINTS
    noise = random.normal(size=(100_000, POINTS))
    # Ganocy and Sun's trapezoid.
    ys = np.minimum(20, np.minimum(20 * x, 120 - 20 * x)) + noise * np.sqrt(np.where((x > 1) & (x <= 5), 5, 2))
    row("one curve, in its first thousands of calls", for_each(lambda y: segfit.fit(x, y), ys[:5000], warming=0))
    row("one curve, later", for_each(lambda y: segfit.fit(x, y), ys[:5000]))
    row("the same, and reading its `change_points`", for_each(lambda y: segfit.fit(x, y).change_points, ys[:5000]))
    beside_the_library(segfit, x, ys)
    if len(sys.argv) > 1:
        beside_the_peers(segfit, x, ys[:9], noise[:9] + 2 * ((x > 1) & (x <= 5)))


if __name__ == "__main__":
    main()
