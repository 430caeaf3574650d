from typing import Any, Literal

from ._types import Callback, Collections, Indices, Method, Options, Path, Reals

VERSION: str

def distance(
    a: Reals, b: Reals, options: Options, max_distance: float | None, progress: Callback | None
) -> tuple[float | None, list[str]]: ...
def align(
    a: Reals, b: Reals, options: Options, max_distance: float | None, progress: Callback | None
) -> tuple[tuple[float, float, float, float, Method, float | None], Indices, list[str]] | None: ...
def notes(
    a: Reals, b: Reals, options: Options, figures: tuple[float, float, float]
) -> list[str]: ...
def divergences(
    a: Reals, b: Reals, options: Options, pairs: Indices
) -> list[tuple[Literal["a", "b"], int, int, float, float, float]]: ...
def render(
    a: Reals, b: Reals, options: Options, pairs: Indices, captions: dict[str, Any], file: Path
) -> str: ...
def find(
    query: Reals, long: Reals, options: Options, k: int, progress: Callback | None
) -> list[tuple[int, int, float, float]]: ...
def resample(
    points: Reals, times: Reals | None, geographic: bool, step: float | None, count: int | None
) -> tuple[Reals, Reals | None]: ...
def matrix(
    collections: Collections, options: Options, measure: str, progress: Callback | None
) -> Reals: ...
def nearest(
    collections: Collections, options: Options, measure: str, k: int, progress: Callback | None
) -> tuple[Indices, Reals, Reals]: ...
def check(collections: Collections, options: Options, measure: str) -> None: ...
def read(
    path: Path, content: bytes | None, keywords: dict[str, Any]
) -> tuple[tuple[Reals, Reals | None], bool, str, list[str]]: ...
def read_collection(
    paths: list[Path], keywords: dict[str, Any], threads: int | None
) -> tuple[list[tuple[str, Reals, bool]], str, list[str]]: ...
