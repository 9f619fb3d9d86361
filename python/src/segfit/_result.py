"""What a call returns."""

import base64
import copy
import functools
import html
import importlib
from typing import Any, Literal

import numpy as np

from . import _columns, _java
from ._columns import Column
from ._inputs import Array, Style, encode


class Result:
    """The records of a call, one for each curve or alarm.

    Each field of the command line's JSON is an attribute, such as `change_points`: a value if one curve was given, and
    else an array with a value for each. `to_frame` gives the tables.
    """

    def __init__(self, answer: Any, style: Style) -> None:
        self._answer = answer
        self._style = style
        self._parts: dict[str, Any] = {}
        self._fits: Any = None

    def to_frame(self, table: str = "records", library: Literal["pandas", "polars"] | None = None) -> Any:
        """One of the tables "records", "segments", "fitted" and "summary", or of a panel "records" and "series".

        It is a frame of the library that the input came from, or else of whichever is installed.
        """
        return _columns.frame(self._table(table), self._style, library)

    def to_dict(self, table: str = "records") -> dict[str, Array]:
        """The same as an array for each column, which needs neither pandas nor polars."""
        return {column.name: column.array(self._style) for column in self._table(table)}

    def predict(self, x: Any) -> Array:
        """The fitted values at these places, with any covariates at zero. A batch gives a row for each curve."""
        kind, places = encode(x, Style())
        fits = self._fitted_curves("prediction")
        found = _java.finish(_java.find("cli.python.Answer").predict, fits, kind, _java.buffer(places))
        shape = np.shape(x) if self._size < 0 else (self._size, *np.shape(x))
        return _columns.received(found)[0].numbers.reshape(shape)[()]

    def plot(self, ax: Any = None, curve: int = 0) -> Any:
        """Draws one curve and its fit, or a panel's distribution, on matplotlib's axes, and returns them."""
        ax = ax or importlib.import_module("matplotlib.pyplot").gca()
        if "series" in self._names():
            ax.vlines(self.positions, 0, self.distribution, linewidth=3)
            return ax
        drawing = _columns.received(_java.call(lambda: self._fitted_curves("plot").drawing(range(len(self))[curve])))
        x, y, across, up, changes = (column.array(self._style) for column in drawing)
        ax.plot(x, y, ".", color="0.6")
        (line,) = ax.plot(across, up)
        for change in changes:
            ax.axvline(change, color=line.get_color(), linestyle="--", linewidth=0.8)
        ax.set(xlabel=drawing[0].name, ylabel=drawing[1].name)
        return ax

    def to_svg(self) -> str:
        """The command line's plot: of a batch, the twelve curves most in need of a look."""
        if "_svg" not in self._names():
            raise ValueError("this result has no plot")
        return str(self._part("_svg"))

    def __getattr__(self, name: str) -> Any:
        field = None if name.startswith("_") else self._part("." + name)
        if field is None:
            raise AttributeError(f"the result has no field {name!r}", name=name, obj=self)
        return field[0].objects(self._style)[0] if self._size < 0 else field[0].array(self._style)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *(name[1:] for name in self._names() if name.startswith("."))]

    def __len__(self) -> int:
        return abs(self._size)

    def __repr__(self) -> str:
        return str(self._part("_text"))

    def _repr_html_(self) -> str:
        text = f"<pre>{html.escape(repr(self))}</pre>"
        if "_svg" not in self._names():
            return text
        # As an image, the plot keeps its style sheet to itself.
        svg = base64.b64encode(self.to_svg().encode()).decode()
        return f'<img alt="The fit" style="max-width:100%" src="data:image/svg+xml;base64,{svg}">{text}'

    def __getstate__(self) -> dict[str, Any]:
        """With every part, so that only the fitted points, predictions and `plot` need Java again."""
        parts = {name: self._part(name) for name in self._names()}
        return {**vars(self), "_parts": parts, "_size": self._size, "_answer": None, "_fits": None}

    @functools.cached_property
    def _size(self) -> int:
        """Negative if one curve was given."""
        return int(_java.call(self._answer.size))

    def _names(self) -> list[str]:
        return list(self._parts) if self._answer is None else str(_java.call(self._answer.names)).split()

    def _part(self, name: str) -> Any:
        """The caller's own copy."""
        if self._answer is None:
            return copy.deepcopy(self._parts.get(name))
        if name == "_curves":
            return bytes(_java.call(self._fitted_curves("fits").toBytes))
        found = _java.finish(self._answer.part, name)
        return None if not found else str(found) if name.startswith("_") else _columns.received(found)

    def _table(self, name: str) -> list[Column]:
        names = self._names()
        tables = [each for each in names if each[0].isalpha()] + ["fitted"] * ("_curves" in names)
        if name not in tables:
            raise ValueError(f"there is no table {name!r}; this result has {', '.join(tables)}")
        if name == "fitted":
            return _columns.received(_java.finish(_java.find("cli.python.Answer").points, self._fitted_curves(name)))
        return list(self._part(name))

    def _fitted_curves(self, purpose: str) -> Any:
        if self._fits is None:
            if "_curves" not in self._names():
                raise ValueError(f"this result has no {purpose}")
            if self._answer is None:
                self._fits = _java.call(_java.find("analysis.columns.FittedCurves").fromBytes, self._parts["_curves"])
            else:
                self._fits = _java.finish(self._answer.part, "_curves")
        return self._fits
