"""The comparison itself: what it lets pass, and what it does not."""

import pytest
from promise import breaches


@pytest.mark.parametrize(
    ("old", "new", "count"),
    [
        ({"a": 1}, {"a": 1, "b": 2}, 0),
        ({"a": 1, "b": None}, {"a": 1}, 1),
        ({"a": [{"b": "m"}]}, {"a": [{"b": "km"}]}, 1),
        ([1, 2], [1, 2, 3], 1),
        (4455.3, 4455.3 + 1e-9, 0),
        (4455.3, 4455.3 + 1e-6, 1),
        (1.0, float("nan"), 1),
        (1, 1.0, 1),
        (1.0, True, 1),
        ({"notes": ["far"]}, {"notes": ["far apart", "sparse"]}, 0),
        ({"notes": ["far"]}, {"notes": "far"}, 1),
    ],
)
def test_breaches(old, new, count):
    assert len(list(breaches(old, new))) == count
