"""python from_python.py [PYTHON]

Times the Python package: alone, beside the Java library, and beside pwlf and ruptures, which PYTHON must have.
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
PEERS = """
import json, sys, time
import numpy, pwlf, ruptures
x, bent, stepped = (numpy.array(values) for values in json.load(sys.stdin))
def timed(work, curves):
    for y in curves:
        start = time.perf_counter()
        found = work(y)
        yield time.perf_counter() - start, found
def lines(y):
    model = pwlf.PiecewiseLinFit(x, y)
    model.fit(3)
    return float(model.ssr)
def steps(y):
    return [int(end) for end in ruptures.KernelCPD(kernel="linear", min_size=2).fit(y).predict(n_bkps=2)[:-1]]
def dynp(y):
    return ruptures.Dynp(model="l2", jump=1, min_size=2).fit(y).predict(n_bkps=2)[:-1]
numpy.random.seed(1)
times = [list(timed(lines, bent)), list(timed(steps, stepped)), list(timed(dynp, stepped))]
json.dump([pwlf.__version__, ruptures.__version__.lstrip("v"), *times], sys.stdout)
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


def beside_the_peers(segfit, python, x, bent, stepped):
    given = json.dumps([x.tolist(), bent.tolist(), stepped.tolist()])
    pwlf, ruptures, lines, *steps = json.loads(subprocess.check_output([python, "-c", PEERS], input=given, text=True))

    def fit_lines(y):
        return segfit.fit(x, y, knots="anywhere", variance="common", no_checks=True)

    def fit_steps(y):
        return segfit.fit(y, segments="CCC", join="free", variance="common", min_points=2, no_checks=True).breaks

    for y, (_, squares) in zip(bent, lines, strict=True):
        assert np.sum((y - fit_lines(y).predict(x)) ** 2) <= squares * (1 + 1e-9)
    assert all([breaks for _, breaks in found] == [fit_steps(y) for y in stepped] for found in steps)
    own_lines, own_steps = for_each(lambda y: fit_lines(y).change_points, bent), for_each(fit_steps, stepped)
    for work, own, found in (
        (f"three joined lines, against pwlf {pwlf}", own_lines, lines),
        (f"two steps, against `KernelCPD` of ruptures {ruptures}", own_steps, steps[0]),
        ("the same, against its `Dynp`", own_steps, steps[1]),
    ):
        other = statistics.median(time for time, _ in found)
        row(work, own, other, f"{other / own:,.1f} x as fast")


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
        beside_the_peers(segfit, sys.argv[1], x, ys[:9], noise[:9] + 2 * ((x > 1) & (x <= 5)))


main()
