"""What a Dask worker does for one run."""

import functools
import importlib
import os
import shutil
import socket
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import TypedDict

STDERR_BYTES = 8192
# Windows has no sessions, but spares a new process group in the same way.
CREATION_FLAGS = getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0)


class Ending(TypedDict):
    """How the run's process ended."""

    code: int | None
    stderr: str
    answer: str | None


@functools.cache
def program(version: str) -> list[str]:
    """The command for this worker's `marquetry`, which has to be of the study's version."""
    command = _command()
    found = subprocess.run([*command, "--version"], capture_output=True, text=True, check=True).stdout.strip()
    if found != f"marquetry {version}":
        raise RuntimeError(f"the worker on {socket.gethostname()} has {found}, and the study needs {version}")
    return command


def _command() -> list[str]:
    if "MARQUETRY_BINARY" not in os.environ:
        with suppress(ImportError):
            importlib.import_module("marquetry._native")
            return [sys.executable, "-P", "-m", "marquetry"]
    name = os.environ.get("MARQUETRY_BINARY", "marquetry")
    path = shutil.which(name)
    if path is None:
        raise RuntimeError(
            f"the worker on {socket.gethostname()} cannot find `{name}`: "
            "put it on the worker's PATH, or name it in MARQUETRY_BINARY"
        )
    return [os.path.abspath(path)]


def hold(inputs: bytes) -> bytes:
    """Keeps inputs on the cluster. Unlike scattered data, a task's result is made again when its worker is lost."""
    return inputs


def run(version: str, inputs: bytes, order: bytes) -> Ending:
    """Makes one run in a process and a folder of its own."""
    with tempfile.TemporaryDirectory(prefix="marquetry-run-") as folder, tempfile.TemporaryFile() as stderr:
        # In its own session it is spared the worker's Ctrl-C, which would pass for a crash. It ends by itself when
        # its standard input closes, as that does when the worker dies.
        with (
            suppress(BrokenPipeError),
            subprocess.Popen(
                [*program(version), "run-task"],
                cwd=folder,
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=stderr,
                start_new_session=True,
                creationflags=CREATION_FLAGS,
            ) as process,
        ):
            assert process.stdin is not None
            process.stdin.write(b"%b\n%b\n" % (inputs, order))
            process.stdin.flush()
            process.wait()
        stderr.seek(max(0, stderr.seek(0, os.SEEK_END) - STDERR_BYTES))
        answer = Path(folder, "answer.json")
        return Ending(
            code=process.wait(),
            stderr=stderr.read().decode(errors="replace"),
            answer=answer.read_text(encoding="utf-8") if answer.exists() else None,
        )
