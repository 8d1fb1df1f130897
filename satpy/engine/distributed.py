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
from satpy.engine.judge import TIE
from satpy.engine.lanes import LANES
from satpy.engine.problem import Problem
from satpy.engine.replicates import Source, draw_tile
from satpy.engine.runner import Runner, Workers
from satpy.errors import InputError
from satpy.version import __version__

_BLOCK_BYTES = 2**29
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
        check_client(workers.client)
        self._problem, self._zonings, self._workers = problem, zonings, workers

    def observed(self) -> Array:
        return self._on_cluster(None, 0, 0, stop_after=None, observe=True)[0]

    def maxima(self, source: Source, first: int, count: int) -> Floats:
        return self._on_cluster(source, first, count, stop_after=None, observe=False)[1]

    def scan(self, source: Source, count: int, stop_after: int | None) -> tuple[Array, Floats]:
        return self._on_cluster(source, 0, count, stop_after, observe=True)

    @cached_property
    def _shares(self) -> list[list[Batch]]:
        threads = max(sum(self._workers.client.nthreads().values()), 1)
        batches = [one for each in self._zonings for one in each.batches(self._problem, threads)]
        count = min(len(batches), _SHARES_PER_THREAD * threads)
        return [batches[start::count] for start in range(count)]

    def _on_cluster(
        self, source: Source | None, first: int, count: int, stop_after: int | None, observe: bool
    ) -> tuple[Array, Floats]:
        # The data sets note the defects that they repeat, and on a worker nobody would hear. So
        # the statistic is made, and one tile is drawn, here too.
        _ = self._problem.bound
        tile_bytes = draw_tile(self._problem, source, first).nbytes if source and count else 1
        most = LANES * max(_BLOCK_BYTES // tile_bytes, 1)
        work = send(self._workers.client, _Work(self._problem, self._shares, source))
        candidates: Array = np.empty(0)
        maxima, wanted = np.empty(0), count if stop_after is None else 2 * stop_after
        while observe or len(maxima) < count:
            numbers = range(len(maxima), min(len(maxima) + min(wanted, most), count), LANES)
            found, block = self._block(work, first, numbers, count, observe)
            maxima, wanted = np.append(maxima, block)[:count], count
            if observe:
                candidates, observe = np.concatenate(found), False
                if not len(candidates):
                    return candidates, np.empty(0)
            if stop_after is not None and count:
                beaten = np.cumsum(maxima > candidates["statistic"].max() + TIE)
                if beaten[-1] >= stop_after:
                    return candidates, maxima[: np.searchsorted(beaten, stop_after) + 1]
        return candidates, maxima

    def _block(
        self, work: Future, first: int, numbers: range, count: int, observe: bool
    ) -> tuple[list[Array], Floats]:
        client, progress = self._workers.client, self._workers.progress
        tiles = [client.submit(_draw, work, first + number) for number in numbers]
        tasks = [
            client.submit(_scan, work, share, observe, *tiles) for share in range(len(self._shares))
        ]
        found: dict[int, list[Array]] = {}
        block = np.zeros((len(tiles), LANES))
        for share, (candidates, maxima) in finishing(client, tasks):
            found[share] = candidates
            np.maximum(block, maxima, out=block)
            if progress and count:
                done = numbers.start + block.size * len(found) / len(tasks)
                progress(min(done / count, 1.0))
        return [each for share in sorted(found) for each in found[share]], block


def _draw(parcel: Parcel, first: int) -> Array:
    work = parcel.content
    return draw_tile(work.problem, work.source, first)


def _scan(parcel: Parcel, share: int, observe: bool, *tiles: Array) -> tuple[list[Array], Floats]:
    problem, candidates, maxima = parcel.content.problem, [], np.zeros((len(tiles), LANES))
    # A tile from another worker arrives read-only, for which Numba would compile anew.
    drawn = [np.require(tile, requirements=["C", "A", "W"]) for tile in tiles]
    for batch in parcel.content.shares[share]:
        walks = batch.walks()
        if observe:
            candidates.append(batch.candidates(problem, walks))
        scan = batch.maxima_scan(problem, walks)
        for tile, own in zip(drawn, maxima, strict=True):
            scan.raise_maxima(tile, own)
    return candidates, maxima
