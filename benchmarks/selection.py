"""What `satpy select` costs beside a plain run, in CPU time on one thread.

python -m benchmarks.selection [WORKLOAD ...]
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.measure import SATPY, measure, typical
from benchmarks.workloads import write_workload

DEFAULT = ("multinomial-ellipses", "ordinal-ellipses", "normal-ellipses", "exponential-ellipses")
PROJECT = ["case.prm", "--NumberParallelProcesses", "1"]


def main(names):
    print("| Workload | Plain run, CPU s | select, CPU s | Ratio |\n|---|---|---|---|")
    for name in names or DEFAULT:
        with TemporaryDirectory() as scratch:
            folder = Path(scratch)
            write_workload(name, folder)
            measure([SATPY, *PROJECT], folder)  # warms the cache of compiled kernels
            plain, select = (typical([SATPY, *c, *PROJECT], folder).cpu for c in ([], ["select"]))
        print(f"| {name} | {plain:.2f} | {select:.2f} | {select / plain:.2f} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
