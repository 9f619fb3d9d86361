"""Turns the columns that Java's `OutputColumns` describes into arrays, lists and frames."""

import datetime
import importlib
import itertools
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ._inputs import SEPARATOR, Array, Style, labels, library_of

TIMES = ("date", "date_time", "instant", "time_of_day")
EXACT_TYPES = {"count": (np.int64, "Int64", "Int64"), "flag": (np.bool_, "boolean", "Boolean")}


class Column(NamedTuple):
    name: str
    kind: str
    numbers: Array
    parts: list[Any]

    def array(self, style: Style) -> Array:
        """Of NumPy's own types where those can hold the values, and else of objects."""
        if self.kind == "number":
            return self.numbers
        if self.kind == "text":
            return np.array([*self.parts, None], object).take(self._counts())
        if self.kind in TIMES and style.zone is None:
            return self._times(style)
        if self.kind in EXACT_TYPES and not np.isnan(self.numbers).any():
            return self.numbers.astype(EXACT_TYPES[self.kind][0])
        if self.kind.startswith("key:"):
            distinct, places = self._key(style)
            if places.min(initial=0) >= 0 and not getattr(distinct.dtype, "time_zone", None):
                return np.asarray(np.asarray(distinct)[places])
        return np.fromiter(self.objects(style), object, len(self.numbers))

    def objects(self, style: Style) -> list[Any]:
        """Python's own values. A missing one is None, or among numbers NaN."""
        if self.kind in ("number", "text"):
            return list(self.array(style).tolist())
        if self.kind in TIMES:
            times = self._times(style)
            items = (times if times.dtype == "M8[D]" else times.astype(times.dtype.char + "8[us]")).tolist()
            return [at.replace(tzinfo=datetime.UTC).astimezone(style.zone) if at and style.zone else at for at in items]
        if self.kind.startswith("key:"):
            distinct, places = self._key(style)
            return list(map([*distinct, None].__getitem__, places.tolist()))
        counts = self._counts().tolist()
        if self.kind == "list":
            rest = iter(self.parts[0].objects(style))
            return [None if count < 0 else list(itertools.islice(rest, count)) if count else [] for count in counts]
        if self.kind == "record":
            names = [part.name for part in self.parts]
            rows = zip(counts, *(part.objects(style) for part in self.parts), strict=True)
            return [None if count < 0 else dict(zip(names, row, strict=True)) for count, *row in rows]
        return [None if count < 0 else bool(count) if self.kind == "flag" else count for count in counts]

    def series(self, style: Style, library: Any) -> Any:
        """For a frame of pandas or of polars."""
        polars = library.__name__ == "polars"
        if self.kind.startswith("key:") and library_of((key := self._key(style))[0]) == library.__name__:
            distinct, places = key
            if polars:
                return distinct.gather(library.Series(places).replace(-1, None))
            return library.Series(distinct.array.take(places, allow_fill=True))
        if self.kind in TIMES:
            times = library.Series(self._times(style))
            if style.zone is None:
                return times
            if polars:
                return times.dt.replace_time_zone("UTC").dt.convert_time_zone(str(style.zone))
            return times.dt.tz_localize("UTC").dt.tz_convert(style.zone)
        if self.kind in EXACT_TYPES and np.isnan(self.numbers).any():
            _, in_pandas, in_polars = EXACT_TYPES[self.kind]
            return library.Series(self.objects(style), dtype=getattr(library, in_polars) if polars else in_pandas)
        cells = self.array(style)
        if not polars:
            return cells
        if cells.dtype.kind != "O":
            return library.Series(cells, nan_to_null=True)
        return library.Series(cells.tolist(), dtype=None if self.kind.startswith("key:") else self._type(library))

    def _type(self, polars: Any) -> Any:
        """Where the values may be too few to show it."""
        if self.kind == "list":
            item = self.parts[0]._type(polars)
            return None if item is None else polars.List(item)
        return {"text": polars.String, "number": polars.Float64, "count": polars.Int64}.get(self.kind)

    def _counts(self) -> Array:
        return np.fmax(self.numbers, -1).astype(np.int64)

    def _key(self, style: Style) -> tuple[Any, Array]:
        """The key's distinct values, and each row's place among them, or -1."""
        distinct = style.keys[self.kind.removeprefix("key:")]
        places = {label: place for place, label in enumerate(labels(distinct))}
        return distinct, np.array([places.get(label, -1) for label in self.parts] + [-1])[self._counts()]

    def _times(self, style: Style) -> Array:
        """In the input's unit, unless that is too coarse."""
        known = np.isfinite(self.numbers)
        times = np.full(len(known), "NaT", "m8[us]" if self.kind == "time_of_day" else "M8[us]")
        fraction, whole = np.modf(self.numbers[known] * (86_400 if self.kind == "date" else 1))
        times.view(np.int64)[known] = whole.astype(np.int64) * 10**6 + np.floor(fraction * 1e6 + 0.5).astype(np.int64)
        own = times.astype(style.times)
        return own if (own == times)[known].all() else times


def received(output: Any) -> list[Column]:
    """Copies Java's columns."""
    words = iter(str(output.words()).split(SEPARATOR))
    numbers = map(output.numbers, itertools.count())
    return [_column(name, words, numbers) for name in words]


def frame(columns: list[Column], style: Style, library: str | None) -> Any:
    if library not in (None, "pandas", "polars"):
        raise ValueError(f'the library must be "pandas" or "polars", not {library!r}')
    for name in [library] if library else [style.library or "pandas", "pandas", "polars"]:
        try:
            module = importlib.import_module(name)
        except ImportError:
            continue
        series = {column.name: column.series(style, module) for column in columns}
        return module.DataFrame(series, copy=False) if name == "pandas" else module.DataFrame(series)
    raise ImportError(f"a frame needs {library or 'pandas or polars'}; to_dict() gives the same columns as arrays")


def _column(name: str, words: Iterator[str], numbers: Iterator[Any]) -> Column:
    kind, count, own = next(words), int(next(words)), np.array(memoryview(next(numbers)))
    if kind in ("list", "record"):
        return Column(name, kind, own, [_column(next(words), words, numbers) for _ in range(count)])
    return Column(name, kind, own, list(itertools.islice(words, count)))
