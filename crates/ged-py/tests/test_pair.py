"""One pair: distances, alignments, windows and resampling."""

import json
import pickle
from xml.etree import ElementTree

import numpy as np
import pytest
from conftest import EXAMPLES, rescored, textbook, walks

import geoedit

METHODS = ["exact", "approx", "sqrt", "alpha"]
may_fall_back = pytest.mark.filterwarnings("ignore:the method fell back")


@pytest.mark.parametrize(
    ("a", "b", "gap", "expected"),
    [
        ([], [(0, 0), (1, 1)], 1, 2),
        ([], [], 1, 0),
        ([(0, 0)], [(3, 4)], 1, 2),
        ([(0, 0)], [(3, 4)], 3, 5),
        ([9, 9, 9, 0, 1], [0, 1], 1, 3),
        (range(1, 9), [10] * 8, 100, 44),
        (range(1, 9), [10] * 8, 1, 16),
        (range(10), range(5), 1, 5),
        ([0, 10, 20, 30], [0.5, 20, 30.25, 50], 1, 2.75),
        ([1e19, 2e19], [3e19, 4e19], 1, 4),
        (np.arange(1000.0), np.arange(1000.0) + 0.001, 1e12, 1),
    ],
)
def test_every_entry_point_agrees_in_either_order(a, b, gap, expected):
    for p, q in [(a, b), (b, a)]:
        found = [
            geoedit.distance(p, q, gap),
            geoedit.distance(p, q, gap, "approx"),
            geoedit.distance_within(p, q, expected + 1, gap),
            geoedit.align(p, q, gap).distance,
            rescored(p, q, geoedit.align(p, q, gap).pairs, gap),
            geoedit.pdist([p, q], gap)[0],
            geoedit.cdist([p], [q], gap)[0, 0],
            geoedit.nearest(p, [q], gap=gap).distances[0],
        ]
        assert found == pytest.approx([expected] * len(found), rel=1e-9)


@may_fall_back
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("dimension", [1, 2, 3, 7])
def test_every_method_brackets_the_textbook(method, dimension):
    for a, b in zip(walks(12, 25, dimension, 1), walks(12, 25, dimension, 2), strict=True):
        found, best = geoedit.align(a, b, 1.5, method, seed=3), textbook(a, b, 1.5)
        assert found.lower_bound - 1e-9 <= best <= found.distance + 1e-9
        assert found.exact or method != "exact"
        assert found.distance == pytest.approx(rescored(a, b, found.pairs, 1.5))
        assert found.distance == pytest.approx(geoedit.distance(a, b, 1.5, method, seed=3))
        assert found.similarity == pytest.approx(1 - found.distance / 1.5 / max(len(a) + len(b), 1))
        assert (found.method, found.gap) == (method, 1.5)


def test_dimensions_that_differ_are_both_named():
    with pytest.raises(ValueError, match=r"has 1 .* has 2"):
        geoedit.distance(np.zeros((10, 1)), np.zeros((10, 2)))
    with pytest.raises(ValueError, match=r"has 2 .* has 1"):
        geoedit.align(np.zeros((10, 2)), np.zeros(10))


def test_the_cutoff_is_inclusive():
    a, b = [0, 0, 0], [0.25, 0.25, 0.5]
    assert geoedit.distance_within(a, b, 1) == geoedit.align_within(a, b, 1).distance == 1
    assert geoedit.distance_within(a, b, 0.999) is geoedit.align_within(a, b, 0.999) is None


@pytest.mark.parametrize(
    ("keywords", "error"),
    [({"gap": gap}, ValueError) for gap in (0, -1, np.nan, np.inf)]
    + [({"threads": threads}, ValueError) for threads in (0, -1)]
    + [
        ({"gap": "10m"}, TypeError),
        ({"gap": True}, TypeError),
        ({"method": "dtw"}, ValueError),
        ({"method": None}, TypeError),
        ({"threads": 1.5}, TypeError),
        ({"seed": -1}, ValueError),
        ({"alpha": 2}, ValueError),
        ({"time_limit": 1}, ValueError),
        ({"time_limit": -1, "method": "approx"}, ValueError),
        ({"progress": "yes"}, TypeError),
        ({"geographic": "no"}, TypeError),
    ],
)
def test_a_bad_option_is_named(keywords, error):
    with pytest.raises(error, match=next(iter(keywords))):
        geoedit.distance([0], [1], **keywords)
    with pytest.raises(error, match=next(iter(keywords))):
        geoedit.pdist([], **keywords)


def test_numpy_scalars_are_options_too():
    options = {"threads": np.int64(1), "seed": np.uint8(1), "geographic": np.False_}
    assert geoedit.distance([0], [9], np.float32(2), **options) == 4


def test_the_papers_methods_say_when_they_give_up_or_clamp():
    line = np.arange(100.0) * 10
    with pytest.warns(UserWarning, match="empty matching"):
        assert geoedit.distance(line, line + 5000, method="sqrt") == 200
    with pytest.warns(UserWarning, match="clamped"):
        assert geoedit.align(line, line, method="alpha", alpha=1000).alpha < 10


def test_the_antimeridian_is_crossed_the_short_way():
    west, east = (0, 179.9999), (0, -179.9999)
    assert geoedit.distance([west], [east], 100, geographic=True) == pytest.approx(22.264, abs=1e-3)
    assert geoedit.distance([(0, -180.09)], [(0, 179.91)], geographic=True) < 1e-6
    even = geoedit.resample([west, east], count=3, geographic=True)
    assert abs(even).tolist() == [[0, 179.9999], [0, 180], [0, 179.9999]]


def test_long_input_needs_no_table():
    a = np.column_stack([10.0 * np.arange(120_000), np.zeros(120_000)])
    found = geoedit.align(a, np.delete(a, np.s_[::100], axis=0) + [0, 0.25])
    assert (found.distance, found.pairs.shape) == (30_900, (118_800, 2))


def test_an_alignment_keeps_its_own_points_and_pickles():
    a, b = np.array([[0.0, 0], [10, 8], [20, 0]]), np.array([[0.0, 0], [20, 0]])
    found = geoedit.align(a, b)
    a[:] = 0
    with pytest.raises(ValueError, match="read-only"):
        found.pairs[0, 0] = 1
    copy = pickle.loads(pickle.dumps(found))
    assert copy.pairs.tolist() == [[0, 0], [2, 1]]
    assert copy.divergences == (geoedit.Divergence("a", 1, 2, np.hypot(10, 8), 0, 8),)
    assert (repr(copy), copy.svg()) == (repr(found), found.svg())
    assert pickle.loads(pickle.dumps(copy)).divergences == copy.divergences


@pytest.mark.parametrize("dimension", [1, 2, 5])
def test_an_alignment_draws_itself(dimension):
    a, b = walks(2, 50, dimension)
    for found in (geoedit.align(a, b), geoedit.align([], b), geoedit.align([], [])):
        assert found.pairs.shape[1] == 2
        picture = ElementTree.fromstring(found._repr_svg_())
        decimals = 0 if found.similarity in (0, 1) else 1
        assert f"{found.similarity:.{decimals}%} alike" in "".join(picture.itertext())


def test_plots_follow_the_extension(tmp_path):
    found = geoedit.align(*(geoedit.read(EXAMPLES / f"{d}.gpx") for d in ("monday", "thursday")))
    for name, text in [("a.svg", found.svg()), ("a.HTML", found.html())]:
        found.plot(tmp_path / name)
        assert (tmp_path / name).read_text("utf-8") == text
        assert "monday.gpx" in text and "Not the same route" in text
    assert "a took 23:05" in found.svg()
    kinds = [one["properties"]["kind"] for one in json.loads(found.geojson())["features"]]
    assert (kinds.count("track"), kinds.count("divergence")) == (2, len(found.divergences))
    with pytest.raises(ValueError, match=r"\.svg"):
        found.plot(tmp_path / "a.png")
    with pytest.raises(ValueError, match="latitude"):
        geoedit.align([0], [0]).plot(tmp_path / "a.geojson")
    assert len(list(tmp_path.iterdir())) == 2


def test_resampling_removes_the_sampling_rate():
    sparse, dense = [(0, 0), (100, 0)], [(x, 0) for x in range(0, 101, 10)]
    assert geoedit.distance(sparse, dense) == 9
    assert "geoedit.resample with step=" in geoedit.align(sparse, dense).notes[-1]
    assert geoedit.distance(geoedit.resample(sparse, 10), geoedit.resample(dense, 10)) == 0
    assert geoedit.resample([0, 3], count=4).tolist() == [0, 1, 2, 3]
    assert geoedit.resample([], 1).shape == (0,)


def test_a_resampled_recording_keeps_what_it_knew():
    track = geoedit.Recording([[0, 0, 5], [0, 0.001, 5]], geographic=True, times=[0, 8], name="t")
    even = geoedit.resample(track, 30)
    assert (even.geographic, even.name, even.times.tolist()) == (True, "t", [0, 2, 4, 6, 8])
    assert even.points[2] == pytest.approx([0, 0.0005, 5], abs=1e-5)


@pytest.mark.parametrize(
    ("keywords", "error"),
    [({}, TypeError), ({"step": 1, "count": 2}, TypeError), ({"count": 2.5}, TypeError)]
    + [({"step": step}, ValueError) for step in (0, np.nan, 1e-30)]
    + [({"count": count}, ValueError) for count in (1, -1, 10**30)],
)
def test_bad_resampling_is_refused(keywords, error):
    with pytest.raises(error):
        geoedit.resample([0, 1], **keywords)


def test_find_gives_the_best_windows():
    assert geoedit.find([10, 20], [0, 0, 10, 20, 0]) == [geoedit.Window(2, 4, 0, 1)]
    windows = geoedit.find([10, 20], [10, 20.5, 0, 10, 20], k=5)
    assert [(w.start, w.end, w.distance) for w in windows] == [(3, 5, 0), (0, 2, 0.5)]
    assert pickle.loads(pickle.dumps(windows)) == windows
    with pytest.raises(ValueError, match=r"^long: point 1"):
        geoedit.find([0], [0, np.nan])
