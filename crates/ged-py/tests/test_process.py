"""Long calls leave the interpreter alive: threads, signals, progress and forks."""

import contextlib
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import geoedit

posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and fork")

# Each call would take many minutes, so the tests that it ends at all show that it was stopped.
SETUP = "cloud = numpy.random.default_rng(0).normal(0, 8, (2, 1_500_000, 2))"
ENDLESS = [
    "geoedit.distance(*cloud, 10, progress=progress)",
    "geoedit.align(*cloud, 10, threads=1, progress=progress)",
    "geoedit.distance(*cloud, 10, 'approx', time_limit=600, progress=progress)",
    "geoedit.distance(*cloud, 10, 'alpha', alpha=5, progress=progress)",
    "geoedit.find(*cloud, gap=10, progress=progress)",
    "geoedit.cdist(*cloud.reshape(2, 3000, 500, 2), 10, progress=progress)",
    "geoedit.nearest_others(cloud.reshape(6000, 500, 2), gap=10, progress=progress)",
]


class Enough(Exception):
    pass


def busy_pair(n):
    return np.random.default_rng(0).normal(0, 8, (2, n, 2))


@posix
def test_ctrl_c_raises_and_the_interpreter_lives():
    script = f"""
import numpy, geoedit, signal, threading
signal.signal(signal.SIGINT, signal.default_int_handler)
{SETUP}
progress = False
for call in {ENDLESS!r}:
    # An interrupt that passes through eval would make Python exit as if it had not been caught.
    work = eval("lambda: " + call)
    try:
        threading.Timer(0.3, print, ["running"]).start()
        work()
    except KeyboardInterrupt:
        print("stopped", geoedit.distance([0], [0.5]))
"""
    command = [sys.executable, "-u", "-c", script]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as child:
        watchdog = threading.Timer(120, child.kill)
        watchdog.start()
        try:
            for call in ENDLESS:
                # The timer's thread could not print if the call held the interpreter lock.
                assert child.stdout.readline() == "running\n", call
                child.send_signal(signal.SIGINT)
                assert child.stdout.readline() == "stopped 0.5\n", call
            assert child.wait() == 0
        finally:
            watchdog.cancel()
            child.kill()


@pytest.mark.skipif(not os.path.isdir("/proc/self/task"), reason="counts threads as Linux does")
def test_an_exception_from_progress_ends_the_work_and_its_threads():
    def progress(_):
        raise Enough

    def workers():
        names = []
        for task in os.listdir("/proc/self/task"):
            with contextlib.suppress(OSError), open(f"/proc/self/task/{task}/comm") as name:
                names.append(name.read())
        return names.count("geoedit\n")

    with pytest.raises(Enough):
        geoedit.distance(*busy_pair(1_500_000), 10, progress=progress)
    for _ in range(300):
        if not workers():
            return
        time.sleep(0.1)
    pytest.fail("the work goes on")


def test_progress_rises_on_the_calling_thread():
    shares = []

    def progress(share):
        assert threading.current_thread() is threading.main_thread()
        shares.append(share)
        if len(set(shares)) == 3:
            raise Enough

    with pytest.raises(Enough):
        geoedit.pdist(busy_pair(500_000).reshape(2000, 500, 2), 10, progress=progress)
    assert shares == sorted(shares) and 0 <= shares[0] < shares[-1] < 1


def test_progress_ends_with_one():
    shares = []
    geoedit.distance([0], [1], progress=shares.append)
    assert shares == [1.0]


def test_the_bar_shows_only_for_slow_work(capsys, monkeypatch):
    geoedit.distance([0], [1], progress=True)
    assert capsys.readouterr().err == ""
    monkeypatch.setattr(geoedit._progress, "_DELAY_SECONDS", 0)
    geoedit.distance([0], [1], progress=True)
    assert "==] 100%" in capsys.readouterr().err


def parallel_work(_):
    cloud = busy_pair(6000)
    pairs = geoedit.pdist(cloud.reshape(40, 300, 2), 10, threads=2)
    return geoedit.distance(*cloud, 10, threads=2), pairs.sum()


@posix
@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_forked_worker_does_not_hang():
    expected = parallel_work(None)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map_async(parallel_work, range(2)).get(timeout=120) == [expected] * 2


def test_threads_may_share_the_input():
    with ThreadPoolExecutor(4) as pool:
        cloud = busy_pair(4000)
        found = set(pool.map(lambda _: geoedit.distance(*cloud, 10), range(8)))
    assert found == {geoedit.distance(*cloud, 10, threads=1)}
