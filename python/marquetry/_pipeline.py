import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from . import _native
from ._job import Files

FileName = str | os.PathLike[str]


@dataclass(frozen=True)
class Recipe:
    """A pipeline as the caller chose it, in a form that pickles."""

    pipeline: str | None
    scripts: list[str]
    overrides: list[str]
    files: Files = ()

    @classmethod
    def of(
        cls, pipeline: FileName | None, script: FileName | Iterable[FileName], options: Mapping[str, object] | None
    ) -> Self:
        if pipeline is not None and Path(pipeline).is_file():
            pipeline = Path(pipeline).absolute()
        scripts = [script] if isinstance(script, str | os.PathLike) else script
        return cls(
            None if pipeline is None else os.fspath(pipeline),
            [str(Path(path).absolute()) for path in scripts],
            [f"{name}={json.dumps(value)}" for name, value in (options or {}).items()],
        )

    def native(self) -> _native.Pipeline:
        return _native.Pipeline(self.pipeline, self.scripts, self.overrides, self.files)
