"""Exact, fast change points in curves.

    fits = segfit.fit(frame, x="time", y="force", by="step")
    fits.to_frame()
    segfit.fit(x, y, segments="LL").predict(grid)

The work is done by segfit's Java library, in this process. Options are keyword arguments, named after the flags of the
command line.
"""

import difflib
import functools
import os
import threading
import warnings
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple, TypeVar, Unpack

from . import _java, _options
from ._inputs import Style, Table, spell
from ._result import Result

__all__ = ["FitWarning", "Monitor", "Result", "detect", "fit", "footprint", "panel"]

_Documented = TypeVar("_Documented", bound=Callable[..., Any])


class FitWarning(UserWarning):
    """A reason not to trust a single fit. In a batch, each record lists its own `warnings`."""


def _with_help(options: type) -> Callable[[_Documented], _Documented]:
    def add(function: _Documented) -> _Documented:
        function.__doc__ = f"{function.__doc__}\n{options.__doc__}"
        return function

    return add


@_with_help(_options.FitOptions)
def fit(data: Any = None, values: Any = None, /, **options: Unpack[_options.FitOptions]) -> Result:
    """Fits a given model to one curve or a batch.

    Give a frame and the names of its columns, or x and y, or y alone. A y with two dimensions has a curve in each row.
    An option that names a column may hold an array instead.
    """
    return _run("fit", Table(data, values, dict(options)))


@_with_help(_options.DetectOptions)
def detect(data: Any = None, values: Any = None, /, **options: Unpack[_options.DetectOptions]) -> Result:
    """Finds how many change points each curve has, and where. It takes its data as `fit` does."""
    return _run("detect", Table(data, values, dict(options)))


@_with_help(_options.PanelOptions)
def panel(data: Any = None, values: Any = None, /, **options: Unpack[_options.PanelOptions]) -> Result:
    """Estimates the distribution of change times across many series. It takes its data as `fit` does."""
    return _run("panel", Table(data, values, dict(options)))


@_with_help(_options.FootprintOptions)
def footprint(picture: Any, /, **options: Unpack[_options.FootprintOptions]) -> Result:
    """Measures tire footprints: in a file or a list of files, or in an array of pressures whose top row is first."""
    files = list(picture) if isinstance(picture, list | tuple) else [picture]
    if not all(isinstance(file, str | os.PathLike) for file in files):
        return _run("footprint", Table(None, picture, dict(options)))
    work = _prepare("footprint", _spelled(options), ("y",)).work
    # Java's working folder stays where it started.
    paths = [str(Path(file).absolute()) for file in files]
    return _result(_java.finish(work.read, paths, files[0:1] == [picture]), Style(), 3)


@_with_help(_options.MonitorOptions)
class Monitor:
    """Watches series as their points arrive, and raises an alarm at each change. It can be pickled, to go on later."""

    def __init__(self, **options: Unpack[_options.MonitorOptions]) -> None:
        self.__setstate__((dict(options), b""))

    def add(self, data: Any = None, values: Any = None, /, **columns: Unpack[_options.ColumnOptions]) -> Result:
        """Takes the next point or points, as `fit` takes its data, and returns their alarms. With none it is false."""
        _check_names(columns, _options.ColumnOptions)
        table = Table(data, values, {**self._options, **columns})
        with self._turn():
            return _run("monitor", table, self._watch)

    def _turn(self) -> Any:
        """A lock that was held at a fork is never let go, so the fork is reported first."""
        return _java.call(lambda: self._lock)

    def __getstate__(self) -> tuple[dict[str, Any], bytes]:
        with self._turn():
            return self._options, bytes(_java.call(self._watch.state))

    def __setstate__(self, state: tuple[dict[str, Any], bytes]) -> None:
        self._options, self._lock = state[0], threading.Lock()
        settings = {name: value for name, value in self._options.items() if name not in _options.COLUMNS}
        call = _prepare("monitor", _spelled(settings), ("y",)).work
        self._watch = _java.call(_java.find("cli.python.Watch"), call, state[1])


class _Prepared(NamedTuple):
    work: Any
    columns: tuple[str, ...]
    keys: int


def _run(command: str, table: Table, watch: Any = None) -> Result:
    names = table.names()
    if command == "footprint":
        del table.options["y"]
        table.options.pop("x", None)
        names = names[:1]
    work, columns, keys = _prepare(command, _spelled(table.options), names)
    width, types, arrays = table.read(columns, keys)
    if table.style.zone:
        work = _prepare(command, _spelled(table.options, table.style.zone), names).work
    start = functools.partial(watch.add, work) if watch else work.run
    return _result(_java.finish(start, width, types, *map(_java.buffer, arrays)), table.style, 4)


def _result(answer: Any, style: Style, depth: int) -> Result:
    for warning in str(answer.warnings() or "").splitlines():
        warnings.warn(warning, FitWarning, stacklevel=depth)
    return Result(answer, style)


def _spelled(options: Mapping[str, Any], zone: Any = None) -> tuple[tuple[str, str], ...]:
    return tuple((name, spell(value, zone)) for name, value in options.items() if value is not None)


@functools.lru_cache
def _prepare(command: str, options: tuple[tuple[str, str], ...], columns: tuple[str, ...]) -> _Prepared:
    """Reading the options takes longer than fitting a short curve, so it is done once for calls that are alike."""
    given = dict(options)
    _check_names(given, getattr(_options, command.title() + "Options"))
    call = work = _java.call(_java.find("cli.python.Call"), command, list(given), list(given.values()), columns)
    if command == "panel":
        work = _java.find("cli.python.Panels")(call)
    elif command != "monitor":
        work = _java.call(_java.find("cli.python.Fitting"), command, call)
    return _Prepared(work, tuple(map(str, call.columns())), call.keys())


def _check_names(given: Mapping[str, Any], options: Any) -> None:
    known = sorted(options.__optional_keys__)
    for name in given:
        if name not in known:
            close = difflib.get_close_matches(name.lower(), known, 1)
            hint = f"did you mean {close[0]}?" if close else f"those are {', '.join(known)}"
            raise ValueError(f"{name} is not an option; {hint}")
