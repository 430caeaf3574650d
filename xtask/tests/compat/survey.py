"""What a program can see of whichever `geoedit` is imported.

Run as a script under the release's package, it pickles the survey to standard output.
"""

import dataclasses
import inspect
import json
import os
import pickle
import sys
from pathlib import Path

import dask
import numpy as np

import geoedit
import geoedit.dask

PROTOCOLS = {"__array__", "__getitem__", "__iter__", "__len__", "_repr_svg_"}


def members(owner):
    fields = dataclasses.fields(owner) if dataclasses.is_dataclass(owner) else ()
    names = {*dir(owner), *(field.name for field in fields)}
    return sorted(name for name in names if name[0] != "_" or name in PROTOCOLS)


def interface():
    """Every public name, with its parameters if it can be called."""
    found = {"geoedit.__version__": geoedit.__version__}
    for module in (geoedit, geoedit.dask):
        for name in module.__all__:
            path, item = f"{module.__name__}.{name}", getattr(module, name)
            found[path] = item
            if inspect.isclass(item):
                found |= {
                    f"{path}.{member}": getattr(item, member, None) for member in members(item)
                }
    return {path: parameters(item) if callable(item) else None for path, item in found.items()}


def parameters(function):
    """The name, kind and default of each; the default is None if there is none."""
    return [
        (p.name, p.kind, None if p.default is p.empty else repr(p.default))
        for p in inspect.signature(function).parameters.values()
    ]


def results():
    """One or more of every kind of thing that the package returns."""
    examples = Path(os.environ["RELEASED_EXAMPLES"])
    monday, thursday, segment = (
        geoedit.read(examples / name) for name in ("monday.gpx", "thursday.gpx", "segment.geojson")
    )
    letters = geoedit.read_collection(examples / "letters.csv", id="id")
    letter = letters["V1"]
    return {
        "track": monday,
        "track with heights": geoedit.read(examples / "monday.gpx", elevation=True),
        "signal": geoedit.read(examples / "signal.npy"),
        "slice": monday[10:20],
        "resampled": geoedit.resample(monday, 50),
        "own recording": geoedit.Recording([1, 2], times=[0, np.nan], name="own"),
        "collection": letters,
        **{
            f"alignment by {method}": geoedit.align(monday, thursday, 200, method)
            for method in ("exact", "approx", "sqrt", "alpha")
        },
        "plain alignment": geoedit.align_within(letter.points, letters["V2"].points, 99, threads=1),
        "divergence": geoedit.align(monday, thursday).divergences[0],
        "distances": [geoedit.distance(monday, thursday), geoedit.distance_within([0], [9], 1)],
        "matrices": [geoedit.pdist(letters), geoedit.cdist([letter], letters, 2)],
        "windows": geoedit.find(segment, monday),
        "nearest": geoedit.nearest(letter, letters, 3),
        "nearest of each": geoedit.nearest_each(letters, letters, 2, measure="similarity"),
        "nearest others": geoedit.nearest_others(letters),
        "lazy matrix": geoedit.dask.matrix(letters, gap=2, method="alpha", seed=3, groups=2),
        "lazy nearest": geoedit.dask.nearest(letter, letters, 3, groups=2),
        "lazy nearest others": geoedit.dask.nearest_others([monday, thursday, segment], groups=2),
    }


def contents(value):
    """All that can be read from a result, as plain data."""
    if dask.is_dask_collection(value):
        return contents(value.compute())
    if isinstance(value, np.ndarray):
        return {"dtype": str(value.dtype), "values": value.tolist()}
    if isinstance(value, dict):
        return [(key, contents(item)) for key, item in value.items()]
    if isinstance(value, list | tuple):
        return type(value)(map(contents, value))
    if not type(value).__module__.startswith("geoedit"):
        return value
    attributes = {name: getattr(value, name) for name in members(value)}
    found = {name: contents(item) for name, item in attributes.items() if not callable(item)}
    if isinstance(value, geoedit.Alignment):
        found |= {"svg": value.svg(), "html": value.html()}
        try:
            found["geojson"] = json.loads(value.geojson())
        except ValueError:
            found["geojson"] = "refused"
    return found | {"class": type(value).__name__}


def record(result):
    # An alignment keeps what it has worked out, so its pickle differs once it has been read.
    fresh = pickle.dumps(result)
    return {"contents": contents(result), "pickles": [fresh, pickle.dumps(result)]}


if __name__ == "__main__":
    survey = {
        "package": geoedit.__file__,
        "interface": interface(),
        "results": {name: record(result) for name, result in results().items()},
    }
    pickle.dump(survey, sys.stdout.buffer)
