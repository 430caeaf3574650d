"""One array, list or data frame as float64, or an error: nothing is guessed or lost."""

import numbers
import os
import re
from collections.abc import Hashable
from decimal import Decimal
from typing import Any

import numpy as np

from ._types import Reals

FLOAT = np.dtype(np.float64)

_NOT_REAL = {"c": "complex numbers", "M": "dates", "m": "durations"} | dict.fromkeys("SUT", "text")
_DEGREES = ({"lat", "latitude"}, {"lon", "lng", "long", "longitude"})
_EXACT_INTEGERS = 2**53


def reals(value: Any, name: str) -> Reals:
    """The values as float64, in their own shape and without a copy if they are so already."""
    if isinstance(value, str | bytes | os.PathLike):
        raise TypeError(f"{name} must be numbers, not text or a path; geoedit.read reads files")
    if np.ma.is_masked(value):
        raise ValueError(f"{name}: point {_first(np.ma.getmaskarray(value))} is masked")
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise ValueError(f"{name}: its points do not all have one dimension") from error
    kind = array.dtype.kind
    if array.ndim == 0:
        raise TypeError(f"{name} must be a sequence of points, not {type(value).__name__}")
    if isinstance(value, list | tuple) and array.ndim > 1:
        # NumPy drops the masks of rows.
        for index in (i for i, row in enumerate(value) if type(row) is np.ma.MaskedArray):
            if np.ma.is_masked(value[index]):
                raise ValueError(f"{name}: point {index} is masked")
    if kind == "O":
        return _from_objects(array, name)
    if kind not in "biuf":
        raise TypeError(f"{name} must be real numbers, not {_NOT_REAL.get(kind, array.dtype)}")
    if kind in "iu" and array.itemsize > 4 and array.size:
        for extreme in (array.min(), array.max()):
            if abs(int(extreme)) > _EXACT_INTEGERS:
                return _from_objects(array.astype(object), name)
    if array.itemsize <= FLOAT.itemsize:
        return array.astype(FLOAT, copy=False)
    # A long double out of range becomes infinite, which is refused with its index later.
    with np.errstate(over="ignore"):
        return array.astype(FLOAT)


def _from_objects(array: Any, name: str) -> Reals:
    converted = np.empty(array.shape)
    for index, item in np.ndenumerate(array):
        point = f"{name}: point {index[0]} has {item!r:.40}"
        if isinstance(item, np.timedelta64) or not isinstance(
            item, numbers.Real | Decimal | np.bool_
        ):
            raise TypeError(f"{point}, which is not a real number")
        try:
            converted[index] = rounded = float(item)
        except OverflowError as error:
            raise ValueError(f"{point}, which is too large") from error
        if isinstance(item, numbers.Integral) and int(rounded) != int(item):
            raise ValueError(
                f"{point}, which a float cannot hold exactly; subtract an origin or convert it"
            )
    return converted


def _first(flags: Any) -> int:
    return int(np.argwhere(np.atleast_1d(flags))[0, 0])


def labels(value: Any) -> list[Hashable] | None:
    """The column labels of a data frame, Arrow table or structured array."""
    if isinstance(value, np.ndarray):
        return list(value.dtype.names) if value.dtype.names else None
    # Asked of the type, since a frame also offers its columns and rows as attributes.
    for attribute in ("column_names", "columns"):
        if hasattr(type(value), attribute):
            return list(getattr(value, attribute))
    return None


def degree_columns(own: list[Hashable]) -> list[int] | None:
    """The places of the columns named for latitude and longitude, if there is one of each."""
    words = [set(re.findall("[a-z]+", str(label).lower())) for label in own]
    found = [[at for at, parts in enumerate(words) if parts & names] for names in _DEGREES]
    if [len(places) for places in found] == [1, 1] and found[0] != found[1]:
        return found[0] + found[1]
    return None


def from_columns(value: Any, own: list[Hashable], places: list[int], name: str) -> Reals:
    """Some columns of a frame. Each is converted alone, so that its own type is checked."""
    columns = []
    for place in places:
        column = value.iloc[:, place] if hasattr(type(value), "iloc") else value[own[place]]
        columns.append(reals(column, f"{name}, column {own[place]!r}"))
        if columns[-1].ndim != 1:
            raise ValueError(f"{name}: column {own[place]!r} must have one number for each point")
    return np.column_stack(columns) if columns else np.empty((len(value), 0))


def points(value: Any, name: str, *, geographic: bool, widths: tuple[int, ...] = (2,)) -> Reals:
    """A sequence, of shape (n,) or (n, d); a geographic one has one of `widths` columns."""
    own = labels(value)
    if own is None:
        array = reals(value, name)
    else:
        named = degree_columns(own) if geographic else None
        array = from_columns(value, own, named or list(range(len(own))), name)
    if array.ndim > 2:
        raise ValueError(f"{name} must have the shape (n,) or (n, d), not {array.shape}")
    if geographic and array.shape == (0,):
        return array.reshape(0, 2)
    if geographic and (array.ndim == 1 or array.shape[1] not in widths):
        raise ValueError(
            f"{name} must have the shape (n, 2), latitude then longitude, not {array.shape}; "
            "a third column is elevation only in geoedit.Recording(points, geographic=True)"
        )
    return array
