"""Routes and efforts. The rules are tested in Rust; here, that everything crosses whole."""

import pickle
from itertools import pairwise

import numpy as np
import pytest

import geoedit


def walk(corners, seconds_a_point=1.0):
    legs = [np.linspace(p, q, 101)[1:] for p, q in pairwise(corners)]
    points = np.concatenate([[corners[0]], *legs])
    return geoedit.Recording(points, times=seconds_a_point * np.arange(len(points)))


def test_a_verdict_has_its_detours_stops_and_splits():
    a = walk([(0, 0), (400, 0), (600, 0), (1000, 0)])
    b = walk([(0, 1), (400, 1), (500, 200), (600, 1), (1000, 1)])
    b.times[50:] += 300
    b.points[49] = b.points[50]
    found = geoedit.compare_routes(a, b, tolerance=10)
    (detour,), (stop,) = found.detours, found.stops
    assert (found.same, found.direction, found.tolerance) == (False, "same", 10)
    assert (detour.kind, detour.side, detour.latitude) == ("detour", "b", None)
    assert detour.max_offset == pytest.approx(200, abs=3)
    assert b.points[detour.b.start : detour.b.end, 1].max() == 200
    assert (stop.side, round(stop.seconds, -1)) == ("b", 300)
    assert found.offset.median == pytest.approx(1)
    last = found.splits[-1]
    assert (last.along, last.a_seconds, last.b_seconds) == pytest.approx((1000, 300, 700))
    assert "not the same route" in str(found)
    assert pickle.loads(pickle.dumps(found)) == found
    assert b"geoedit._" not in pickle.dumps(found)


def test_a_slice_reverses_a_recording_with_its_times():
    run = walk([(0, 0), (900, 0), (900, 500)])
    found = geoedit.compare_routes(run, run[::-1], tolerance=10)
    assert (found.same, found.direction) == (True, "reversed")
    assert found.splits[-1].b_seconds == pytest.approx(200, abs=1)


def test_plain_input_needs_a_tolerance():
    with pytest.raises(ValueError, match="tolerance must be given"):
        geoedit.compare_routes([[0, 0], [1, 1]], [[0, 0], [1, 1]])


def test_efforts_carry_the_ids_of_their_tracks():
    way, segment = [(0, 0), (1000, 0)], [(200, 0), (700, 0)]
    tracks = {"slow": walk(way, 3), "plan": np.array(way), "quick": walk(way, 2)}
    with pytest.warns(UserWarning, match="1 of 3 tracks"):
        found = geoedit.efforts(segment, tracks, tolerance=10)
    assert [(e.id, e.index, round(e.seconds)) for e in found] == [
        ("quick", 2, 100),
        ("slow", 0, 150),
    ]
    (only,) = geoedit.efforts(segment, iter([tracks["slow"]]), tolerance=10)
    assert (only.id, only.start_time) == (0, pytest.approx(60))


def test_a_constant_height_is_noted_and_removed():
    north = np.linspace(47, 47.01, 200)
    a, b = (
        geoedit.Recording(np.c_[north, np.full(200, 8), base + 1e3 * (north - 47)], geographic=True)
        for base in (400, 450)
    )
    assert geoedit.compare_routes(a, b).same
    assert "level_heights" in geoedit.align(a, b).notes[0]
    assert geoedit.align(a, geoedit.level_heights(a, b)).similarity > 0.999


def test_the_picture_of_two_tracks_leads_with_the_verdict():
    a, b = (np.c_[np.linspace(47, 47.01, count), np.full(count, 8)] for count in (20, 300))
    assert "same route" in geoedit.align(a, b, geographic=True).svg()


def test_a_table_keeps_its_times_and_gives_one_sequence_by_id(tmp_path):
    path = tmp_path / "trips.csv"
    path.write_text("id,time,x\n7,2026-05-11T07:00:00Z,1\n8,2026-05-11T07:00:05Z,2\n")
    trips = geoedit.read_collection(path, id="id")
    picked = geoedit.read(path, id="id", pick=8)
    assert picked.points.tolist() == [[2]] and picked.times - trips["7"].times == 5
    with pytest.raises(ValueError, match="pick needs a table"):
        geoedit.read(path, pick=8)


def test_groups_have_their_ids_times_and_reverses():
    way = [(0, 0), (900, 0), (900, 500)]
    tracks = {"other": np.array([(0, 5e3), (800, 5e3)]), "slow": walk(way, 3)}
    tracks |= {"back": walk(way[::-1]), "quick": walk(way, 2)}
    tracks["quick"].times += 1000
    out, *rest = groups = geoedit.group(tracks, tolerance=10)
    assert out.members == ["slow", "quick"] and out.representative in out.members
    assert (out.best, out.best_seconds, out.first_time, out.last_time) == ("quick", 400, 0, 1000)
    assert out.length == pytest.approx(1400, rel=0.01) and groups[out.reverse].members == ["back"]
    assert {one.representative: one.best for one in rest} == {"other": None, "back": "back"}
    assert geoedit.group(iter(tracks.values()), tolerance=10)[0].members == [1, 3]


def test_groups_by_similarity():
    def members(**options):
        return [one.members for one in geoedit.group([[0], [9], [0.8]], **options)]

    assert members() == members(min_similarity=0.7, gap=2) == [[0, 2], [1]]
    assert len(members(min_similarity=0.7)) == 3 and geoedit.group([]) == []
    with pytest.raises(ValueError, match="min_similarity"):
        members(min_similarity=2)
