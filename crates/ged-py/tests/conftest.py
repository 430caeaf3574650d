"""Inputs and the textbook reference that the tests share."""

import contextlib
import os
from pathlib import Path

import distributed
import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[3]
EXAMPLES = ROOT / "examples"


def textbook(a, b, gap=1.0):
    """The quadratic table."""
    row = [j * gap for j in range(len(b) + 1)]
    for i, p in enumerate(a, 1):
        above, row = row, [i * gap]
        for j, q in enumerate(b):
            apart = np.linalg.norm(np.subtract(p, q))
            row.append(min(above[j] + apart, above[j + 1] + gap, row[j] + gap))
    return row[-1]


def rescored(a, b, pairs, gap=1.0):
    """The cost of a matching, added up afresh."""
    assert (np.diff(pairs, axis=0) > 0).all()
    matched = sum(np.linalg.norm(np.subtract(a[i], b[j])) for i, j in pairs)
    return matched + gap * (len(a) + len(b) - 2 * len(pairs))


def walks(count, longest, dimension=2, seed=0):
    """Walks of uneven length on a lattice, which provokes ties; some are empty."""
    random = np.random.default_rng(seed)
    lengths = random.integers(0, longest + 1, count)
    return [random.integers(-1, 2, (n, dimension)).cumsum(axis=0) / 2 for n in lengths]


def trips(count):
    """Noisy stretches of 100 straight courses that lie far apart, in no order; a few are empty."""
    random = np.random.default_rng(0)
    starts, steps = random.uniform(0, 1000, (100, 2)), random.normal(0, 2, (100, 2))
    found = []
    for _ in range(count):
        course, length = random.integers(100), random.integers(20)
        along = starts[course] + steps[course] * np.arange(length)[:, None]
        found.append(along + random.normal(0, 0.2, along.shape))
    return found


def local_cluster(folder):
    """Two workers, each a process on the loopback address."""
    # Naming the host everywhere keeps Dask from looking for an outside route to find its own.
    local = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": folder}
    local["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    return distributed.LocalCluster(n_workers=2, threads_per_worker=1, **local)


def killer(marker):
    """A plugin: the first worker to finish its fifth task dies on the spot, results and all."""

    class Killer(distributed.WorkerPlugin):
        finished = 0

        def transition(self, key, start, finish, **_):
            self.finished += (start, finish) == ("executing", "memory")
            if self.finished == 5:
                with contextlib.suppress(FileExistsError):
                    marker.touch(exist_ok=False)
                    os._exit(1)

    return Killer()


def pytest_addoption(parser):
    parser.addoption(
        "--include-ignored",
        action="store_true",
        help="as in `cargo test`: run the tests on real data, and fail if it is absent",
    )


@pytest.fixture(scope="session")
def data(pytestconfig):
    """The optional folder of real data."""
    folder = Path(os.environ.get("GEOEDIT_DATA", ROOT.parent / "shared" / "data"))
    if not folder.is_dir():
        stop = pytest.fail if pytestconfig.getoption("include_ignored") else pytest.skip
        stop("this test needs the folder of real data, which GEOEDIT_DATA can name")
    return folder
