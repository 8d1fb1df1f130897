"""The scan of the replicates, beside a bare vector add over the same rows in the same order.

python -m benchmarks.inner_loop
"""

import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from numba import njit

from benchmarks.measure import print_header, print_row
from benchmarks.workloads import write_workload
from compat.problems import Findings
from compat.project import Project
from satpy.engine.lanes import LANES, aligned_rows, load, store
from satpy.engine.maxima import STRETCH, raise_maxima
from satpy.engine.replicates import draw_tile, stack_tiles

TILES = 16


@njit
def bare_add(rows, members, starts, sums):
    for _ in range(TILES):
        for first in range(0, np.diff(starts).max(), STRETCH):
            for walk in range(len(sums)):
                total, begin = load(sums, walk), starts[walk] + first
                for member in members[begin : min(begin + STRETCH, starts[walk + 1])]:
                    total = total + load(rows, member)
                store(sums, walk, total)


def seconds(function, *arguments):
    began = time.process_time()
    function(*arguments)
    return time.process_time() - began


def main():
    with TemporaryDirectory() as scratch:
        write_workload("poisson-circles", Path(scratch))
        setup = Project.load(Path(scratch) / "case.prm", {}, Findings()).bind(corrected=False)
    problem, (zoning,) = setup.problem, setup.zonings([None])
    tiles = stack_tiles([draw_tile(problem, setup.source, LANES * n) for n in range(TILES)])
    for _ in range(2):  # the first pass compiles
        maxima, pairs, scanning, adding = np.zeros((TILES, LANES)), 0, 0.0, 0.0
        for batch in zoning.batches(problem, 1):
            walks = batch.walks()
            rows, sums = (aligned_rows(np.int16, len(each)) for each in (walks.places, walks.group))
            rows[:] = 1
            pairs += len(walks.members) * maxima.size
            scanning += seconds(list, raise_maxima(problem, walks, tiles, maxima))
            adding += seconds(bare_add, rows, walks.members, walks.starts, sums)
    print_header("Loop", "CPU s", "Billion window-replicate pairs a second")
    for name, spent in {"Bare add": adding, "Scan, exact scores included": scanning}.items():
        print_row(name, f"{spent:.2f}", f"{pairs / spent / 1e9:.0f}")


if __name__ == "__main__":
    main()
