"""Lays parts out on rolls, sheets, panels and hides so that the least material is wasted.

Describe a `Job` or `read` one, `solve` it, and take the placements or a file from the `Layout`.
"""

from . import _native
from ._errors import MarquetryError, MarquetryWarning
from ._job import Job, Part, Stock, no_fit_polygon, read
from ._layout import Layout, Placement, Unplaced
from ._solving import Progress, check, solve

__version__ = _native.version()
__all__ = [
    "Job",
    "Layout",
    "MarquetryError",
    "MarquetryWarning",
    "Part",
    "Placement",
    "Progress",
    "Stock",
    "Unplaced",
    "check",
    "no_fit_polygon",
    "read",
    "solve",
]
