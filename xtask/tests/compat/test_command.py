"""Today's command beside the release's: flags, exit statuses, JSON, and the files written."""

import csv
import json
import os
import re
import shutil
import subprocess

import numpy as np
import pytest
from promise import assert_kept

RUNS = "monday.gpx thursday.gpx"
SIGNALS = "signal.npy signal_glitch.npy"
LETTERS = "letters.csv --id id"
METHODS = ["exact", "approx", "sqrt", "alpha"]
SUBCOMMANDS = ["", "info", "find", "nearest", "matrix", "completions"]

# The command lines, under the exit status of each. A file named out.* is compared too.
CASES = {
    0: [
        *(f"{RUNS} --json --method {m} --plot out.geojson --pairs out.csv" for m in METHODS),
        *(f"{RUNS} --json -m {m} --gap 200 --seed 7 --pairs out.csv" for m in METHODS),
        *(f"{SIGNALS} --json -m {m} --distance-only" for m in METHODS),
        *(f"matrix {LETTERS} --json --method {m}" for m in METHODS),
        f"{RUNS} --json --stats --threads 2 --gap 0.02km --elevation",
        f"{RUNS} --json --gap 200 --alpha 4 -j 1",
        f"{RUNS} --json --time-limit 600",
        f"{RUNS} --json --resample-to 200 -g 50ft --max-decompressed 1MiB",
        f"{SIGNALS} --json",
        "plan.geojson thursday.gpx --json --resample 5m --plot out.geojson",
        "a.csv b.csv --json --max-distance 2.75 --quiet",
        "a.csv b.csv --pairs - -q",
        "info monday.gpx --json",
        "info monday.gpx --json --elevation",
        "info plan.geojson --json --format geojson",
        "info signal.npy --json --stats",
        "info letter.csv --json --columns y,x --coordinates lon-lat --skip-missing",
        "info letter.csv --json --delimiter , --decimal point --header 1",
        "find segment.geojson monday.gpx --json --resample 5m --stats",
        "find segment.geojson thursday.gpx --json --gap 30m",
        "find a.csv b.csv --json -k 2",
        f"nearest letter.csv {LETTERS} --json",
        f"nearest letter.csv {LETTERS} --json -k 3 --measure similarity --stats",
        f"nearest letters.csv {LETTERS} --json -k 2",
        f"nearest --leave-one-out {LETTERS} --json --resample-to 16",
        f"matrix {LETTERS}",
        f"matrix {LETTERS} --measure similarity -o out.npy",
        f"matrix plan.geojson --against {RUNS} --json --stats",
        f"matrix plan.geojson --against {RUNS} --output out.csv",
    ],
    1: [f"{RUNS} --json -m {m} --max-distance 1km --pairs out.csv" for m in METHODS],
    2: [
        "a.csv missing.csv --json",
        "a.csv monday.gpx --json",
        "a.csv b.csv --gap 0",
        "a.csv b.csv --plot out.geojson",
        "a.csv b.csv --no-such-flag",
        "info missing.csv",
        "find a.csv monday.gpx",
        "nearest a.csv",
        "matrix a.csv monday.gpx",
        "completions no-such-shell",
    ],
}
# Their output is wording, so only their success is promised.
WORDED = [
    *(f"{RUNS} --plot plot.{kind}" for kind in ("svg", "html")),
    *(f"completions {shell}" for shell in ("bash", "elvish", "fish", "powershell", "zsh")),
    *("--help", "-h", "help find", "--version", "-V"),
]


def run(program, line, folder=None):
    command = [os.environ[program], *line.split()]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)


def cell(text):
    try:
        return float(text)
    except ValueError:
        return text


def parsed(text):
    """JSON, or else CSV."""
    if text.startswith("{"):
        return json.loads(text)
    return [[cell(text) for text in row] for row in csv.reader(text.splitlines())]


def outcome(program, line, scratch):
    """All that a script could see of one run among the release's examples."""
    folder = shutil.copytree(os.environ["RELEASED_EXAMPLES"], scratch / program)
    ran = run(program, line, folder)
    files = {
        file.name: np.load(file).tolist() if file.suffix == ".npy" else parsed(file.read_text())
        for file in folder.glob("out.*")
    }
    return {"status": ran.returncode, "output": parsed(ran.stdout), "files": files}


@pytest.mark.parametrize(("status", "line"), [(s, line) for s in CASES for line in CASES[s]])
def test_answers(status, line, tmp_path):
    old, new = (outcome(program, line, tmp_path) for program in ("RELEASED_GED", "GED"))
    assert old["status"] == status, "the case does not do in the release what it is meant to"
    assert_kept(old, new)
    assert old["files"].keys() == new["files"].keys()


@pytest.mark.parametrize("line", WORDED)
def test_worded_output(line, tmp_path):
    ran = run("GED", line, shutil.copytree(os.environ["RELEASED_EXAMPLES"], tmp_path / "examples"))
    assert ran.returncode == 0 and ran.stdout, ran.stderr


def flags(program, subcommand):
    """Each flag in the help, short or long, and whether it takes a value."""
    text = run(program, f"{subcommand} --help").stdout
    lines = re.findall(r"^ {2,6}(-[\w-]+(?:, -[\w-]+)?)( <)?", text, re.MULTILINE)
    return {flag: bool(value) for names, value in lines for flag in names.split(", ")}


@pytest.mark.parametrize("subcommand", SUBCOMMANDS)
def test_flags(subcommand):
    old = flags("RELEASED_GED", subcommand)
    assert "--help" in old
    assert_kept(old, flags("GED", subcommand))
    used = " ".join(CASES[0] + WORDED).split()
    assert old.keys() <= set(used), "a released flag is in none of the cases"
