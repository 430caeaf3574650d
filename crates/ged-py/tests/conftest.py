"""Inputs and the textbook reference that the tests share."""

import os
from pathlib import Path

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
