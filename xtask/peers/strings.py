"""Times the edit distance and the alignment of two files with edlib and WFA2."""

from collections.abc import Callable
from pathlib import Path

import edlib
from pywfa import WavefrontAligner

from timing import median_seconds, reply, request

# pywfa takes only ASCII and upper-cases it, and WFA2 ends its strings with "!" and "?".
SAFE = [chr(code) for code in range(1, 128) if not chr(code).islower() and chr(code) not in "!?"]


def respelled(a: bytes, b: bytes) -> tuple[str, str]:
    """The strings in letters that both peers keep apart, which leaves their distance as it is."""
    used = sorted(set(a) | set(b))
    if len(used) > len(SAFE):
        raise ValueError(f"pywfa cannot tell {len(used)} different bytes apart")
    letters = dict(zip(used, SAFE, strict=False))
    return a.decode("latin-1").translate(letters), b.decode("latin-1").translate(letters)


def timed(call: Callable[[], int], budget: float) -> dict[str, float]:
    """The median seconds of a call, and the distance that it gives."""
    seconds, distance = median_seconds(call, budget)
    return {"seconds": seconds, "distance": distance}


def with_edlib(a: str, b: str, task: str) -> Callable[[], int]:
    """A call of edlib, on the bytes that it takes without conversion."""
    query, target = a.encode(), b.encode()
    return lambda: edlib.align(query, target, task=task)["editDistance"]


def with_wfa(a: str, b: str, scope: str, memory_mode: str) -> Callable[[], int]:
    """A call of an aligner that is set up beforehand, and keeps its buffers."""
    aligner = WavefrontAligner(
        a, distance="levenshtein", span="end-to-end", scope=scope, memory_mode=memory_mode
    )
    return lambda: abs(aligner.wavefront_align(b))


def main() -> None:
    """Answers the suite `string-peers`."""
    asked = request()
    a, b = respelled(Path(asked["a"]).read_bytes(), Path(asked["b"]).read_bytes())
    calls = [
        with_edlib(a, b, "distance"),
        with_wfa(a, b, "score", "biwfa"),
        with_edlib(a, b, "path"),
        with_wfa(a, b, "full", "biwfa"),
    ]
    reply([timed(call, asked["budget"]) for call in calls])


if __name__ == "__main__":
    main()
