"""The Java runtime: its start, waiting for its work, and its errors."""

import ctypes
import functools
import gc
import os
import shutil
import sys
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any

import jpype
import jpype.config
import jpype.nio

JAR = Path(__file__).parent / "lib" / "segfit-cli.jar"
FLAGS = (
    "-Xrs",  # Signals stay Python's.
    "-XX:+UseTransparentHugePages",
    # Java's compiler starts early on segfit's own code, which halves the time of the first thousand short calls.
    "-XX:CompileCommand=quiet",
    "-XX:CompileCommand=CompileThresholdScaling,io.segfit.*::*,0.1",
    "-XX:-PrintWarnings",
    "-Xlog:disable",
    "-XX:MaxRAMPercentage=60",
    "-XX:+DisableExplicitGC",  # JPype would ask for a full collection whenever Python's memory grows.
    "-XX:-UsePerfData",
    "--enable-native-access=ALL-UNNAMED",
    "-Djava.awt.headless=true",
    "-Djna.platform.library.path=",
)
NO_JAVA = (
    "segfit needs Java 17 or later: install it with `conda install -c conda-forge openjdk`, "
    "`apt install default-jre-headless` or `brew install openjdk`, or set JAVA_HOME to one that you have."
)
FORKED = (
    "segfit was used before this process was forked, and Java does not survive a fork: "
    'start workers with multiprocessing.get_context("spawn"), or give segfit all the curves at once.'
)
WAIT_MILLISECONDS = 100

forked = False
_starting = threading.Lock()


def call(action: Callable[..., Any], *arguments: Any) -> Any:
    """Does something in Java. Every use of it comes through here."""
    if forked:
        raise RuntimeError(FORKED)
    try:
        return action(*arguments)
    except jpype.JException as error:
        failure = _translated(error)
    raise failure


def finish(start: Callable[..., Any], *arguments: Any) -> Any:
    """Starts a job and waits for it in short spells, between which Python sees Ctrl-C."""
    job = call(start, *arguments)
    try:
        while (done := call(job.await_, WAIT_MILLISECONDS)) is None:
            pass
    except BaseException:
        job.cancel()
        raise
    return done


def buffer(cells: Any) -> Any:
    """Java's view of an array's own memory."""
    return call(jpype.nio.convertToDirectBuffer, cells)


def find(name: str) -> Any:
    """One of segfit's classes."""
    return call(_find, name)


@functools.cache
def _find(name: str) -> Any:
    with _starting:
        jpype.addClassPath(JAR)
        if not jpype.isJVMStarted():
            flags = (*FLAGS, *os.environ.get("SEGFIT_JAVA_OPTS", "").split())
            jpype.startJVM(*flags, jvmpath=_runtime(), interrupt=True, ignoreUnrecognized=True)
            if threading.current_thread() is not threading.main_thread():
                # Java would wait for this thread at the exit. Its next call attaches it again, as a daemon.
                jpype.JClass("java.lang.Thread").detach()
    if int(str(jpype.JClass("java.lang.System").getProperty("java.specification.version")).split(".")[0]) < 17:
        raise RuntimeError(NO_JAVA)
    return jpype.JClass(f"io.segfit.{name}")


def _runtime() -> str:
    """JPype looks neither in a conda environment that was not activated, nor along the PATH."""
    java = shutil.which("java")
    for home in (os.environ.get("JAVA_HOME"), Path(sys.prefix, "lib/jvm"), java and Path(java).resolve().parents[1]):
        for library in ("lib/server/libjvm.so", "lib/server/libjvm.dylib", "bin/server/jvm.dll"):
            if home and Path(home, library).exists():
                return str(Path(home, library))
    try:
        return str(jpype.getDefaultJVMPath())
    except (jpype.JVMNotFoundException, OSError):
        raise RuntimeError(NO_JAVA) from None


def _translated(error: Any) -> Exception:
    if isinstance(error, jpype.JClass("java.lang.OutOfMemoryError")):
        return MemoryError("Java ran out of memory; allow it more with SEGFIT_JAVA_OPTS=-Xmx8g, or give fewer curves")
    message = str(find("cli.python.Commands").reword(str(error.getMessage())))
    if isinstance(error, (jpype.JClass("java.lang.IllegalArgumentException"), find("cli.console.FileException"))):
        return ValueError(message)
    if isinstance(error, find("EngineUnavailableException")):
        return RuntimeError(message)
    return RuntimeError(f"internal error, please report it: {error.stacktrace()}")


def _after_fork() -> None:
    """Java's threads are gone, so whatever waited for them would wait for ever, even the exit."""
    global forked
    if jpype.isJVMStarted() or _starting.locked():
        forked = True
        jpype.config.onexit = False
        gc.callbacks[:] = [each for each in gc.callbacks if getattr(each, "__module__", "") != "_jpype"]
        # Letting go of a Java object calls Java too, as does issubclass, so they are all kept for good.
        objects, classes, derives = jpype.JObject.__base__, type(jpype.JObject), type.__subclasscheck__
        kept = [each for each in gc.get_objects() if derives(objects, type(each)) or derives(classes, type(each))]
        ctypes.pythonapi.Py_IncRef(ctypes.py_object(kept))


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
