"""What `compare_routes` returns. Lengths are metres, or the unit of plain coordinates."""

from dataclasses import dataclass, field
from typing import Any, Literal


@dataclass(frozen=True)
class Coverage:
    """One track's part in a `Verdict`.

    Attributes:
        on_course: The share of its length, from 0 to 1, that is within the tolerance of the other
            track, in order. Dropouts count neither way, up to half of the length.
        length: Its length, without strays and the drift of its stops.
        strays: The indices of the points left out, as no one can have travelled to them.
    """

    on_course: float
    length: float
    strays: tuple[int, ...]


@dataclass(frozen=True)
class Offset:
    """The median and 95th percentile of the distance from b's on-course points to a's polyline."""

    median: float
    p95: float


@dataclass(frozen=True)
class Stretch:
    """Part of a track: `length` from `along` it, spanned by the points ``track[start:end]``."""

    start: int
    end: int
    along: float
    length: float


@dataclass(frozen=True)
class Detour:
    """One place where two tracks part.

    Attributes:
        kind: They take different ways, one has no fixes, or one starts or finishes elsewhere.
        side: The track that is off course for longer; for a dropout, the one without fixes.
        max_offset: The farthest that either gets from the other's way.
        latitude: With `longitude`, the middle of its longest off-course stretch; None if plain.
        a: Where it lies on the first track.
        b: Where it lies on the second.
    """

    kind: Literal["detour", "dropout", "start", "finish"]
    side: Literal["a", "b"]
    max_offset: float
    latitude: float | None
    longitude: float | None
    a: Stretch
    b: Stretch


@dataclass(frozen=True)
class Stop:
    """A minute or more at one place: the points ``track[start:end]`` of one side."""

    side: Literal["a", "b"]
    start: int
    end: int
    along: float
    seconds: float
    latitude: float | None
    longitude: float | None


@dataclass(frozen=True)
class Split:
    """Each track's time since their first shared point, at a place so far along a."""

    along: float
    a_seconds: float
    b_seconds: float


@dataclass(frozen=True)
class Verdict:
    """Whether two tracks are the same route, and how they differ. `print` gives it in words.

    Attributes:
        tolerance: How far off still counted as on course.
        same: Whether at least 90% of each track is on course.
        direction: The direction of b, as seen from a.
        start_shift: If b is a loop begun elsewhere, how far along b it passes a's start; else 0.
        a: How much of the first track is on the second's course.
        b: How much of the second track is on the first's course.
        offset: How far apart they are where on course; None if they never are.
        detours: Where they part, the longest first, without the short and slight ones.
        stops: The stops of a in order, then those of b.
        splits: One at each kilometre of the shared ground and at its end, if both have times.
        splits_from: How far along a the first shared point is.
    """

    tolerance: float
    same: bool
    direction: Literal["same", "reversed"]
    start_shift: float
    a: Coverage
    b: Coverage
    offset: Offset | None
    detours: tuple[Detour, ...] = field(repr=False)
    stops: tuple[Stop, ...] = field(repr=False)
    splits: tuple[Split, ...] = field(repr=False)
    splits_from: float = field(repr=False)
    _text: str = field(repr=False, compare=False)

    def __str__(self) -> str:
        return self._text


def from_fields(fields: dict[str, Any]) -> Verdict:
    """A verdict from the nested dicts that the native code gives."""
    for side in "ab":
        fields[side] = Coverage(**fields[side] | {"strays": tuple(fields[side]["strays"])})
        for detour in fields["detours"]:
            detour[side] = Stretch(**detour[side])
    for name, kind in [("detours", Detour), ("stops", Stop), ("splits", Split)]:
        fields[name] = tuple(kind(**item) for item in fields[name])
    fields["offset"] = fields["offset"] and Offset(**fields["offset"])
    return Verdict(**fields)
