"""What the peer scripts share: the request, the reply and the timing rule of the Rust suites."""

import json
import sys
import time
from collections.abc import Callable
from typing import Any, TypeVar

Answer = TypeVar("Answer")

ONCE_BEYOND_BUDGETS = 5
FEWEST_SAMPLES = 3
MOST_SAMPLES = 1001


def request() -> Any:
    """What the suite passed to `Bench::python`."""
    return json.loads(sys.argv[1])


def reply(value: object) -> None:
    """Hands the result back to the suite."""
    print(json.dumps(value))


def median_seconds(call: Callable[[], Answer], budget: float) -> tuple[float, Answer]:
    """The median time of a call and its last answer, which the suite checks."""
    begun = time.perf_counter()
    samples: list[float] = []
    while True:
        start = time.perf_counter()
        answer = call()
        end = time.perf_counter()
        samples.append(end - start)
        count = len(samples)
        once = samples[0] >= ONCE_BEYOND_BUDGETS * budget
        spent = count >= MOST_SAMPLES or end - begun >= budget
        if once or (spent and count >= FEWEST_SAMPLES and count % 2 == 1):
            return sorted(samples)[count // 2], answer
