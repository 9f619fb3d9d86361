"""What needs a process of its own."""

import os
import pickle
import subprocess
import sys

import pytest
import segfit

posix = pytest.mark.skipif(os.name != "posix", reason="needs fork and signals")


def run(script, given=b""):
    """The time limit is only there to end a hang."""
    command = [sys.executable, "-W", "ignore", "-c", "import numpy as np, segfit, sys\n" + script]
    done = subprocess.run(command, input=given, capture_output=True, timeout=120, check=False)
    assert (done.returncode, done.stderr) == (0, b"")
    return done.stdout.decode().splitlines()


def test_without_java_a_pickle_can_be_read_and_a_call_says_what_to_install(x, ys):
    script = """
import jpype, os, pickle
def none():
    raise jpype.JVMNotFoundException("none")
os.environ.update(PATH="", JAVA_HOME="")
sys.prefix, jpype.getDefaultJVMPath = "", none
print(pickle.load(sys.stdin.buffer).change_points)
try:
    segfit.fit([1, 2, 3])
except RuntimeError as error:
    print(error)
"""
    stored, message = run(script, pickle.dumps(segfit.fit(x, ys[0])))
    assert stored == "[20.0, 40.0]"
    assert message.startswith("segfit needs Java 17 or later: install it")


@posix
def test_without_frames_and_after_a_fork_and_after_ctrl_c():
    script = """
import gc, os, signal, threading, time
sys.modules.update(pandas=None, polars=None, matplotlib=None)
y = np.abs(np.arange(-20.0, 20))
def attempt(work):
    try:
        print(work(), flush=True)
    except BaseException as error:
        print(type(error).__name__, error, flush=True)
def in_a_child(*works):
    if not os.fork():
        for work in works:
            attempt(work)
        gc.collect()
        sys.exit()
    assert os.wait()[1] == 0

in_a_child(lambda: segfit.fit(y, segments="LL").change_points)
fit = segfit.fit(y, segments="LL")
attempt(fit.to_frame)
in_a_child(lambda: segfit.fit(y, segments="LL"), lambda: fit.length)

# A shell has its background jobs ignore Ctrl-C. The call is hours of work.
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
attempt(lambda: segfit.fit(np.random.default_rng(1).normal(size=(50, 5000)), engine="reference"))
import jpype
threads = jpype.JClass("java.lang.Thread").getAllStackTraces
while any("io.segfit" in str(frame) for stack in threads().values() for frame in stack):
    time.sleep(0.1)
print(fit.to_dict()["change_point_1"])
"""
    before, no_frames, *forked, interrupted, after = run(script)
    assert (before, after) == ("[21.0]", "[21.]")
    assert no_frames.startswith("ImportError a frame needs pandas or polars")
    assert [line.startswith("RuntimeError segfit was used before this process was forked") for line in forked] == [1, 1]
    assert interrupted.strip() == "KeyboardInterrupt"
