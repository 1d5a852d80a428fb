from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from . import _native
from ._errors import warn_of
from ._job import Job
from ._layout import Layout
from ._pipeline import FileName, Recipe
from ._shapes import to_json


@dataclass(frozen=True)
class Progress:
    """A new best layout."""

    seconds: float
    utilisation: float
    placed: int
    unplaced: int


def solve(
    job: Job,
    *,
    time: float | None = None,
    iterations: int | None = None,
    seed: int = 1,
    threads: int | None = None,
    pipeline: FileName | None = None,
    script: FileName | Iterable[FileName] = (),
    options: Mapping[str, object] | None = None,
    start: Layout | Mapping[str, Any] | None = None,
    progress: Callable[[Progress], object] | None = None,
) -> Layout:
    """Nests a job. Other Python threads run meanwhile, and Ctrl-C ends the search and returns its best layout.

    Args:
        time: Seconds to search. With neither this nor `iterations`, 10.
        iterations: A limit per thread. With the same seed and threads, such a run repeats exactly.
        threads: By default, one per core.
        pipeline: A pipeline file, or the name of a built-in one such as `saw`.
        script: Rhai constraints, an objective or strategies, which are added to the pipeline.
        options: Options of its plugins, by `OPTION` or `PLUGIN.OPTION`.
        start: A layout to continue from. Its locked placements stay.
        progress: Called on this thread with each new best. What it raises ends the search, and is passed on.
    """
    if threads is not None and not 1 <= threads <= 1024:
        raise ValueError("`threads` must be from 1 to 1024")

    def listener(seconds: float, utilisation: float, placed: int, unplaced: int) -> None:
        if progress is not None:
            progress(Progress(seconds, utilisation, placed, unplaced))

    recipe = Recipe.of(pipeline, script, options)
    effort = (time, iterations, seed, threads or 0)
    solution = _native.solve(job._native, recipe.native(), effort, None if start is None else _text(start), listener)
    known = job._native.warnings()
    warn_of(message for message in solution.warnings() if message not in known)
    return Layout(job, recipe, solution)


def check(
    job: Job,
    layout: Layout | Mapping[str, Any],
    *,
    pipeline: FileName | None = None,
    script: FileName | Iterable[FileName] = (),
    options: Mapping[str, object] | None = None,
) -> list[str]:
    """Every fault of a layout, or of a dictionary in the format of a layout file. Without any, it can be cut."""
    return _native.check(job._native, Recipe.of(pipeline, script, options).native(), _text(layout))


def _text(layout: Layout | Mapping[str, Any]) -> str:
    return layout._text if isinstance(layout, Layout) else to_json(layout)
