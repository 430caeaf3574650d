"""The Dask graphs give the very numbers of the plain functions, on any scheduler."""

import subprocess
import sys

import distributed
import numpy as np
import pytest
from conftest import killer, local_cluster, walks
from dask.callbacks import Callback

import geoedit
import geoedit.dask

WALKS = walks(41, 15)


def same(found, expected):
    fields = ("indices", "distances", "similarities")
    return all(np.array_equal(getattr(found, name), getattr(expected, name)) for name in fields)


@pytest.mark.parametrize("groups", [None, 3, 100])
@pytest.mark.parametrize("measure", ["distance", "similarity"])
def test_matrices(groups, measure):
    options = {"gap": 2, "measure": measure}
    expected = geoedit.cdist(WALKS, WALKS, **options)
    square = geoedit.dask.matrix(WALKS, groups=groups, **options)
    assert square.dtype == float and np.array_equal(square.compute(), expected)
    assert np.array_equal(square[30:, 2].compute(), expected[30:, 2])
    crossed = geoedit.dask.matrix(WALKS[:9], WALKS, groups=groups, **options)
    assert np.array_equal(crossed.compute(), expected[:9])


def test_other_methods_and_geography():
    options = {"gap": 1e5, "method": "sqrt", "seed": 4, "geographic": True}
    square = geoedit.dask.matrix(WALKS, groups=4, **options).compute()
    assert np.array_equal(square[np.triu_indices(41, 1)], geoedit.pdist(WALKS, **options))


@pytest.mark.parametrize("groups", [1, 4, 100])
@pytest.mark.parametrize("measure", ["distance", "similarity"])
@pytest.mark.parametrize("k", [3, 50])
def test_neighbours(groups, measure, k):
    some = WALKS[:20]
    calls = {"nearest": [WALKS[30], some], "nearest_each": [WALKS[15:22], some]}
    for name, inputs in (calls | {"nearest_others": [some]}).items():
        lazy = getattr(geoedit.dask, name)(*inputs, k, measure=measure, groups=groups)
        assert same(lazy.compute(), getattr(geoedit, name)(*inputs, k, measure=measure))


def test_empty_collections():
    assert geoedit.dask.matrix([]).compute().shape == (0, 0)
    assert geoedit.dask.matrix([], WALKS, groups=2).compute().shape == (0, 41)
    assert geoedit.dask.nearest_others([[1]]).compute().indices.shape == (1, 0)
    assert geoedit.dask.nearest([1], []).compute().indices.shape == (0,)


def test_blocks_are_of_even_work_when_lengths_are_not():
    lengths = np.repeat([20, 2000], [3000, 60])
    lazy = geoedit.dask.matrix([np.zeros(n) for n in lengths], groups=6)
    points = np.add.reduceat(lengths, np.cumsum([0, *lazy.chunks[0][:-1]]))
    assert len(points) == 6 and points.max() < 1.5 * points.min()
    assert max(lazy.chunks[0]) > 20 * min(lazy.chunks[0])


def test_a_huge_matrix_is_lazy_and_its_input_is_copied():
    series = np.arange(200_000.0)[:, None] / 8
    lazy = geoedit.dask.matrix(series)
    series[:] = 0
    assert lazy.nbytes == 320e9 and max(lazy.chunks[0]) <= 4096
    assert lazy[4100, 4090:4092].compute().tolist() == [1.25, 1.125]


def test_a_search_never_holds_a_block():
    shapes = set()

    def record(key, result, *_):
        shapes.add(result.distances.shape[1] if isinstance(result, geoedit.Neighbours) else None)

    with Callback(posttask=record):
        geoedit.dask.nearest_others(WALKS, 2, groups=3).compute()
    assert shapes - {None} == {2}


def test_faults_raise_before_anything_is_scheduled():
    with pytest.raises(ValueError, match=r"against\[41\]: point 0"):
        geoedit.dask.matrix(WALKS, [*WALKS, [[np.nan, 0]]])
    with pytest.raises(ValueError, match="dimensions"):
        geoedit.dask.matrix([[0]], [[], [[0, 0]]])
    with pytest.raises(ValueError, match=r"41.*dimensions"):
        geoedit.dask.nearest_others([*WALKS, [0]], groups=5)
    for keywords in [{"k": 0}, {"gap": 0}, {"groups": 0}, {"measure": "size"}]:
        with pytest.raises(ValueError, match=next(iter(keywords))):
            geoedit.dask.nearest_others(WALKS, **keywords)


def test_dask_is_an_extra():
    script = "import sys; sys.modules['dask'] = None; import geoedit; print(1); import geoedit.dask"
    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert ran.stdout == "1\n" and "install the extra geoedit[dask]" in ran.stderr


def test_a_worker_killed_part_way_changes_nothing(tmp_path):
    many = walks(300, 200)
    with local_cluster(tmp_path) as cluster, distributed.Client(cluster) as client:
        for name, lazy, check in [
            (
                "matrix",
                geoedit.dask.matrix(many, groups=8),
                lambda found: np.array_equal(found, geoedit.cdist(many, many)),
            ),
            (
                "search",
                geoedit.dask.nearest_others(many, 3, groups=8),
                lambda found: same(found, geoedit.nearest_others(many, 3)),
            ),
        ]:
            client.wait_for_workers(2, timeout=120)
            before = set(client.nthreads())
            client.register_plugin(killer(tmp_path / name), name="killer")
            assert check(lazy.compute())
            assert len(before - set(client.nthreads())) == 1
