import json
import math
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _native
from ._job import Job
from ._pipeline import FileName, Recipe

if TYPE_CHECKING:
    from shapely import Polygon


@dataclass(frozen=True)
class Placement:
    """Where one copy lies: its drawing is mirrored (x negated), turned counter-clockwise, then moved by (x, y)."""

    part: str
    sheet: int
    """The index of a physical sheet: one that is cut three times has three indices."""
    stock: str
    x: float
    y: float
    rotation: float
    """In degrees."""
    mirror: bool


@dataclass(frozen=True)
class Unplaced:
    """Copies of a part that found no place."""

    part: str
    quantity: int
    reason: str


class Layout:
    """What `solve` returns. It has passed every rule on the true shapes, and shows itself in a notebook."""

    def __init__(self, job: Job, recipe: Recipe, solution: _native.Solution) -> None:
        self.job = job
        self.interrupted = solution.interrupted
        """Whether Ctrl-C ended the search early."""
        self._recipe = replace(recipe, files=solution.files)
        self._text = solution.render("layout.json").decode()
        self._solution = solution

    def __getstate__(self) -> dict[str, object]:
        return {name: self.__dict__[name] for name in ("job", "interrupted", "_recipe", "_text")}

    @cached_property
    def _solution(self) -> _native.Solution:
        return _native.load(self.job._native, self._recipe.native(), self._text)

    @cached_property
    def _document(self) -> dict[str, Any]:
        return self.to_dict()

    def to_dict(self) -> dict[str, Any]:
        """The layout in the format of a layout file."""
        document: dict[str, Any] = json.loads(self._text)
        return document

    @property
    def utilisation(self) -> float:
        """The parts' area over the material used, from 0 to 1."""
        return float(self._document["summary"]["utilisation"])

    @property
    def length(self) -> float:
        """The used length of the roll, or of the sheet with the largest offcut."""
        return float(self._document["summary"]["length"])

    @property
    def sheet_count(self) -> int:
        return int(self._document["summary"]["sheets"])

    @property
    def optimal(self) -> bool:
        """Whether it is proven that no layout is better."""
        return bool(self._document["summary"]["optimal"])

    @property
    def placements(self) -> list[Placement]:
        """Every copy that is placed, sheet by sheet."""
        sheets = [sheet for sheet in self._document["sheets"] for _ in range(sheet.get("copies", 1))]
        return [
            Placement(own["part"], index, sheet["stock"], own["x"], own["y"], own["rotation"], own["mirror"])
            for index, sheet in enumerate(sheets)
            for own in sheet["placements"]
        ]

    @property
    def unplaced(self) -> list[Unplaced]:
        return [Unplaced(own["part"], own["quantity"], own["reason"]) for own in self._document["unplaced"]]

    def polygons(self) -> "list[Polygon]":
        """The true shape of each of `placements`, where it lies. It needs shapely."""
        from shapely import Polygon, affinity

        drawn = {part: Polygon(outline, holes) for part, (outline, *holes) in self.job._native.shapes()}

        def placed(own: Placement) -> Polygon:
            cosine = math.cos(math.radians(own.rotation))
            sine = math.sin(math.radians(own.rotation))
            sign = -1 if own.mirror else 1
            return affinity.affine_transform(drawn[own.part], (sign * cosine, -sine, sign * sine, cosine, own.x, own.y))

        return [placed(own) for own in self.placements]

    def render(self, ending: str) -> bytes:
        """The contents of a file with this ending, such as `svg`, `cut.dxf` or `labels.pdf`."""
        return self._solution.render(f"layout.{ending.lstrip('.')}")

    def save(self, path: FileName) -> list[Path]:
        """Writes the format that the ending names, as `-o` does, and returns the files."""
        return self._solution.save(path)

    def _repr_svg_(self) -> str:
        # The picture is at true scale, which is metres wide.
        picture = self.render("svg").decode()
        return picture[picture.index("<svg") :].replace("<svg", '<svg style="width: 100%; height: auto"', 1)

    def __repr__(self) -> str:
        summary = self._document["summary"]
        counts = f"{summary['placed']} placed, {summary['unplaced']} unplaced"
        return f"<Layout: {counts}, {100 * self.utilisation:.2f} % utilisation>"
