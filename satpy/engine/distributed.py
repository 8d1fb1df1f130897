"""Running a scan's blocks on a Dask cluster.

Each tile of replicates is drawn by one task, and each share of the centres is scanned by another.
They call the kernels that local threads call, and a maximum does not depend on the order in which
its windows are met, so the results are the local ones. Every task can be run again, so Dask makes
up for a worker that is lost.
"""

import pickle
import warnings
from collections.abc import Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from distributed import Client, Future, KilledWorker, as_completed
from distributed.protocol.pickle import dumps

from satpy.arrays import Array, Floats
from satpy.engine.batches import Batch, Zoning
from satpy.engine.lanes import LANES
from satpy.engine.problem import Problem
from satpy.engine.replicates import Source, draw_tile, stack_tiles
from satpy.engine.runner import Block, Runner, Workers
from satpy.errors import InputError
from satpy.version import __version__

_SHARES_PER_THREAD = 4


class Parcel:
    """What all tasks share. It travels as bytes, and each worker unpacks it once."""

    def __init__(self, packed: bytes, version: str) -> None:
        self._packed, self._version = packed, version

    def __reduce__(self) -> tuple[Any, ...]:
        return Parcel, (self._packed, self._version)

    def __sizeof__(self) -> int:
        return len(self._packed)

    @cached_property
    def content(self) -> Any:
        if self._version != __version__:
            raise InputError(
                f"A Dask worker has satpy {__version__}, and this is {self._version}. "
                "Install the same version on every worker."
            )
        return pickle.loads(self._packed)


def check_client(client: Any) -> None:
    if not isinstance(client, Client):
        raise InputError(f"client is {client!r}; give a Dask client, as from Client(address).")
    if client.status != "running":
        raise InputError("The Dask client is closed, or has lost its scheduler. Connect anew.")


def send(client: Any, content: object) -> Future:
    """A `Parcel` on the cluster. Scattered data would be lost with the workers that hold them,
    whereas the scheduler keeps a task's arguments and can run it again."""
    with warnings.catch_warnings(), _losses_explained():
        warnings.filterwarnings("ignore", "Sending large graph")
        return client.submit(Parcel, dumps(content), __version__, pure=False)


def finishing(client: Any, tasks: Sequence[Future]) -> Iterator[tuple[int, Any]]:
    """Each task's index and result as it finishes. An error or Ctrl-C cancels the others."""
    index = {task.key: number for number, task in enumerate(tasks)}
    try:
        with _losses_explained():
            for task in as_completed(tasks, loop=client.loop):
                yield index[task.key], task.result()
    finally:
        for task in tasks:
            task.release()


@contextmanager
def _losses_explained() -> Iterator[None]:
    try:
        yield
    except KilledWorker:
        raise InputError(
            "Several Dask workers died on the same task. Give them more memory, or see their logs."
        ) from None
    except CancelledError:
        raise InputError(
            "The Dask scheduler was lost, or cancelled the work. Check it, and run again."
        ) from None


class _Work(NamedTuple):
    problem: Problem
    shares: Sequence[Sequence[Batch]]
    source: Source | None


class ClusterRunner(Runner):
    def __init__(self, problem: Problem, zonings: Sequence[Zoning], workers: Workers) -> None:
        super().__init__(problem, zonings, workers)
        self._sent: tuple[Source | None, Future] | None = None

    @cached_property
    def _shares(self) -> list[list[Batch]]:
        threads = max(sum(self._workers.client.nthreads().values()), 1)
        batches = [one for each in self._zonings for one in each.batches(self._problem, threads)]
        count = min(len(batches), _SHARES_PER_THREAD * threads)
        return [batches[start::count] for start in range(count)]

    def _work(self, source: Source | None) -> Future:
        if self._sent is None or self._sent[0] is not source:
            # The data sets note the defects that they repeat, and on a worker nobody would hear.
            # So the statistic is made, and one tile is drawn, here too.
            _ = self._problem.bound
            if source is not None:
                draw_tile(self._problem, source, 0)
            work = _Work(self._problem, self._shares, source)
            self._sent = source, send(self._workers.client, work)
        return self._sent[1]

    def _run(self, source: Source | None, block: Block) -> tuple[list[Array], Floats]:
        check_client(client := self._workers.client)
        work = self._work(source)
        tiles = [client.submit(_draw, work, first) for first in block.firsts]
        tasks = [
            client.submit(_scan, work, share, block.observe, *tiles)
            for share in range(len(self._shares))
        ]
        found: dict[int, list[Array]] = {}
        maxima = np.zeros((len(tiles), LANES))
        for share, (candidates, own) in finishing(client, tasks):
            found[share] = candidates
            np.maximum(maxima, own, out=maxima)
            self._report(len(tiles) / len(tasks))
        return [each for share in sorted(found) for each in found[share]], maxima


def _draw(parcel: Parcel, first: int) -> Array:
    work = parcel.content
    return draw_tile(work.problem, work.source, first)


def _scan(parcel: Parcel, share: int, observe: bool, *tiles: Array) -> tuple[list[Array], Floats]:
    problem, candidates, maxima = parcel.content.problem, [], np.zeros((len(tiles), LANES))
    drawn = stack_tiles(list(tiles)) if tiles else None
    for batch in parcel.content.shares[share]:
        walks = batch.walks()
        if observe:
            candidates.append(batch.candidates(problem, walks))
        if drawn is not None:
            list(batch.raise_maxima(problem, walks, drawn, maxima))
    return candidates, maxima
