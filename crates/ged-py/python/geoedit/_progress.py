"""The progress line that `progress=True` shows."""

import sys
import time

from ._types import Callback, Progress

_DELAY_SECONDS = 0.5
_WIDTH = 30


def callback(progress: Progress) -> Callback | None:
    """What the native code is to call with the share that is done."""
    if progress is False or progress is None:
        return None
    if progress is True:
        return _Bar()
    if not callable(progress):
        raise TypeError(f"progress must be True, False or a function, not {progress!r}")
    return progress


class _Bar:
    """Redraws one line of standard error, once the work has proved slow."""

    def __init__(self) -> None:
        self._start = time.monotonic()
        self._shown = ""

    def __call__(self, share: float) -> None:
        seconds = time.monotonic() - self._start
        line = f"[{'=' * int(share * _WIDTH):{_WIDTH}}] {int(share * 100):3}% {int(seconds)} s"
        if seconds >= _DELAY_SECONDS and line != self._shown:
            print(f"\r{line}", end="\n" if share == 1 else "", file=sys.stderr, flush=True)
            self._shown = line
