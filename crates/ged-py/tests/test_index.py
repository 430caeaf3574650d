"""The index gives what sorting or filtering a matrix gives."""

import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from conftest import trips, walks
from sklearn.cluster import DBSCAN

import geoedit

# The trips are spread out, so the index makes lists; the walks all overlap, so it scans.
COLLECTIONS = {"trips": trips(400), "walks": walks(60, 12)}
LIMITS = [{"max_distance": 12}, {"min_similarity": 0.5}, {"min_similarity": 0}]


def matrices(a, b, limit, **options):
    """The distances, the similarities, and which are within the limit."""
    distances = geoedit.cdist(a, b, **options)
    similarities = geoedit.cdist(a, b, measure="similarity", **options)
    if "max_distance" in limit:
        return distances, similarities, distances <= limit["max_distance"] * (1 + 1e-12)
    return distances, similarities, similarities >= limit["min_similarity"] - 1e-12


@pytest.mark.parametrize("name", COLLECTIONS)
@pytest.mark.parametrize("measure", ["distance", "similarity"])
def test_nearest(name, measure):
    sequences = COLLECTIONS[name]
    index = geoedit.Index(sequences, gap=2)
    assert (len(index), index.gap) == (len(sequences), 2)
    for query in [*sequences[:10], []]:
        found = index.nearest(query, 4, measure=measure)
        expected = geoedit.nearest(query, sequences, 4, gap=2, measure=measure)
        np.testing.assert_equal(vars(found), vars(expected))


@pytest.mark.parametrize("name", COLLECTIONS)
@pytest.mark.parametrize("limit", LIMITS, ids=str)
def test_within_and_joins(name, limit):
    sequences = COLLECTIONS[name]
    index = geoedit.Index(sequences)
    distances, similarities, close = matrices(sequences, sequences, limit)
    for row in range(10):
        key = distances[row] if "max_distance" in limit else -similarities[row]
        order = np.argsort(key, kind="stable")
        found = index.within(sequences[row], **limit)
        assert found.indices.tolist() == order[close[row, order]].tolist()
    for against, kept in [(None, np.triu(close, 1)), (sequences[:30], close[:, :30])]:
        found = index.join(against, **limit)
        assert len(found) > 0 and np.array_equal(found.indices, np.argwhere(kept))
        assert np.array_equal(found.distances, distances[kept.nonzero()])
        assert np.array_equal(found.similarities, similarities[kept.nonzero()])
        assert found.sparse().shape == kept.shape


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("measure", "eps"), [("distance", 6.1), ("similarity", 0.21)])
def test_dbscan_takes_the_sparse_matrix(measure, eps):
    sequences = trips(200) + trips(200)[:60]
    limit = {"max_distance": 12} if measure == "distance" else {"min_similarity": 0.5}
    distances, similarities, close = matrices(sequences, sequences, limit)
    dense = distances if measure == "distance" else 1 - similarities
    sparse = geoedit.Index(sequences).join(**limit).sparse(measure)
    assert sparse.nnz == close.sum() and (sparse.data == 0).sum() >= 260 + 2 * 60
    assert np.array_equal(sparse.toarray(), np.where(close, dense, 0))
    for least in (2, 4):
        model = DBSCAN(eps=eps, min_samples=least, metric="precomputed")
        labels = model.fit_predict(sparse)
        assert labels.max() > 0 and np.array_equal(labels, model.fit_predict(dense))


def test_scipy_is_optional():
    script = (
        "import sys; sys.modules['scipy'] = None; import geoedit\n"
        "found = geoedit.Index([[0], [0]]).join(max_distance=1); print(len(found)); found.sparse()"
    )
    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert ran.stdout == "1\n" and "needs SciPy" in ran.stderr


@pytest.mark.parametrize(("geographic", "gap"), [(None, 1), (True, 10)])
def test_it_owns_its_sequences_and_pickles_to_the_bit(geographic, gap):
    sequences = {f"trip {at}": trip / 1e5 + 47 for at, trip in enumerate(trips(50))}
    query = sequences["trip 1"].copy()
    index = geoedit.Index(sequences, geographic=geographic)
    joined, near = index.join(min_similarity=0.3), index.nearest(query, 5)
    assert len(joined) and joined.ids == list(sequences)
    for trip in sequences.values():
        trip[:] = 0
    for again in (index, pickle.loads(pickle.dumps(index))):
        assert again.gap == gap
        np.testing.assert_equal(vars(again.join(min_similarity=0.3)), vars(joined))
        np.testing.assert_equal(vars(again.nearest(query, 5)), vars(near))


def test_a_query_is_read_as_the_collection_was():
    frame = pd.DataFrame({"x": [0.0, 1], "y": [5.0, 9]})
    index = pickle.loads(pickle.dumps(geoedit.Index([frame])))
    assert index.nearest(frame[["y", "x"]]).distances == 0
    with pytest.raises(ValueError, match="query is geographic"):
        index.nearest(geoedit.Recording(frame, geographic=True))


def test_empty_collections():
    assert geoedit.Index([]).nearest([1]).indices.shape == (0,)
    assert geoedit.Index([]).join(max_distance=1).sparse().shape == (0, 0)
    assert geoedit.Index([[1]]).join([], max_distance=1).sparse().shape == (1, 0)


def test_progress_and_its_exceptions():
    shares = []
    index = geoedit.Index(COLLECTIONS["trips"], threads=1, progress=shares.append)
    index.nearest([[0, 0]], threads=2, progress=shares.append)
    index.within([[0, 0]], max_distance=1, progress=shares.append)
    index.join(max_distance=1, progress=shares.append)
    assert shares.count(1) == 4
    with pytest.raises(ZeroDivisionError):
        index.join(max_distance=1, progress=lambda _: 1 / 0)
    assert len(index.join(max_distance=12)) > 0


def test_faults():
    index = geoedit.Index([[0, 1], [2]])
    for limit in [{}, {"max_distance": 1, "min_similarity": 1}, {"max_distance": "1"}]:
        with pytest.raises(TypeError, match="max_distance"):
            index.join(**limit)
    for call, message in [
        (lambda: geoedit.Index([[0], [np.nan]]), r"sequences\[1\]: point 0"),
        (lambda: index.join([[np.inf]], max_distance=1), r"against\[0\]: point 0"),
        (lambda: index.within([0], min_similarity=2), "min_similarity"),
        (lambda: index.nearest([[0, 0]]), "dimensions"),
        (lambda: index.nearest([0], k=0), "k must"),
        (lambda: index.nearest([0], threads=0), "threads"),
        (lambda: index.join(max_distance=1).sparse("size"), "measure"),
    ]:
        with pytest.raises(ValueError, match=message):
            call()


def test_an_answer_too_large_is_refused_with_its_size():
    with pytest.raises(MemoryError, match=r"about [\d,]+ pairs.*\d [GT]i?B"):
        geoedit.Index(np.zeros((200_000, 0))).join(min_similarity=0)
