"""Between Python's ways of holding a shape and the job format's."""

import json
import os
from collections.abc import Mapping
from typing import Any

from ._errors import MarquetryError

Shape = Any
"""A sequence of (x, y), a NumPy array of them, or a polygon with `__geo_interface__`, as shapely's has."""


def entry_of(shape: Shape) -> dict[str, Any]:
    """The keys that give this shape in a job."""
    interface = getattr(shape, "__geo_interface__", None)
    if interface is None:
        return {"outline": shape}
    coordinates = interface.get("coordinates", [])
    if interface["type"] == "MultiPolygon" and len(coordinates) == 1:
        coordinates = coordinates[0]
    elif interface["type"] != "Polygon" or not coordinates:
        raise MarquetryError(f"a shape must be one polygon, and this is a {interface['type']} or is empty")
    outline, *holes = ([point[:2] for point in ring] for ring in coordinates)
    return {"outline": outline, "holes": holes}


def to_json(document: Mapping[str, Any]) -> str:
    """With a line for each part and stock, which is what an error then shows."""

    def text(value: object) -> str:
        return json.dumps(value, default=_plain, ensure_ascii=False)

    def lines(value: object) -> str:
        return "[\n" + ",\n".join(map(text, value)) + "\n]" if isinstance(value, list) else text(value)

    return "{" + ",\n".join(f"{text(key)}: {lines(value)}" for key, value in document.items()) + "}"


def _plain(value: object) -> object:
    if hasattr(value, "tolist"):
        return value.tolist()
    if hasattr(value, "__geo_interface__"):
        return entry_of(value)["outline"]
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, range | set | frozenset):
        return list(value)
    raise TypeError(f"a job cannot hold a value of type {type(value).__name__}")
