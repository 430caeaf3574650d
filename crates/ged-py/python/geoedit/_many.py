"""Functions of collections."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from . import _inputs, _native
from ._progress import callback
from ._types import Collection, Collections, Indices, Measure, Method, Options, Progress, Reals


def pdist(
    sequences: Collection,
    gap: float | None = None,
    threads: int | None = None,
    *,
    method: Method = "exact",
    measure: Measure = "distance",
    geographic: bool | None = None,
    alpha: float | None = None,
    seed: int = 0,
    time_limit: float | None = None,
    progress: Progress = False,
) -> Reals:
    """The distances of all pairs, condensed in SciPy's order: (0, 1), (0, 2), ..., (1, 2), ...

    Args:
        sequences: An iterable of sequences, a mapping whose values they are, or an array whose
            first axis counts them. All are checked before any work.
        measure: "similarity" gives scores from 0 to 1 in place of distances.

    The other arguments are `distance`'s, and apply to each pair.

    Raises:
        MemoryError: Before any work, if the result would not fit; the message gives its size.
    """
    inputs = _inputs.collections(geographic, sequences=sequences)
    options = Options(
        gap=gap, method=method, alpha=alpha, seed=seed, time_limit=time_limit, threads=threads
    )
    return _native.matrix(inputs, options, measure, callback(progress))


def cdist(
    a: Collection,
    b: Collection,
    gap: float | None = None,
    threads: int | None = None,
    *,
    method: Method = "exact",
    measure: Measure = "distance",
    geographic: bool | None = None,
    alpha: float | None = None,
    seed: int = 0,
    time_limit: float | None = None,
    progress: Progress = False,
) -> Reals:
    """A row for each sequence of `a` and a column for each of `b`. The rest is as for `pdist`."""
    inputs = _inputs.collections(geographic, a=a, b=b)
    options = Options(
        gap=gap, method=method, alpha=alpha, seed=seed, time_limit=time_limit, threads=threads
    )
    values = _native.matrix(inputs, options, measure, callback(progress))
    return values.reshape([len(arrays) for _, arrays in inputs.sides()])


@dataclass(frozen=True, eq=False)
class Neighbours:
    """The nearest sequences, best first and the lower index first on a tie.

    The arrays have the shape (k,) from `nearest`, and otherwise a row for each query. With fewer
    than k sequences to choose from, they are that much shorter.

    Attributes:
        indices: Places in the collection.
        distances: Exact distances from the query.
        similarities: The same as scores from 0 to 1.
    """

    indices: Indices
    distances: Reals
    similarities: Reals


def nearest(
    query: ArrayLike,
    sequences: Collection,
    k: int = 1,
    gap: float | None = None,
    *,
    measure: Measure = "distance",
    geographic: bool | None = None,
    threads: int | None = None,
    progress: Progress = False,
) -> Neighbours:
    """The `k` sequences nearest to one query, exactly, with most of the work skipped.

    ``measure="similarity"`` ranks by similarity, which does not favour short sequences. The other
    arguments are `pdist`'s.
    """
    inputs = _inputs.query_and_collection(query, sequences, geographic)
    return first_row(_search(inputs, k, gap, measure, threads, progress))


def nearest_each(
    queries: Collection,
    sequences: Collection,
    k: int = 1,
    gap: float | None = None,
    *,
    measure: Measure = "distance",
    geographic: bool | None = None,
    threads: int | None = None,
    progress: Progress = False,
) -> Neighbours:
    """As `nearest`, with a row for each of many queries. No matrix is ever held."""
    inputs = _inputs.collections(geographic, queries=queries, sequences=sequences)
    return _search(inputs, k, gap, measure, threads, progress)


def nearest_others(
    sequences: Collection,
    k: int = 1,
    gap: float | None = None,
    *,
    measure: Measure = "distance",
    geographic: bool | None = None,
    threads: int | None = None,
    progress: Progress = False,
) -> Neighbours:
    """Leave-one-out: as `nearest_each`, for each sequence among the others of its collection."""
    inputs = _inputs.collections(geographic, sequences=sequences)
    return _search(inputs, k, gap, measure, threads, progress)


def _search(
    inputs: Collections,
    k: int,
    gap: float | None,
    measure: Measure,
    threads: int | None,
    progress: Progress,
) -> Neighbours:
    options = Options(gap=gap, threads=threads)
    return Neighbours(**_native.nearest(inputs, options, measure, k, callback(progress)))


def first_row(found: Neighbours) -> Neighbours:
    """The neighbours of the first query alone."""
    return Neighbours(found.indices[0], found.distances[0], found.similarities[0])
