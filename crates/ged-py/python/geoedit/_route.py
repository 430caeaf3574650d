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
    named = list(tracks.items() if isinstance(tracks, Mapping) else enumerate(tracks))
    times = [_times(track) for _, track in named]
    options = Options(tolerance=tolerance, threads=threads)
    found = _native.efforts(inputs, times, options, callback(progress))
    if untimed := sum(one is None for one in times):
        _inputs.warn(f"passed over {untimed} of {len(times)} tracks, as they have no times")
    return [Effort(id=named[fields["index"]][0], **fields) for fields in found]


def level_heights(a: Recording, b: Recording) -> Recording:
    """`b` less the constant by which its heights differ from those of `a`, as barometers do.

    The constant is the median difference on the ground that the two share.
    """
    points = _native.level_heights(_inputs.pair(a, b, None), Options())["points"]
    return Recording(points, geographic=True, times=_times(b), name=getattr(b, "name", None))


def _times(track: Any) -> Reals | None:
    return track.times if isinstance(track, Recording) else None
