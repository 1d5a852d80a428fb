import json
import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from . import _native
from ._errors import warn_of
from ._shapes import Shape, entry_of, to_json

if TYPE_CHECKING:
    from shapely import MultiPolygon

Files = Sequence[tuple[str | os.PathLike[str], bytes]]

# What messages call a job that was built in code.
_IN_CODE = "<job>.json"


class _Entry:
    def __init__(self, id: str, shape: Shape = None, **keys: object) -> None:
        self.keys = {"id": id, **({} if shape is None else entry_of(shape)), **keys}

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.keys['id']!r})"


class Part(_Entry):
    """Something to cut: `Part("seat", polygon, quantity=4)` or `Part("tag", rect=(40, 20))`.

    The shape is a list of points, a NumPy array or a shapely polygon. The keywords are a part's keys in a job file.
    """


class Stock(_Entry):
    """Something to cut from: `Stock("cloth", roll=1500)`, `Stock("ply", rect=(800, 600))` or `Stock("hide", shape)`.

    The keywords are a stock's keys in a job file.
    """


class Job:
    """Parts and stock. The keywords are the keys at the top of a job file, such as `spacing` and `margin`.

    A job does not change. It pickles with the contents of its files, so another machine needs none of them.
    """

    def __init__(
        self,
        parts: Iterable[Part | Mapping[str, Any]],
        stock: Stock | Iterable[Stock | Mapping[str, Any]] = (),
        **keys: object,
    ) -> None:
        def entries(given: Iterable[_Entry | Mapping[str, Any]]) -> list[dict[str, Any]]:
            return [dict(entry.keys if isinstance(entry, _Entry) else entry) for entry in given]

        stocks = entries([stock] if isinstance(stock, Stock) else stock)
        document = {"version": 1, **keys, "parts": entries(parts), "stock": stocks}
        self.__setstate__(([_IN_CODE], [(_IN_CODE, to_json(document).encode())]))
        warn_of(self._native.warnings())

    @classmethod
    def _of_words(cls, words: list[str]) -> Self:
        job = cls.__new__(cls)
        job.__setstate__((words, []))
        return job

    def __getstate__(self) -> tuple[list[str], Files]:
        return self._words, self._native.files

    def __setstate__(self, state: tuple[list[str], Files]) -> None:
        self._words = state[0]
        self._native = _native.Job(*state)

    def to_dict(self) -> dict[str, Any]:
        """The job in the format of a job file, with every shape as a polygon."""
        document: dict[str, Any] = json.loads(self._native.to_json())
        return document

    def __repr__(self) -> str:
        document = self.to_dict()
        return f"<Job of {len(document['parts'])} kinds of part and {len(document.get('stock', []))} of stock>"


def read(*inputs: str | os.PathLike[str], **flags: object) -> Job:
    """Reads a job file, drawings or cut lists, as the command does.

    The keywords are the command's flags: `read("a.dxf", "b.svg", sheet="2440x1220", spacing=3, mirror=True)`.
    A list repeats its flag, and a tuple of two numbers is a size.
    """
    words = []
    for name, given in flags.items():
        flag = "--" + name.replace("_", "-")
        for value in given if isinstance(given, list) else [given]:
            if value is True:
                words.append(flag)
            elif isinstance(value, tuple):
                words.append(f"{flag}={('x' if name == 'sheet' else ',').join(map(str, value))}")
            elif value is not None and value is not False:
                words.append(f"{flag}={value}")
    job = Job._of_words([*words, "--", *(str(Path(path).absolute()) for path in inputs)])
    warn_of(job._native.warnings())
    return job


def no_fit_polygon(fixed: Shape, moving: Shape) -> "MultiPolygon":
    """The shifts of `moving` at which it overlaps `fixed`. It needs shapely."""
    from shapely import MultiPolygon

    pieces = Job([Part("fixed", fixed), Part("moving", moving)])._native.no_fit()
    return MultiPolygon([(outline, holes) for outline, *holes in pieces])
