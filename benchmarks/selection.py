"""What `satpy select` costs beside a plain run, in CPU time on one thread.

python -m benchmarks.selection [WORKLOAD ...]
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.measure import SATPY, measure, print_header, print_row, project, typical
from benchmarks.workloads import write_workload

DEFAULT = ("multinomial-ellipses", "ordinal-ellipses", "normal-ellipses", "exponential-ellipses")


def main(names):
    print_header("Workload", "Plain run, CPU s", "select, CPU s", "Ratio")
    for name in names or DEFAULT:
        with TemporaryDirectory() as scratch:
            folder = Path(scratch)
            write_workload(name, folder)
            measure([SATPY, "select", *project()], folder)  # warms the cache of compiled kernels
            plain, select = (typical([SATPY, *c, *project()], folder).cpu for c in ([], ["select"]))
        print_row(name, f"{plain:.2f}", f"{select:.2f}", f"{select / plain:.2f}")


if __name__ == "__main__":
    main(sys.argv[1:])
