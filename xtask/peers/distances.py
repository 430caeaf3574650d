"""Times the neighbouring measures of aeon, dtaidistance, traj-dist-rs and tsdistances."""

import math
import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

from timing import median_seconds, reply, request

REQUEST = request()
# The thread pools read these once, when their libraries load.
for variable in ("NUMBA_NUM_THREADS", "OMP_NUM_THREADS", "RAYON_NUM_THREADS"):
    os.environ[variable] = "1"

import numpy as np  # noqa: E402
import traj_dist_rs  # noqa: E402
import tsdistances  # noqa: E402
from aeon import distances as aeon  # noqa: E402
from dtaidistance import dtw, dtw_ndim  # noqa: E402
from numpy.typing import NDArray  # noqa: E402

Points = NDArray[np.float64]

WARM_UP_POINTS = 50
ORIGIN = [0.0, 0.0]
# The share of the length by which a windowed DTW may leave the diagonal.
WINDOW = 0.1
WINDOWED = f"DTW, {WINDOW:.0%} window"


def unchanged(points: Points) -> Points:
    """One row for each point."""
    return points


def by_channel(points: Points) -> Points:
    """One row for each coordinate, as aeon takes them."""
    return np.ascontiguousarray(points.T)


def planar(points: Points) -> Points:
    """Two coordinates, as traj-dist-rs takes them."""
    return np.pad(points, ((0, 0), (0, 2 - points.shape[1])))


def flat(points: Points) -> Points:
    """A one-dimensional series."""
    return points.ravel()


@dataclass(frozen=True)
class Peer:
    """One package's call for one measure."""

    package: str
    measure: str
    layout: Callable[[Points], Points]
    call: Callable[..., Any]
    fills_whole_table: bool = False


TSDISTANCES_WINDOWED = Peer(
    "tsdistances", WINDOWED, flat, partial(tsdistances.dtw_distance, band=WINDOW, par=False)
)


def window_in_points(length: float) -> int:
    """The window as dtaidistance takes it, which counts the diagonal too."""
    return int(WINDOW * length) + 1


def pair_peers(dimension: int, length: int, gap: float) -> Iterator[Peer]:
    """The calls that take two sequences."""

    def erp(a: Points, b: Points) -> float:
        return float(traj_dist_rs.erp_standard(a, b, "euclidean", ORIGIN).distance)

    def edr(a: Points, b: Points) -> float:
        return float(traj_dist_rs.edr(a, b, "euclidean", gap).distance)

    yield Peer("aeon", "ERP", by_channel, aeon.erp_distance, fills_whole_table=True)
    yield Peer("traj-dist-rs", "ERP", planar, erp, fills_whole_table=True)
    yield Peer("traj-dist-rs", "EDR", planar, edr, fills_whole_table=True)
    module, layout = (dtw, flat) if dimension == 1 else (dtw_ndim, unchanged)
    pruned = partial(module.distance_fast, use_pruning=True)
    yield Peer("dtaidistance", "DTW, pruned", layout, pruned)
    yield Peer("dtaidistance", WINDOWED, layout, partial(pruned, window=window_in_points(length)))
    yield Peer("aeon", WINDOWED, by_channel, partial(aeon.dtw_distance, window=WINDOW))
    if dimension == 1:
        yield Peer("tsdistances", "ERP", flat, partial(tsdistances.erp_distance, par=False))
        yield Peer("tsdistances", "DTW", flat, partial(tsdistances.dtw_distance, par=False))
        yield TSDISTANCES_WINDOWED


def whole_matrix_peers() -> Iterator[Peer]:
    """The calls that take a list of sequences in the plane, and fill every table."""
    erp = partial(aeon.erp_pairwise_distance, n_jobs=1)
    yield Peer("aeon", "ERP", by_channel, erp, fills_whole_table=True)
    erp = partial(traj_dist_rs.pdist, metric=traj_dist_rs.Metric.erp(ORIGIN), parallel=False)
    yield Peer("traj-dist-rs", "ERP", planar, erp, fills_whole_table=True)
    matrix = partial(dtw_ndim.distance_matrix_fast, compact=True, parallel=False)
    yield Peer("dtaidistance", "DTW", unchanged, matrix, fills_whole_table=True)


def windowed_matrix_peers(dimension: int, length: float) -> Iterator[Peer]:
    """The calls that take a list of sequences and a window."""
    matrix = partial(aeon.dtw_pairwise_distance, window=WINDOW, n_jobs=1)
    yield Peer("aeon", WINDOWED, by_channel, matrix)
    module, layout = (dtw, flat) if dimension == 1 else (dtw_ndim, unchanged)
    window = window_in_points(length)
    matrix = partial(module.distance_matrix_fast, window=window, compact=True, parallel=False)
    yield Peer("dtaidistance", WINDOWED, layout, matrix)
    if dimension == 1:
        yield TSDISTANCES_WINDOWED


def result(peer: Peer, arguments: list[Any], scale: float = 1.0) -> dict[str, object]:
    """Times one call."""
    seconds, answer = median_seconds(lambda: peer.call(*arguments), REQUEST["budget"])
    total = float(np.sum(answer))
    if not math.isfinite(total):
        raise SystemExit(f"{peer.package}'s {peer.measure} gave {total}")
    return {
        "package": peer.package,
        "measure": peer.measure if scale == 1 else f"{peer.measure} (scaled)",
        "seconds": seconds * scale,
        "answer": total,
    }


def warm_up(peer: Peer, arguments: list[Any]) -> None:
    """Compiles or loads the call, on a sequence and its copy."""
    if np.sum(peer.call(*arguments)) != 0:
        raise SystemExit(f"{peer.package}'s {peer.measure} sets a sequence apart from itself")


def time_pair() -> Iterator[dict[str, object]]:
    """Every peer on one pair."""
    a, b = (np.load(path) for path in REQUEST["pair"])
    for peer in pair_peers(a.shape[1], len(a), REQUEST["gap"]):
        warm_up(peer, [peer.layout(a[:WARM_UP_POINTS])] * 2)
        limit = REQUEST["whole_table_points"] if peer.fills_whole_table else None
        timed = a[:limit], b[:limit]
        scale = len(a) * len(b) / (len(timed[0]) * len(timed[1]))
        yield result(peer, [peer.layout(points) for points in timed], scale)


def cells(sequences: list[Points]) -> float:
    """The size of the tables of all pairs."""
    lengths = np.array([len(points) for points in sequences])
    return float(lengths.sum() ** 2 - (lengths**2).sum()) / 2


def time_matrix() -> Iterator[dict[str, object]]:
    """The peers on all pairs of a collection."""
    joined, lengths = np.load(REQUEST["joined"]), REQUEST["lengths"]
    sequences = np.split(joined, np.cumsum(lengths)[:-1])
    peers = list(windowed_matrix_peers(joined.shape[1], np.mean(lengths)))
    if "whole_table_stride" in REQUEST:
        peers[:0] = whole_matrix_peers()
    for peer in peers:
        timed = sequences[:: REQUEST["whole_table_stride"] if peer.fills_whole_table else 1]
        laid_out = [peer.layout(points) for points in timed]
        # Series of one length go as one array, which is the faster way in.
        gather = np.stack if len(set(lengths)) == 1 else list
        warm_up(peer, [gather([laid_out[0]] * 2)])
        yield result(peer, [gather(laid_out)], cells(sequences) / cells(timed))


reply(list(time_pair() if "pair" in REQUEST else time_matrix()))
