"""What it means for today's answer to keep the promise of the release's."""

import math

# Wording, times, work counters and the look of plots: the key and its type must stay, but no more.
FREE = {
    *("note", "notes", "warnings", "svg", "html", "stroke", "stroke-width"),
    *("read_seconds", "compute_seconds", "backend"),
    *("cells", "passes", "trials", "slides", "oracles"),
}
# Back ends agree this closely; see docs/engine.md.
RELATIVE = 1e-12
# Just over one step of GeoJSON's seventh decimal. It also covers metres counted from the Earth's
# centre, which round to about 1e-9 for each point.
ABSOLUTE = 1.1e-7


def breaches(old, new, path=""):
    """Yields a line for each place where `new` breaks with `old`. New keys break nothing."""
    if isinstance(old, float) and type(new) in (int, float):
        both_nan = math.isnan(old) and math.isnan(new)
        if not (both_nan or math.isclose(old, new, rel_tol=RELATIVE, abs_tol=ABSOLUTE)):
            yield f"{path} was {old}, is {new}"
    elif type(old) is not type(new):
        yield f"{path} was {old!r:.80}, is {new!r:.80}"
    elif isinstance(old, dict):
        for key in old:
            if key not in new:
                yield f"{path}.{key} is gone"
            elif key not in FREE or type(old[key]) is not type(new[key]):
                yield from breaches(old[key], new[key], f"{path}.{key}")
    elif isinstance(old, list | tuple):
        if len(old) != len(new):
            yield f"{path} had {len(old)} items, has {len(new)}"
        else:
            for index, pair in enumerate(zip(old, new, strict=True)):
                yield from breaches(*pair, f"{path}[{index}]")
    elif old != new:
        yield f"{path} was {old!r}, is {new!r}"


def assert_kept(old, new):
    found = list(breaches(old, new))
    assert not found, "\n".join(found[:10])
