"""Running a scan: blocks of replicates over batches of centres, on threads.

A replicate's maximum is exact whatever the order in which its windows are met, so the results
do not depend on the threads, the batches or the blocks.
"""

import os
import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from satpy.arrays import Array, Floats
from satpy.checks.memory import require_memory
from satpy.engine.batches import Batch, Zoning
from satpy.engine.judge import TIE
from satpy.engine.lanes import LANES
from satpy.engine.problem import Problem
from satpy.engine.replicates import Source, draw_tile, stack_tiles

Progress = Callable[[float], None]
"""Is told the share of the work that is done."""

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


class Block(NamedTuple):
    """Replicates that are drawn and scanned together."""

    firsts: range
    """For each tile, the number of the replicate before it."""
    observe: bool
    """Whether the data are scanned too."""
    is_last: bool


class Runner(ABC):
    """Divides the replicates into blocks, and stops them early where it may."""

    def __init__(self, problem: Problem, zonings: Sequence[Zoning], workers: Workers) -> None:
        self._problem, self._zonings, self._workers = problem, zonings, workers
        self._tiles_done, self._tiles_planned = 0.0, 0

    def observed(self) -> Array:
        """The candidates, without replicates."""
        return np.concatenate(self._run(None, Block(range(0), observe=True, is_last=True))[0])

    def maxima(self, source: Source, first: int, count: int) -> Floats:
        """The largest statistics of `count` replicates after number `first`."""
        return self._in_blocks(source, first, count, stop_after=None, observe=False)[1]

    def scan(self, source: Source, count: int, stop_after: int | None) -> tuple[Array, Floats]:
        """The candidates, and the largest statistic of each replicate.

        Replicates end when `stop_after` of them have beaten the best candidate.
        """
        if not count:
            return self.observed(), np.empty(0)
        return self._in_blocks(source, 0, count, stop_after, observe=True)

    @abstractmethod
    def _run(self, source: Source | None, block: Block) -> tuple[list[Array], Floats]:
        """Each batch's candidates if the block observes, and the maxima as tile x lane."""

    def _in_blocks(
        self, source: Source, first: int, count: int, stop_after: int | None, observe: bool
    ) -> tuple[Array, Floats]:
        require_room(self._problem)
        self._tiles_done, self._tiles_planned = 0.0, -(-count // LANES)
        candidates: Array = np.empty(0)
        maxima = np.empty(0)
        # A scan that may stop early begins with just enough replicates to do so.
        wanted = count if stop_after is None else 2 * stop_after
        while (done := len(maxima)) < count:
            size = min(wanted, count - done, LANES * tiles_per_block(self._problem))
            firsts = range(first + done, first + done + size, LANES)
            is_last = done + LANES * len(firsts) >= count
            found, highest = self._run(source, Block(firsts, observe, is_last))
            maxima = np.append(maxima, highest)[:count]
            if observe:
                candidates, observe = np.concatenate(found), False
                if not len(candidates):
                    return candidates, np.empty(0)
            if stop_after is not None:
                beaten = np.cumsum(maxima > candidates["statistic"].max() + TIE)
                if beaten[-1] >= stop_after:
                    return candidates, maxima[: np.searchsorted(beaten, stop_after) + 1]
                at_this_rate = len(maxima) * (stop_after - beaten[-1]) / (beaten[-1] + 0.1)
                wanted = int(1.2 * at_this_rate) + 1
        return candidates, maxima

    def _report(self, tiles_done: float) -> None:
        self._tiles_done += tiles_done
        if self._workers.progress and tiles_done:
            self._workers.progress(min(self._tiles_done / self._tiles_planned, 1.0))


class ThreadRunner(Runner):
    def __init__(self, problem: Problem, zonings: Sequence[Zoning], workers: Workers) -> None:
        super().__init__(problem, zonings, workers)
        threads = workers.thread_count
        self._batches = [batch for each in zonings for batch in each.batches(problem, threads)]
        self._steps = sum(batch.steps for batch in self._batches)
        self._lock, self._cancelled = threading.Lock(), threading.Event()

    def _run(self, source: Source | None, block: Block) -> tuple[list[Array], Floats]:
        tiles: Array = np.empty(0)
        maxima = np.zeros((len(block.firsts), LANES))
        with self._pool() as pool:
            if source is not None:
                draw = partial(draw_tile, self._problem, source)
                tiles = stack_tiles(list(pool.map(draw, block.firsts)))
            found = pool.map(partial(self._scan, block, tiles, maxima), self._batches)
            return [each for each in found if each is not None], maxima

    def _scan(self, block: Block, tiles: Array, maxima: Floats, batch: Batch) -> Array | None:
        walks = batch.walks(keep=not block.is_last and self._steps < _MOST_KEPT_STEPS)
        candidates = batch.candidates(self._problem, walks) if block.observe else None
        if not len(tiles):
            return candidates
        own = maxima.copy()
        for share in batch.raise_maxima(self._problem, walks, tiles, own):
            with self._lock:  # each thread gains from the maxima of the others
                own[:] = np.maximum(maxima, own, out=maxima)
                self._report(len(tiles) * share * batch.steps / self._steps)
            if self._cancelled.is_set():
                break
        return candidates

    @contextmanager
    def _pool(self) -> Iterator[ThreadPoolExecutor]:
        """Even one thread is a worker thread, so that the main thread can answer Ctrl-C."""
        pool = ThreadPoolExecutor(self._workers.thread_count)
        try:
            yield pool
        except BaseException:
            self._cancelled.set()
            raise
        finally:
            pool.shutdown(wait=False, cancel_futures=True)


def tile_bytes(problem: Problem) -> int:
    table = problem.table
    itemsize = max(np.dtype(each.drawn_type).itemsize for each in problem.data_sets)
    cells = (len(table.tails) - 1) * table.tails.shape[1] * (table.drawn_channel >= 0).sum()
    return int(cells * itemsize * LANES)


def tiles_per_block(problem: Problem) -> int:
    return min(max(_BLOCK_BYTES // tile_bytes(problem), 1), _MOST_TILES)


def require_room(problem: Problem) -> None:
    """Blocks shrink to fit, but not below one tile, of which there is briefly a copy."""
    require_memory(2 * tile_bytes(problem), f"{LANES} replicates, the fewest scanned at a time,")
