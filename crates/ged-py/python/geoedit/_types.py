"""Names for the types in signatures."""

from collections.abc import Callable, Iterable, Mapping
from os import PathLike
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Reals: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.int64]
Path: TypeAlias = str | PathLike[str]

Collection: TypeAlias = Iterable[ArrayLike] | Mapping[Any, ArrayLike]
Method: TypeAlias = Literal["exact", "approx", "sqrt", "alpha"]
Measure: TypeAlias = Literal["distance", "similarity"]
Callback: TypeAlias = Callable[[float], object]
Progress: TypeAlias = bool | Callback

# geographic, gap, method, alpha, seed, time_limit, threads
Options: TypeAlias = tuple[bool, float | None, str, float | None, int, float | None, int | None]
# One or two collections, each with the name of the argument that it came in.
Named: TypeAlias = tuple[str, list[Reals]]
Collections: TypeAlias = tuple[Named, Named | None]
