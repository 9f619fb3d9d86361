"""Turns arrays and the columns of frames into buffers, and keyword arguments into the text of options."""

import datetime
import functools
import importlib
import zoneinfo
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._options import COLUMNS

Array = NDArray[Any]
SEPARATOR = "\0"
BETWEEN_TYPES = "\1"
NO_WIDTH = -1
MOST_BYTES = 2**31 - 1
# Of NumPy's units of time, those that polars has too.
UNITS = {"Y": "D", "M": "D", "W": "D", "D": "D", "ms": "ms", "ns": "ns"}


@dataclass
class Style:
    """What the results take over from the input: its kind of frame, its type of dates, and its keys' values."""

    library: str | None = None
    times: np.dtype[Any] | None = None
    zone: datetime.tzinfo | None = None
    keys: dict[str, Any] = field(default_factory=dict)


class Table:
    """The columns on offer. An option that holds an array comes to hold the name of its column."""

    def __init__(self, data: Any, values: Any, options: dict[str, Any]) -> None:
        self.columns: dict[str, Any] = {}
        self.options = {name: value for name, value in options.items() if value is not None}
        self.style = Style(library_of(data) or library_of(values))
        self.frame: Any = data if (names := _column_names(data)) is not None else None
        self.labels = {str(name): name for name in names or ()}
        x, y = (None, values) if self.frame is not None else (None, data) if values is None else (data, values)
        if values is None and self.frame is None and "y" in self.options:
            x, y = data, None
        for name, given in (("x", x), ("y", y)):
            if given is not None and self.options.setdefault(name, given) is not given:
                raise ValueError(f"{name} is given twice")
        indexed: Any = self.options.get("y") if self.frame is None else self.frame
        for role in [name for name in self.options if name in COLUMNS]:
            self.options[role] = self._named(role, self.options[role])
        if library_of(indexed) == "pandas":
            self._offer_index(indexed.index)
        if not (self.labels or self.columns):
            raise ValueError("give a frame, or x and y, or y alone")

    def names(self) -> tuple[str, ...]:
        return (*self.labels, *self.columns)

    def read(self, names: tuple[str, ...], keys: int) -> tuple[int, str, list[Array]]:
        """The width of y if it is a matrix, and each column's type and cells."""
        types, arrays = [], []
        for place, name in enumerate(names):
            column = self.columns[name] if name in self.columns else self.frame[self.labels[name]]
            if place < keys:
                kind, cells, self.style.keys[name] = _coded(column)
            else:
                kind, cells = encode(column, self.style)
            types.append(kind)
            arrays.append(cells)
        # A matrix with one column is a column, as in scikit-learn and ruptures.
        shapes = {cells.shape for cells in arrays if cells.shape[1:] not in ((), (1,))}
        if len(shapes) > 1 or any(len(shape) > 2 for shape in shapes):
            raise ValueError(f"arrays must have one dimension, or a row for each curve, not the shapes {shapes}")
        return shapes.pop()[1] if shapes else NO_WIDTH, BETWEEN_TYPES.join(types), arrays

    def _named(self, role: str, value: Any) -> Any:
        if isinstance(value, Mapping):
            return [self._add(str(name), column) for name, column in value.items()]
        if self.frame is not None and all(map(np.isscalar, value if isinstance(value, list | tuple) else [value])):
            return value
        name = getattr(value, "name", None)
        return self._add(name if name and isinstance(name, str) else role, value)

    def _add(self, name: str, column: Any) -> str:
        name = name.replace(",", " ").strip()
        while name in self.labels or name in self.columns:
            name += "_"
        self.columns[name] = column
        return name

    def _offer_index(self, index: Any) -> None:
        """An index is x if nothing else is, unless it only numbers the rows."""
        for level, name in enumerate(index.names):
            if name is not None and str(name) not in self.names():
                self.columns[str(name)] = index.get_level_values(level)
        if index.nlevels == 1 and "x" not in self.options and "x" not in map(str.lower, self.labels):
            if index.name is None and index.dtype.kind != "i" and index.inferred_type != "string":
                self.options["x"] = self._add("x", index)
            elif index.name is not None and str(index.name) not in (*self.labels, self.options.get("by")):
                self.options["x"] = str(index.name)


def library_of(value: Any) -> str | None:
    return _library_of_class(value.__class__)


@functools.cache
def _library_of_class(kind: type) -> str | None:
    packages = {base.__module__.partition(".")[0] for base in kind.__mro__}
    return next((name for name in ("pandas", "polars") if name in packages), None)


def encode(column: Any, style: Style) -> tuple[str, Array]:
    """The type and the cells of a column, as Java's `Buffers` takes them. The style learns the type of any dates."""
    if type(column) is np.ndarray and column.dtype.char in "df":
        return column.dtype.char, _packed(column, column.dtype.char)
    cells, zone = _as_array(column)
    if cells.dtype.kind == "O":
        cells, zone = _from_objects(cells)
    kind = cells.dtype.kind
    if kind in "OUST" or (library_of(column) == "pandas" and hasattr(getattr(column, "dtype", None), "categories")):
        return _coded(column)[:2]
    if kind in "Mm":
        unit = UNITS.get(np.datetime_data(cells.dtype)[0], "us")
        unit = "us" if (kind, unit) == ("m", "D") else unit
        style.times, style.zone = np.dtype(f"{kind}8[{unit}]"), zone
        axis = "time_of_day" if kind == "m" else "instant" if zone else "date" if unit == "D" else "date_time"
        return axis + SEPARATOR + unit, _packed(cells, style.times).view(np.int64)
    if kind not in "biuf":
        raise ValueError(f"values must be real numbers, dates or text, not {cells.dtype}")
    letter = "f" if cells.dtype.char == "f" else "d"
    return letter, _packed(cells, np.dtype(letter))


def spell(value: Any, zone: datetime.tzinfo | None, between: str = ",") -> str:
    """As it would be typed after its flag. A pair within a list or a dict is a range."""
    if isinstance(value, str):
        return value
    if isinstance(value, np.datetime64):
        value = value.astype("M8[us]").item()
    if isinstance(value, datetime.date):
        moment = value if isinstance(value, datetime.datetime) else datetime.datetime.combine(value, datetime.time())
        return _in_utc(moment.replace(tzinfo=moment.tzinfo or zone)).isoformat().removesuffix("T00:00:00")
    if isinstance(value, Mapping):
        return ",".join(f"{name}={spell(item, zone, '..')}" for name, item in value.items())
    if np.iterable(value):
        return between.join(spell(item, zone, "..") for item in value)
    if isinstance(value, datetime.timedelta | np.timedelta64):
        return str(np.timedelta64(value) / np.timedelta64(1, "s"))
    return "" if value is None else str(value)


def _column_names(data: Any) -> list[Any] | None:
    if isinstance(data, np.ndarray):
        return list(data.dtype.names) if data.dtype.names else None
    if isinstance(data, Mapping):
        return list(data)
    if library_of(data) and type(data).__name__ == "LazyFrame":
        raise ValueError("a LazyFrame holds no data yet; collect() it first")
    return list(data.columns) if library_of(data) and hasattr(data, "columns") else None


def _as_array(column: Any) -> tuple[Array, datetime.tzinfo | None]:
    """Times with a zone are in UTC."""
    library, dtype = library_of(column), getattr(column, "dtype", None)
    if library == "polars":
        zone = getattr(dtype, "time_zone", None)
        return column.to_numpy(), zoneinfo.ZoneInfo(zone) if zone else None
    if library == "pandas" and dtype is not None:
        pandas = importlib.import_module("pandas")
        if isinstance(dtype, pandas.DatetimeTZDtype):
            return pandas.DatetimeIndex(column).tz_convert(None).to_numpy(), dtype.tz
        if isinstance(dtype, pandas.PeriodDtype):
            return pandas.PeriodIndex(column).to_timestamp().to_numpy(), None
        if dtype.kind in "biuf" and not isinstance(dtype, np.dtype):
            return column.to_numpy("f" if dtype.kind == "f" and dtype.itemsize == 4 else "d", na_value=np.nan), None
    if isinstance(column, np.ma.MaskedArray):
        return np.ma.filled(column if column.dtype.kind == "f" else column.astype(float), np.nan), None
    return np.asarray(column), None


def _from_objects(cells: Array) -> tuple[Array, datetime.tzinfo | None]:
    items = [None if _is_missing(item) else item for item in cells.flat]
    first = next((item for item in items if item is not None), None)
    if any(isinstance(item, str) for item in items):
        return cells, None
    dtype = "d"
    try:
        if isinstance(first, datetime.datetime):
            items, dtype = [item and _in_utc(item) for item in items], "M8[us]"
        elif isinstance(first, datetime.date | datetime.timedelta):
            dtype = "M8[D]" if isinstance(first, datetime.date) else "m8[us]"
        return np.array(items, dtype).reshape(cells.shape), getattr(first, "tzinfo", None)
    except (TypeError, AttributeError):
        raise ValueError(f"values must be all numbers, all dates or all text, and the first is {first!r}") from None


def _coded(column: Any) -> tuple[str, Array, Any]:
    """As text: the type, which lists the labels; each cell's place among them; and the values that they stand for."""
    library = library_of(column)
    if library == "pandas":
        codes, distinct = column.factorize()
    elif library == "polars":
        distinct = column.drop_nulls().unique(maintain_order=True)
        codes = column.replace_strict(distinct, np.arange(len(distinct)), default=-1).to_numpy()
    elif (cells := np.asarray(column)).dtype.kind == "O":
        places: dict[Any, int] = {}
        codes = np.array([-1 if _is_missing(item) else places.setdefault(item, len(places)) for item in cells.flat])
        distinct = np.fromiter(places, object)
    else:
        distinct, codes = np.unique(cells, return_inverse=True)
    return SEPARATOR.join(["text", *labels(distinct)]), _packed(np.where(codes < 0, np.nan, codes), "d"), distinct


def labels(distinct: Any) -> list[str]:
    return [str(value).replace(SEPARATOR, "␀").replace(BETWEEN_TYPES, "␁") for value in distinct]


def _packed(cells: Array, dtype: Any) -> Array:
    packed = np.ascontiguousarray(cells, dtype)
    if packed.nbytes > MOST_BYTES:
        raise ValueError("an array may take up to 2 GB; give the curves in several calls")
    return packed


def _is_missing(item: Any) -> bool:
    """NaN and NaT differ from themselves, and pandas' NA will not say."""
    return item is None or type(item).__name__ == "NAType" or bool(item != item)


def _in_utc(moment: datetime.datetime) -> datetime.datetime:
    return moment.astimezone(datetime.UTC).replace(tzinfo=None) if moment.tzinfo else moment
