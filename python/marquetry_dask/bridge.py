"""Submits the runs that Marquetry asks for, and reports each as it ends. A message is a line of JSON."""

import json
import sys
import threading
import uuid
from collections.abc import Iterable
from functools import partial
from typing import Literal, TypedDict

from distributed import Client, Future, KilledWorker

from . import worker


class Request(TypedDict):
    id: int
    name: str
    """Stands for the inputs."""
    inputs: str | None
    """Only in the first request with this name."""
    order: str


class Bridge:
    def __init__(self, client: Client, version: str) -> None:
        self._client = client
        self._version = version
        self._inputs: dict[str, Future[bytes]] = {}
        # Dask withdraws a task once nothing refers to its future.
        self._open: set[Future[worker.Ending]] = set()
        self._output = threading.Lock()

    def serve(self, requests: Iterable[bytes]) -> None:
        """Returns when the requests end. Closing the client then withdraws the runs that have not begun."""
        if not self._client.nthreads():
            self._tell("notice", "the cluster has no workers yet; waiting for one")
        for count, line in enumerate(requests):
            self._submit(json.loads(line), priority=-count)

    def _submit(self, request: Request, priority: int) -> None:
        if request["inputs"] is not None:
            self._inputs[request["name"]] = self._client.submit(worker.hold, request["inputs"].encode())
        future = self._client.submit(
            worker.run,
            self._version,
            self._inputs[request["name"]],
            request["order"].encode(),
            key=f"marquetry-{uuid.uuid4().hex}",
            priority=priority,
        )
        self._open.add(future)
        future.add_done_callback(partial(self._report, request["id"]))

    def _report(self, number: int, future: "Future[worker.Ending]") -> None:
        try:
            self._tell("ended", {"id": number, **future.result()})
        except KilledWorker:
            lost = worker.Ending(code=None, stderr="every worker that took this run has died", answer=None)
            self._tell("ended", {"id": number, **lost})
        except BaseException as error:
            # Cancellation, as when the scheduler is gone, need not be an Exception.
            self._tell("broken", f"the cluster cannot make runs: {str(error) or type(error).__name__}")
        self._open.discard(future)

    def _tell(self, kind: Literal["ended", "notice", "broken"], content: object) -> None:
        with self._output:
            sys.stdout.write(json.dumps({kind: content}) + "\n")
            sys.stdout.flush()
