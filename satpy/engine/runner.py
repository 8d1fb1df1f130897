"""Running a scan: blocks of replicates over batches of centres, on threads.

A replicate's maximum is exact whatever the order in which its windows are met, so the results
do not depend on the threads, the batches or the blocks.
"""

import os
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

import numpy as np

from satpy.arrays import Array, Floats
from satpy.engine.batches import Batch, Zoning
from satpy.engine.judge import TIE
from satpy.engine.lanes import LANES
from satpy.engine.problem import Problem
from satpy.engine.replicates import Source, draw_tile

Progress = Callable[[float], None]
"""Is told the share of the work that is done."""

Item = TypeVar("Item")

_BLOCK_BYTES = 2**29
_MOST_TILES = 64
_MOST_KEPT_STEPS = 55_000_000  # walks take 5 bytes a step


@dataclass(frozen=True, kw_only=True)
class Workers:
    threads: int | None = None
    """By default, one for each processor."""
    progress: Progress | None = None
    client: Any = None
    """A Dask client, to run on its cluster."""

    @property
    def thread_count(self) -> int:
        usable = (
            len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        )
        return self.threads or usable or 1


class Runner:
    def __init__(self, problem: Problem, zonings: Sequence[Zoning], workers: Workers) -> None:
        self._problem, self._workers = problem, workers
        threads = workers.thread_count
        self._batches = [batch for each in zonings for batch in each.batches(problem, threads)]
        self._steps = sum(batch.steps for batch in self._batches)
        self._lock, self._cancelled = threading.Lock(), threading.Event()
        self._done = self._planned = 0.0

    def observed(self) -> Array:
        """The candidates, without replicates."""
        with self._pool() as run:
            return np.concatenate(
                run(partial(self._scan, [], np.empty(0), True, False), self._batches)
            )

    def maxima(self, source: Source, first: int, count: int) -> Floats:
        """The largest statistics of `count` replicates after number `first`."""
        return self._blocks(source, first, count, stop_after=None, observe=False)[1]

    def scan(self, source: Source, count: int, stop_after: int | None) -> tuple[Array, Floats]:
        """The candidates, and the largest statistic of each replicate.

        Replicates end when `stop_after` of them have beaten the best candidate.
        """
        if not count:
            return self.observed(), np.empty(0)
        return self._blocks(source, 0, count, stop_after, observe=True)

    def _blocks(
        self, source: Source, first: int, count: int, stop_after: int | None, observe: bool
    ) -> tuple[Array, Floats]:
        self._planned = self._steps * -(-count // LANES)
        candidates: Array = np.empty(0)
        maxima = np.empty(0)
        # A scan that may stop early begins with just enough replicates to do so.
        wanted = count if stop_after is None else 2 * stop_after
        with self._pool() as run:
            while len(maxima) < count:
                size = min(wanted, count - len(maxima), self._most_replicates())
                firsts = range(first + len(maxima), first + len(maxima) + size, LANES)
                tiles = run(partial(draw_tile, self._problem, source), firsts)
                block = np.zeros((len(tiles), LANES))
                keep = len(maxima) + block.size < count and self._steps < _MOST_KEPT_STEPS
                found = run(partial(self._scan, tiles, block, observe, keep), self._batches)
                del tiles
                maxima = np.append(maxima, block)[:count]
                if observe:
                    candidates, observe = np.concatenate(found), False
                    if not len(candidates):
                        return candidates, np.empty(0)
                if stop_after is not None:
                    beaten = np.cumsum(maxima > candidates["statistic"].max() + TIE)
                    if beaten[-1] >= stop_after:
                        return candidates, maxima[: np.searchsorted(beaten, stop_after) + 1]
                    wanted = (
                        int(1.2 * len(maxima) * (stop_after - beaten[-1]) / (beaten[-1] + 0.1)) + 1
                    )
        return candidates, maxima

    def _most_replicates(self) -> int:
        table = self._problem.table
        itemsize = max(np.dtype(each.drawn_type).itemsize for each in self._problem.data_sets)
        cells = (len(table.tails) - 1) * table.tails.shape[1] * (table.drawn_channel >= 0).sum()
        return LANES * int(np.clip(_BLOCK_BYTES // (cells * itemsize * LANES), 1, _MOST_TILES))

    def _scan(
        self, tiles: Sequence[Array], maxima: Floats, observe: bool, keep: bool, batch: Batch
    ) -> Any:
        walks = batch.walks(keep=keep)
        candidates = batch.candidates(self._problem, walks) if observe else None
        scan = batch.maxima_scan(self._problem, walks) if tiles else None
        # Threads begin at different tiles, so that each gains from the maxima of the others.
        for index in np.roll(np.arange(len(tiles)), self._batches.index(batch)).tolist():
            if scan is None or self._cancelled.is_set():
                break
            own = maxima[index].copy()
            scan.raise_maxima(tiles[index], own)
            with self._lock:
                np.maximum(maxima[index], own, out=maxima[index])
                self._done += batch.steps
                if self._workers.progress:
                    self._workers.progress(min(self._done / self._planned, 1.0))
        return candidates

    @contextmanager
    def _pool(self) -> Iterator[Callable[[Callable[[Item], Any], Iterable[Item]], list[Any]]]:
        """Even one thread is a worker thread, so that the main thread can answer Ctrl-C."""
        pool = ThreadPoolExecutor(self._workers.thread_count)
        try:
            yield lambda task, items: list(pool.map(task, items))
        except BaseException:
            self._cancelled.set()
            raise
        finally:
            pool.shutdown(wait=False, cancel_futures=True)
