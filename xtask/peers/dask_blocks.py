"""Times the package geoedit on one collection: alone, and through Dask."""

import tempfile
from collections.abc import Callable
from functools import partial

import distributed
import numpy as np
from numpy.typing import NDArray

import geoedit
import geoedit.dask
from timing import median_seconds, reply, request


def main() -> None:
    """Gives the seconds and the sum of the distances for each way to run."""
    asked = request()
    sequences = np.split(np.load(asked["joined"]), np.cumsum(asked["lengths"])[:-1])
    gap = asked["gap"]

    def timed(call: Callable[[], NDArray[np.float64]], share: float) -> tuple[float, float]:
        seconds, values = median_seconds(call, asked["budget"])
        return seconds, float(values.sum()) * share

    def through_dask(**how: object) -> NDArray[np.float64]:
        return np.asarray(geoedit.dask.matrix(sequences, gap=gap).compute(**how))

    def one_block() -> NDArray[np.float64]:
        block = geoedit.dask.matrix(sequences, sequences, gap=gap, groups=1)
        return np.asarray(block.compute(scheduler="synchronous"))

    # A square holds each pair twice.
    found = {
        "pdist": timed(partial(geoedit.pdist, sequences, gap, threads=2), 1),
        "block": timed(one_block, 0.5),
        "threads": timed(partial(through_dask, scheduler="threads", num_workers=2), 0.5),
    }
    with (
        tempfile.TemporaryDirectory() as folder,
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            local_directory=folder,
        ) as cluster,
        distributed.Client(cluster),
    ):
        # The first tasks import the package on the workers.
        through_dask()
        found["cluster"] = timed(through_dask, 0.5)
    reply(found)


if __name__ == "__main__":
    main()
