"""Functions of one or two sequences."""

from dataclasses import dataclass
from typing import cast, overload

from numpy.typing import ArrayLike

from . import _inputs, _native
from ._alignment import Alignment
from ._progress import callback
from ._recording import Recording
from ._types import Method, Options, Progress, Reals


def distance(
    a: ArrayLike,
    b: ArrayLike,
    gap: float | None = None,
    method: Method = "exact",
    *,
    geographic: bool | None = None,
    alpha: float | None = None,
    seed: int = 0,
    time_limit: float | None = None,
    threads: int | None = None,
    progress: Progress = False,
) -> float:
    """The geometric edit distance, in memory linear in the input.

    Args:
        a, b: Sequences of shape (n,) or (n, d). Their lengths may differ or be zero.
        gap: The cost of an unmatched point: by default 1, or 10 metres if geographic.
        method: "exact"; "approx", which is certified and usually within 2%; or "sqrt" or "alpha",
            the two algorithms of Fox and Li. Each gives the cost of a real matching.
        geographic: True reads the columns as latitude and longitude, and gives metres. By
            default only a geographic `Recording` is read so.
        alpha: For the method "alpha": smaller is closer to the optimum, and slower.
        seed: For the methods that draw random grids.
        time_limit: For the method "approx": seconds to spend on tightening the bounds.
        threads: The most threads to use; by default every core. No result depends on it.
        progress: True shows a bar on standard error. A function is called with the share that
            is done, about ten times a second and with 1.0 at the end; if it raises, the work stops.

    Raises:
        TypeError: If a sequence does not hold real numbers.
        ValueError: For NaN or infinity, dimensions that differ, or an option out of range.
    """
    options = Options(
        gap=gap, method=method, alpha=alpha, seed=seed, time_limit=time_limit, threads=threads
    )
    return cast(float, _distance(a, b, None, geographic, options, progress))


def distance_within(
    a: ArrayLike,
    b: ArrayLike,
    max_distance: float,
    gap: float | None = None,
    method: Method = "exact",
    *,
    geographic: bool | None = None,
    alpha: float | None = None,
    seed: int = 0,
    time_limit: float | None = None,
    threads: int | None = None,
    progress: Progress = False,
) -> float | None:
    """As `distance`, or None if that is above `max_distance`; the exact method then stops early."""
    options = Options(
        gap=gap, method=method, alpha=alpha, seed=seed, time_limit=time_limit, threads=threads
    )
    return _distance(a, b, max_distance, geographic, options, progress)


def _distance(
    a: ArrayLike,
    b: ArrayLike,
    max_distance: float | None,
    geographic: bool | None,
    options: Options,
    progress: Progress,
) -> float | None:
    pair = _inputs.pair(a, b, geographic)
    found, warnings = _native.distance(pair, options, max_distance, callback(progress))
    if warnings:
        _inputs.warn(*warnings)
    return found


def align(
    a: ArrayLike,
    b: ArrayLike,
    gap: float | None = None,
    method: Method = "exact",
    *,
    geographic: bool | None = None,
    alpha: float | None = None,
    seed: int = 0,
    time_limit: float | None = None,
    threads: int | None = None,
    progress: Progress = False,
) -> Alignment:
    """The distance with its matching, still in linear memory. The arguments are `distance`'s."""
    options = Options(
        gap=gap, method=method, alpha=alpha, seed=seed, time_limit=time_limit, threads=threads
    )
    return cast(Alignment, _align(a, b, None, geographic, options, progress))


def align_within(
    a: ArrayLike,
    b: ArrayLike,
    max_distance: float,
    gap: float | None = None,
    method: Method = "exact",
    *,
    geographic: bool | None = None,
    alpha: float | None = None,
    seed: int = 0,
    time_limit: float | None = None,
    threads: int | None = None,
    progress: Progress = False,
) -> Alignment | None:
    """As `align`, or None if the distance is above `max_distance`."""
    options = Options(
        gap=gap, method=method, alpha=alpha, seed=seed, time_limit=time_limit, threads=threads
    )
    return _align(a, b, max_distance, geographic, options, progress)


def _align(
    a: ArrayLike,
    b: ArrayLike,
    max_distance: float | None,
    geographic: bool | None,
    options: Options,
    progress: Progress,
) -> Alignment | None:
    first, second, geographic = _inputs.pair(a, b, geographic)
    # The alignment outlives the call, and the caller may reuse the arrays.
    points = (first.copy(), second.copy())
    found = _native.align((*points, geographic), options, max_distance, callback(progress))
    if found is None:
        return None
    fields, warnings = found
    if warnings:
        _inputs.warn(*warnings)
    fields["pairs"].setflags(write=False)
    (name_a, times_a), (name_b, times_b) = _captions(a), _captions(b)
    return Alignment(
        **fields,
        _points=points,
        _geographic=geographic,
        _names=(name_a, name_b),
        _times=(times_a, times_b),
        _threads=options["threads"],
    )


def _captions(sequence: ArrayLike) -> tuple[str | None, Reals | None]:
    if not isinstance(sequence, Recording):
        return None, None
    return sequence.name, None if sequence.times is None else sequence.times.copy()


@dataclass(frozen=True)
class Window:
    """The stretch ``long[start:end]`` that `find` found, and how near it is to the query."""

    start: int
    end: int
    distance: float
    similarity: float


def find(
    query: ArrayLike,
    long: ArrayLike,
    k: int = 1,
    gap: float | None = None,
    *,
    geographic: bool | None = None,
    threads: int | None = None,
    progress: Progress = False,
) -> list[Window]:
    """The window of `long` nearest to `query`, exactly and in linear memory.

    Up to ``k - 1`` more follow, each the best that overlaps none before it. There is always a
    first window, which is empty when no point is worth matching. A window leaves out ends of
    the query that lie more than a gap away, so to time a segment use `efforts`. The other
    arguments are `distance`'s.
    """
    pair = _inputs.pair(query, long, geographic, ("query", "long"))
    found = _native.find(pair, Options(gap=gap, threads=threads), k, callback(progress))
    return [Window(**fields) for fields in found]


@overload
def resample(
    sequence: Recording,
    step: float | None = None,
    *,
    count: int | None = None,
    geographic: bool | None = None,
) -> Recording: ...
@overload
def resample(
    sequence: ArrayLike,
    step: float | None = None,
    *,
    count: int | None = None,
    geographic: bool | None = None,
) -> Reals: ...
def resample(
    sequence: ArrayLike,
    step: float | None = None,
    *,
    count: int | None = None,
    geographic: bool | None = None,
) -> Recording | Reals:
    """Evenly spaced points along a curve, keeping both ends, so that sampling rates do not count.

    Give either `step`, the most distance between points (metres if geographic), or their
    `count`. A one-dimensional sequence is spaced evenly in value, not in time. A `Recording`
    gives a recording, with its times interpolated; anything else gives an array.
    """
    if (step is None) == (count is None):
        raise TypeError("resample takes either step or count")
    inputs = _inputs.Inputs(geographic)
    points = inputs.sequence(sequence, "sequence")
    if not isinstance(sequence, Recording):
        even: Reals = _native.resample(points, None, inputs.geographic, step, count)["points"]
        return even[:, 0] if points.ndim == 1 else even
    geographic = sequence.geographic if geographic is None else geographic
    fields = _native.resample(points, sequence.times, geographic, step, count)
    return Recording(**fields, name=sequence.name)
