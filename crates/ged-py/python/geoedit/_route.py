"""Questions about the ground covered, whatever the sampling rates."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike

from . import _inputs, _native
from ._progress import callback
from ._recording import Recording
from ._types import Collection, Options, Progress, Reals
from ._verdict import Verdict, from_fields


@dataclass(frozen=True)
class Effort:
    """One pass over a segment, from its start to its end.

    Attributes:
        id: The key of its track if the tracks are a mapping, and otherwise `index`.
        index: The position of its track among the tracks.
        start_time: When the track was nearest to the segment's start, in its own seconds.
        end_time: When it was nearest to the segment's end.
        seconds: The time between the two, stops included.
        on_course: The share of the segment that is on the track's course, from 0.95 to 1.
        start: With `end`, the points ``track[start:end]`` that span it.
    """

    id: Hashable
    index: int
    start_time: float
    end_time: float
    seconds: float
    on_course: float
    start: int
    end: int


@dataclass(frozen=True)
class Group:
    """The sequences of one route, each by its key if they are a mapping, or else by its index.

    Attributes:
        representative: The member that every other is like.
        members: All of them, in the order of the collection.
        length: The length of the representative.
        reverse: The place, among the groups, of this route in the opposite direction, or None.
        first_time: When the earliest member starts; None if none has times.
        last_time: When the latest member starts.
        best: The fastest member, of those that save at most 1% of the way, or None.
        best_seconds: The time that it took.
    """

    representative: Hashable
    members: list[Hashable]
    length: float
    reverse: int | None
    first_time: float | None
    last_time: float | None
    best: Hashable | None
    best_seconds: float | None


def compare_routes(
    a: ArrayLike,
    b: ArrayLike,
    *,
    tolerance: float | None = None,
    geographic: bool | None = None,
    threads: int | None = None,
    progress: Progress = False,
) -> Verdict:
    """Whether two tracks are the same route, where they part, and who was faster where.

    It knows a reversed track, a loop begun elsewhere, a stop, a dropout and a stray fix, and
    ignores heights. Times come from a `Recording`. `tolerance` is how far off still counts as on
    course: 30 m by default, and required for plain input. The other arguments are `distance`'s.
    """
    pair = _inputs.pair(a, b, geographic)
    options = Options(tolerance=tolerance, threads=threads)
    times = [_times(a), _times(b)]
    return from_fields(_native.compare_routes(pair, times, options, callback(progress)))


def efforts(
    segment: ArrayLike,
    tracks: Collection,
    *,
    tolerance: float | None = None,
    geographic: bool | None = None,
    threads: int | None = None,
    progress: Progress = False,
) -> list[Effort]:
    """Every timed pass of the tracks over a segment, the fastest first.

    An effort covers the segment from end to end without leaving it, and laps give one each. The
    tracks are recordings with times, as `read_collection` gives them; any others are passed over
    with a warning. The other arguments are `compare_routes`'s.
    """
    tracks = list(tracks) if isinstance(tracks, Iterator) else tracks
    inputs = _inputs.query_and_collection(segment, tracks, geographic, ("segment", "tracks"))
    ids, times = _ids_and_times(tracks)
    options = Options(tolerance=tolerance, threads=threads)
    found = _native.efforts(inputs, times, options, callback(progress))
    if untimed := sum(one is None for one in times):
        _inputs.warn(f"passed over {untimed} of {len(times)} tracks, as they have no times")
    return [Effort(id=ids[fields["index"]], **fields) for fields in found]


def group(
    sequences: Collection,
    *,
    tolerance: float | None = None,
    min_similarity: float | None = None,
    gap: float | None = None,
    geographic: bool | None = None,
    threads: int | None = None,
    progress: Progress = False,
) -> list[Group]:
    """Sorts sequences into routes, the largest group first. Each is in exactly one.

    Every member is the same route as its representative, in the same direction, by the verdict of
    `compare_routes`. With `min_similarity` it is at least that similar to it at `gap` instead; so
    is plain input without a tolerance, at 0.5. The other arguments are `compare_routes`'s.
    """
    sequences = list(sequences) if isinstance(sequences, Iterator) else sequences
    inputs = _inputs.collections(geographic, sequences=sequences)
    ids, times = _ids_and_times(sequences)
    options = Options(gap=gap, tolerance=tolerance, threads=threads)
    found = _native.group(inputs, times, options, min_similarity, callback(progress))
    for fields in found:
        fields["representative"] = ids[fields["representative"]]
        fields["members"] = [ids[member] for member in fields["members"]]
        fields["best"] = None if fields["best"] is None else ids[fields["best"]]
    return [Group(**fields) for fields in found]


def level_heights(a: Recording, b: Recording) -> Recording:
    """`b` less the constant by which its heights differ from those of `a`, as barometers do.

    The constant is the median difference on the ground that the two share.
    """
    points = _native.level_heights(_inputs.pair(a, b, None), Options())["points"]
    return Recording(points, geographic=True, times=_times(b), name=getattr(b, "name", None))


def _ids_and_times(tracks: Collection) -> tuple[list[Hashable], list[Reals | None]]:
    named = list(tracks.items() if isinstance(tracks, Mapping) else enumerate(tracks))
    return [name for name, _ in named], [_times(track) for _, track in named]


def _times(track: Any) -> Reals | None:
    return track.times if isinstance(track, Recording) else None
