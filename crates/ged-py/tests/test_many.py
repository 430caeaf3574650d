"""Collections: matrices and nearest neighbours."""

import pickle

import numpy as np
import pandas as pd
import pytest
from conftest import textbook, walks
from scipy.spatial import distance as scipy_distance

import geoedit

WALKS = walks(30, 12)


@pytest.mark.parametrize("threads", [1, 2, 5, None])
def test_the_small_matrix(threads):
    condensed = geoedit.pdist([[0, 1, 2], [0, 1], [5]], threads=threads)
    assert scipy_distance.squareform(condensed).tolist() == [[0, 1, 4], [1, 0, 3], [4, 3, 0]]


def test_matrices_equal_the_textbook():
    table = np.array([[textbook(a, b, 2) for b in WALKS] for a in WALKS])
    assert scipy_distance.squareform(geoedit.pdist(WALKS, 2)) == pytest.approx(table)
    assert geoedit.cdist(WALKS[:7], WALKS, 2) == pytest.approx(table[:7])
    points = np.add.outer(*[list(map(len, WALKS))] * 2)
    similar = geoedit.cdist(WALKS, WALKS, 2, measure="similarity")
    assert similar == pytest.approx(1 - table / (2 * np.maximum(points, 1)))


@pytest.mark.parametrize("method", ["approx", "sqrt", "alpha"])
@pytest.mark.filterwarnings("ignore:the method fell back")
def test_a_matrix_takes_any_method(method):
    expected = [[geoedit.distance(a, b, 3, method, seed=5) for b in WALKS[:5]] for a in WALKS[:4]]
    assert geoedit.cdist(WALKS[:4], WALKS[:5], 3, method=method, seed=5).tolist() == expected


def test_forms_of_a_collection():
    rows = np.array([[0, 1, 2], [0, 1, 5], [7, 8, 9]])
    table = pd.DataFrame({"id": np.repeat([0, 1, 2], 3), "x": rows.ravel()})
    for form in [
        rows,
        np.asfortranarray(rows, dtype=float),
        rows[:, :, None],
        (row for row in rows),
        dict(zip("cba", rows, strict=True)),
        pd.Series(list(rows)),
        [group[["x"]] for _, group in table.groupby("id")],
    ]:
        assert geoedit.pdist(form).tolist() == [2, 6, 6]
    with pytest.raises(TypeError, match="for _, group in"):
        geoedit.pdist(table.groupby("id"))
    for form in [table, "folder", 3, [1.0, 2.0], {(0,), (1,)}, geoedit.Recording(rows)]:
        with pytest.raises(TypeError, match=r"^sequences"):
            geoedit.pdist(form)


def test_empty_collections():
    assert geoedit.pdist([]).shape == geoedit.pdist([[1]]).shape == (0,)
    assert geoedit.cdist([], WALKS).shape == (0, 30)
    assert geoedit.nearest([1], []).indices.shape == (0,)
    assert geoedit.nearest_each([], WALKS, 3).indices.shape == (0, 3)
    assert geoedit.nearest_others([[1]]).indices.shape == (1, 0)


def test_all_input_is_checked_before_any_work():
    series = np.zeros((1000, 300))
    series[999, 1] = np.nan
    shares = []
    with pytest.raises(ValueError, match=r"sequences\[999\]: point 1 .*NaN"):
        geoedit.pdist(series, progress=shares.append)
    assert not any(shares)
    with pytest.raises(ValueError, match=r"2.* has 1 .* has 2"):
        geoedit.pdist([[0], [1], [[0, 0]]])


def test_a_matrix_too_large_is_an_error_and_nearest_still_works():
    series = list(np.arange(2_200_000.0)[:, None])
    with pytest.raises(MemoryError, match=r"2200000 .* 19360\.0 GB"):
        geoedit.pdist(series)
    assert geoedit.nearest([1234.25], series, 2).indices.tolist() == [1234, 1235]


@pytest.mark.parametrize("measure", ["distance", "similarity"])
@pytest.mark.parametrize("k", [1, 4, 100])
def test_neighbours_are_the_sorted_rows_of_the_matrix(measure, k):
    distances = geoedit.cdist(WALKS, WALKS)
    similarities = geoedit.cdist(WALKS, WALKS, measure="similarity")
    order = np.argsort(distances if measure == "distance" else -similarities, kind="stable")
    found = pickle.loads(pickle.dumps(geoedit.nearest_each(WALKS, WALKS, k, measure=measure)))
    assert (found.indices == order[:, :k]).all()
    assert (found.distances == np.take_along_axis(distances, order[:, :k], 1)).all()
    assert (found.similarities == np.take_along_axis(similarities, order[:, :k], 1)).all()
    assert (geoedit.nearest(WALKS[3], WALKS, k, measure=measure).indices == order[3, :k]).all()
    others = [[j for j in row if j != i][:k] for i, row in enumerate(order)]
    assert geoedit.nearest_others(WALKS, k, measure=measure).indices.tolist() == others


@pytest.mark.parametrize("keywords", [{"k": 0}, {"k": -1}, {"measure": "size"}])
def test_bad_searches_are_refused(keywords):
    with pytest.raises(ValueError, match=f"^{next(iter(keywords))} "):
        geoedit.nearest([0], [[0]], **keywords)


def test_the_pen_drawings(data):
    pens = geoedit.read_collection(data / "series/pen_omniglot_latin.csv", id="id", columns="x,y")
    assert geoedit.pdist(pens, 20).sum() == pytest.approx(331_345_223.352, abs=1e-3)
    table = pd.read_csv(data / "series/pen_omniglot_latin.csv")
    labels = table.groupby("id", sort=False)["label"].first().to_numpy()
    even = [geoedit.resample(pen, count=64) for pen in pens.values()]
    # The manual quotes these.
    for sequences, gap, percent in [(pens, 20, 65), (even, 10, 80)]:
        nearest = geoedit.nearest_others(sequences, gap=gap).indices[:, 0]
        assert round(100 * np.mean(labels[nearest] == labels)) == percent
