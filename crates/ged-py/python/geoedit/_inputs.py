"""The sequences of one call, brought to one kind and one order of columns."""

import inspect
import os
import warnings
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from . import _arrays
from ._arrays import FLOAT
from ._recording import Recording
from ._types import Collections, Named, Pair, Reals


class Inputs:
    """Converts the sequences of one call, one after another.

    With `geographic` left at None, the first sequence that has points decides: only a geographic
    `Recording` makes the call geographic.
    """

    def __init__(self, geographic: bool | None) -> None:
        if geographic not in (None, True, False):
            raise TypeError(f"geographic must be True, False or None, not {geographic!r}")
        self._asked = geographic
        self._first: str | None = None
        self.labels: list[Hashable] | None = None
        self.geographic = bool(geographic)

    def sequence(self, value: Any, name: str) -> Reals:
        """One sequence; `name` is what errors call it."""
        if isinstance(value, Recording):
            geographic = value.geographic if self._asked is None else self.geographic
            widths = (2, 3) if value.geographic else (2,)
            array = _arrays.points(value.points, name, geographic=geographic, widths=widths)
        else:
            geographic = bool(self._asked)
            array = _arrays.points(value, name, geographic=geographic)
            if not geographic and (own := _arrays.labels(value)) is not None:
                array = self._in_order(array, own, name)
        if len(array) and self._first is None:
            self._first, self.geographic = name, geographic
        elif len(array) and geographic != self.geographic:
            on_earth, plain = (name, self._first) if geographic else (self._first, name)
            raise ValueError(
                f"{on_earth} is geographic and {plain} is not; "
                "pass geographic=True if both are latitude and longitude"
            )
        return array

    def _in_order(self, array: Reals, own: list[Hashable], name: str) -> Reals:
        """A frame's columns in the order of the first frame, if it has the same labels."""
        if self.labels is None:
            self.labels = own
            if self._asked is None and _arrays.degree_columns(own):
                warn(
                    f"{name} has columns named for latitude and longitude, but is compared as "
                    "plain numbers; pass geographic=True for metres, or geographic=False"
                )
        if own == self.labels or len(own) != len(self.labels):
            return array
        first, these = self.labels, own
        if set(these) != set(first):
            first, these = _folded(first), _folded(these)
        if len(set(these)) == len(these) and set(these) == set(first):
            return array[:, [these.index(label) for label in first]]
        if any(
            label != other and label in first for label, other in zip(these, first, strict=True)
        ):
            raise ValueError(
                f"{name} has the columns {own}, which do not line up with {self.labels}; "
                "rename them, or pass arrays"
            )
        return array

    def collection(self, values: Any, name: str) -> Named:
        """Every sequence of an iterable, a mapping's values, or an array's first axis."""
        if isinstance(values, str | bytes | os.PathLike):
            raise TypeError(f"{name} must be sequences; geoedit.read_collection reads files")
        kind = type(values).__name__
        # The groups of a GroupBy hold their key, which must not pass for a coordinate.
        is_table = kind.endswith("GroupBy") or _arrays.labels(values) is not None
        if is_table or isinstance(values, Recording | set | frozenset):
            raise TypeError(
                f"{name} must be a list of sequences, not a {kind}; split a table as in "
                "[group[['x', 'y']] for _, group in table.groupby('id')], "
                "or pass an array to compare its rows"
            )
        try:
            items = iter(values.values() if isinstance(values, Mapping) else values)
        except TypeError:
            raise TypeError(f"{name} must be sequences, not {kind}") from None
        arrays = []
        for index, value in enumerate(items):
            if self._first is not None and not self.geographic and _is_ready(value):
                arrays.append(value)
            else:
                arrays.append(self.sequence(value, f"{name}[{index}]"))
        return name, arrays


def _folded(labels: list[Hashable]) -> list[Hashable]:
    return [label.strip().casefold() if isinstance(label, str) else label for label in labels]


def _is_ready(value: Any) -> bool:
    """Whether it can go to the native code as it is, skipping the cost of the conversions."""
    return type(value) is np.ndarray and value.dtype is FLOAT and 0 < value.ndim < 3


def warn(*messages: str) -> None:
    """Issues warnings at the nearest line outside this package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for message in messages:
        warnings.warn(message, stacklevel=level)


def pair(a: Any, b: Any, geographic: bool | None, names: tuple[str, str] = ("a", "b")) -> Pair:
    """Two sequences, and whether they are geographic."""
    if geographic is None and _is_ready(a) and _is_ready(b):
        return a, b, False
    inputs = Inputs(geographic)
    return inputs.sequence(a, names[0]), inputs.sequence(b, names[1]), inputs.geographic


def collections(geographic: bool | None, **named: Any) -> Collections:
    """One or two collections, each passed under the name that errors should call it."""
    inputs = Inputs(geographic)
    first, *rest = (inputs.collection(values, name) for name, values in named.items())
    return Collections(first, rest[0] if rest else None, inputs.geographic)


def query_and_collection(
    query: Any,
    sequences: Any,
    geographic: bool | None,
    names: tuple[str, str] = ("query", "sequences"),
) -> Collections:
    """As `collections`, where the first holds a single query."""
    inputs = Inputs(geographic)
    single = (names[0], [inputs.sequence(query, names[0])])
    return Collections(single, inputs.collection(sequences, names[1]), inputs.geographic)
