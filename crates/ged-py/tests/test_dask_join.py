"""The join on Dask equals that of the index, wherever its input lies."""

import os
import pickle

import dask
import dask.bag
import numpy as np
import pandas as pd
import pytest
from conftest import killer, local_cluster, trips, walks
from distributed import Client

import geoedit
import geoedit.dask

TRIPS = trips(300)


def check(lazy, sequences, against=None, geographic=None, **limit):
    expected = geoedit.Index(sequences, geographic=geographic).join(against, **limit)
    assert len(expected) > 0
    np.testing.assert_equal(vars(lazy.compute()), vars(expected))


@pytest.mark.parametrize("groups", [None, 30])
@pytest.mark.parametrize(
    "limit",
    [{"max_distance": 0}, {"max_distance": 25}, {"min_similarity": 0.4}, {"min_similarity": 0}],
    ids=str,
)
def test_it_equals_the_index(groups, limit):
    sequences = [*TRIPS, *walks(20, 6), [], *TRIPS[:3]]
    check(geoedit.dask.join(sequences, groups=groups, **limit), sequences, **limit)
    lazy = geoedit.dask.join(sequences, TRIPS[:20], groups=groups, **limit)
    check(lazy, sequences, TRIPS[:20], **limit)


@pytest.mark.parametrize("dimension", [1, 2, 5])
def test_points_that_match_across_the_edge_of_a_block(dimension):
    points = np.zeros((60, 1, dimension))
    points[:, 0, 0] = 1.99 * np.arange(-30, 30)
    lazy = geoedit.dask.join(points, min_similarity=0.001, groups=12)
    check(lazy, points, min_similarity=0.001)


def test_across_the_antimeridian():
    tracks = {at: trip / 1e5 + (60, 179.995) for at, trip in enumerate(TRIPS[:99])}
    tracks |= {-1 - at: track - (0, 360) for at, track in tracks.items()}
    options = {"geographic": True, "min_similarity": 0.5}
    check(geoedit.dask.join(tracks, groups=8, **options), tracks, **options)


def test_blocks_are_skipped_although_the_input_is_in_no_order_and_some_are_short():
    sequences = trips(2000)
    assert min(map(len, sequences)) == 0
    for limit in [{"min_similarity": 0.5}, {"max_distance": 5}]:
        # Without skipping there would be 820.
        assert 40 <= geoedit.dask.pairs(sequences, groups=40, **limit).npartitions < 300


def test_empty_input_and_empty_answers():
    assert geoedit.dask.join([], max_distance=1).compute().indices.shape == (0, 2)
    assert len(geoedit.dask.join([[0]], [[99]], max_distance=1).compute()) == 0
    assert geoedit.dask.pairs([[0]], [[99]], max_distance=1).compute(scheduler="sync") == []


def test_bags_delayed_collections_and_pickled_graphs():
    options = {"min_similarity": 0.5, "groups": 4}
    lazy = geoedit.dask.join(dask.bag.from_sequence(TRIPS, npartitions=7), **options)
    check(pickle.loads(pickle.dumps(lazy)), TRIPS, min_similarity=0.5)
    parts = [dask.delayed(trips)(count) for count in (40, 0, 70)]
    lazy = geoedit.dask.join(TRIPS, parts, **options)
    check(lazy, TRIPS, trips(40) + trips(70), min_similarity=0.5)


def write_tables(folder, sequences, files):
    paths = [folder / f"{number}.csv" for number in range(files)]
    for number, path in enumerate(paths):
        own = list(enumerate(sequences))[number::files]
        rows = (f"t{at},{x},{y}\n" for at, trip in own for x, y in trip)
        path.write_text("trip,x,y\n" + "".join(rows))
    return paths


def test_files_keep_their_ids(tmp_path):
    paths = write_tables(tmp_path, TRIPS, 5)
    read = geoedit.read_collection(paths, id="trip")
    options = {"min_similarity": 0.5, "groups": 4, "read": {"id": "trip"}}
    check(geoedit.dask.join(tmp_path, **options), read, min_similarity=0.5)
    (gym := tmp_path / "gym.gpx").write_text("<gpx></gpx>")
    with pytest.warns(UserWarning, match="passed over.*gym.gpx"):
        check(geoedit.dask.join([gym, *paths], **options), read, min_similarity=0.5)
    found = geoedit.Index(read).join(min_similarity=0.5)
    records = geoedit.dask.pairs(paths, **options).compute(scheduler="sync")
    keys = "a_index", "b_index", "a", "b", "distance", "similarity"
    columns = zip(found.indices, found.distances, found.similarities, strict=True)
    expected = [(i, j, found.ids[i], found.ids[j], *scores) for (i, j), *scores in columns]
    assert sorted(tuple(one[key] for key in keys) for one in records) == expected


def test_faults(tmp_path):
    def parts(*collections):
        return [dask.delayed(one, traverse=False) for one in collections]

    frame, missing = pd.DataFrame({"x": [0], "y": [1]}), tmp_path / "missing.gpx"
    tables = [tmp_path / "uv.csv", tmp_path / "vu.csv"]
    for table, header in zip(tables, ["u,v", "V,U"], strict=True):
        table.write_text(f"{header}\n0,1\n2,3\n")
    for source, keywords, error, message in [
        (tables, {}, ValueError, "vu.csv.*in the order"),
        (missing, {}, FileNotFoundError, "missing.gpx"),
        (missing, {"gap": 0}, ValueError, "gap"),
        (missing, {"groups": 0}, ValueError, "groups"),
        (missing, {"min_similarity": 1}, TypeError, "either"),
        (missing, {"read": {"colour": 1}}, TypeError, "colour"),
        (parts([[0]], [[0], [np.nan]]), {}, ValueError, r"part 1\[1\]: point 0"),
        (parts([[0]], [[[0, 0]]]), {}, ValueError, "1 dimensions, and some of 2"),
        (parts([frame], [frame[["y", "x"]]]), {}, ValueError, "columns"),
    ]:
        with pytest.raises(error, match=message):
            geoedit.dask.join(source, max_distance=1, **keywords)


def test_the_workers_read_and_one_may_be_killed_part_way(tmp_path):
    paths = write_tables(tmp_path, TRIPS, 12)
    read, client_process = geoedit.read_collection(paths, id="trip"), os.getpid()

    def load(path):
        assert os.getpid() != client_process
        return geoedit.read_collection(path, id="trip")

    with local_cluster(tmp_path) as cluster, Client(cluster) as client:
        options = {"min_similarity": 0.5, "groups": 12}
        # The first dies while the input is read and sorted, and the second during the join.
        client.register_plugin(killer(tmp_path / "sort"), name="killer")
        lazy = geoedit.dask.join(paths, read={"id": "trip"}, **options)
        assert (tmp_path / "sort").exists()
        client.wait_for_workers(2, timeout=120)
        client.register_plugin(killer(tmp_path / "join"), name="killer")
        check(lazy, read, min_similarity=0.5)
        assert (tmp_path / "join").exists()
        kept = geoedit.dask.pairs([dask.delayed(load)(path) for path in paths], **options).persist()
        assert kept.count().compute() == len(geoedit.Index(read).join(min_similarity=0.5))
