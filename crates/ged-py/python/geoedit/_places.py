"""Dividing space among the blocks of a join, and telling which blocks can meet.

Two points match only within twice the gap. Sequences that come no nearer than that are *apart*:
their distance is the gap for each of their points, and their similarity 0, or 1 if both are empty.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ._types import Indices, Limits, Reals

# Well above the engine's allowance for rounding. A block that is kept in vain changes no answer.
_SLACK = 1e-9
# The most cells in a footprint. Comparing two takes the square of this.
_MOST_CELLS = 128
# The size of the cells is first found from about this many points.
_SAMPLE = 2048


def most_points_apart(limits: Limits, gap: float) -> float:
    """The most points that two sequences can have between them, be apart, and still be a pair."""
    max_distance, min_similarity = limits
    if max_distance is not None:
        return float(max_distance) / gap * (1 + _SLACK)
    return 0 if min_similarity and min_similarity > _SLACK else math.inf


class Regions:
    """A k-d tree that cuts a weighted sample of centres into `count` regions of even weight."""

    def __init__(self, centres: Reals, weights: Reals, count: int) -> None:
        self.count = max(1, min(count, len(centres)))
        if self.count == 1:
            return
        self._axis = int(np.ptp(centres, axis=0).argmax())
        order = np.argsort(centres[:, self._axis])
        centres, weights, lower = centres[order], weights[order], self.count // 2
        middle = int(np.searchsorted(weights.cumsum(), weights.sum() * lower / self.count))
        # Each side keeps a centre for each of its regions.
        middle = min(max(middle, lower), len(centres) - (self.count - lower))
        self._edge = centres[middle, self._axis]
        self._low = Regions(centres[:middle], weights[:middle], lower)
        self._high = Regions(centres[middle:], weights[middle:], self.count - lower)

    def of(self, centres: Reals) -> Indices:
        """The number of the region that each centre lies in."""
        found = np.zeros(len(centres), np.int64)
        if self.count > 1 and len(centres):
            low = centres[:, self._axis] < self._edge
            found[low] = self._low.of(centres[low])
            found[~low] = self._low.count + self._high.of(centres[~low])
        return found


class Layout:
    """The block of each sequence: the region of its centre, among about `count`.

    A pair that is apart has a sequence of at most half of `most_points`. Such short ones get
    regions of their own, or a few of them would make every block meet every other.
    """

    def __init__(
        self, centres: Reals, lengths: Indices, weights: Reals, count: int, most_points: float
    ) -> None:
        self._longest_short = most_points / 2
        short = lengths <= self._longest_short
        share = weights[short].sum() / max(weights.sum(), 1)
        self._short = Regions(centres[short], weights[short], math.ceil(count * share))
        self._long = Regions(centres[~short], weights[~short], math.ceil(count * (1 - share)))
        self.count = self._short.count + self._long.count

    def of(self, centres: Reals, lengths: Indices) -> Indices:
        """The number of each sequence's block."""
        of_long = self._short.count + self._long.of(centres)
        return np.where(lengths <= self._longest_short, self._short.of(centres), of_long)


@dataclass(frozen=True)
class Footprint:
    """Where a block lies, as the coarse cells that its points visit, and its shortest sequence.

    Each cell is a box: its lowest corner and its highest, both widened by the gap.
    """

    boxes: Reals
    shortest: float

    @staticmethod
    def of(places: Reals, lengths: Indices, gap: float) -> "Footprint":
        """That of a block with these points, in sequences of these lengths."""
        # A power of two divides exactly, and at this size no cell's number can overflow.
        extent = max(places.max(initial=0), -places.min(initial=0))
        side = 2.0 ** math.ceil(math.log2(max(gap, extent / 2**40)))
        _, side = _cells(places[:: 1 + len(places) // _SAMPLE], side)
        corners, side = _cells(places, side)
        margin = gap + _SLACK * (gap + extent)
        boxes = np.stack([corners - margin, corners + side + margin], axis=1)
        return Footprint(boxes, float(lengths.min()) if len(lengths) else math.nan)

    def bounds(self) -> Reals:
        """One box around all the cells."""
        low, high = self.boxes[:, 0], self.boxes[:, 1]
        return np.array([low.min(axis=0, initial=np.inf), high.max(axis=0, initial=-np.inf)])


def _cells(places: Reals, side: float) -> tuple[Reals, float]:
    """The corners of the visited cells, and their side: doubled until they are few enough."""
    while True:
        corners = np.floor(places / side) * side
        # Most points share the cell of the one before, which is cheaper to see than to sort.
        is_new = np.ones(len(corners), bool)
        is_new[1:] = (corners[1:] != corners[:-1]).any(axis=1)
        places = np.unique(corners[is_new], axis=0)
        if len(places) <= _MOST_CELLS:
            return places, side
        side *= 2


def _overlap(a: Reals, b: Reals) -> NDArray[np.bool_]:
    """For each box of `a`, whether it overlaps each of `b`."""
    found = np.ones((len(a), len(b)), bool)
    for axis in range(3):
        found &= (a[:, 0, axis, None] <= b[:, 1, axis]) & (a[:, 1, axis, None] >= b[:, 0, axis])
    return found


def meetings(
    rows: list[Footprint], columns: list[Footprint] | None, most_points: float
) -> Iterator[tuple[int, int]]:
    """The pairs of blocks that may hold a pair; without `columns`, among the rows, once each."""
    others = rows if columns is None else columns
    near = _overlap(*(np.array([one.bounds() for one in side]) for side in (rows, others)))
    for i, row in enumerate(rows):
        for j in range(i if columns is None else 0, len(others)):
            # The shortest of an empty block is NaN, so it meets nothing.
            are_short = row.shortest + others[j].shortest <= most_points
            if are_short or (near[i, j] and _overlap(row.boxes, others[j].boxes).any()):
                yield i, j
