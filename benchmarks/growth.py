"""How time and memory grow with the locations, and what a second thread gives.

python -m benchmarks.growth [LOCATIONS ...] [--radius R] [--threads 1 2]
"""

import argparse
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.measure import SATPY, measure, print_header, print_row, project
from benchmarks.workloads import WORKLOADS, write_workload

WORKLOAD = "poisson-circles"


def main():
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("locations", nargs="*", type=int, default=[1000, 10_000, 100_000])
    parser.add_argument("--radius", help="a distance limit; the map is 1,000 wide")
    parser.add_argument("--threads", nargs="+", type=int, default=[1, 2])
    options = parser.parse_args()
    limit = ["--UseDistanceFromCenterOption", "y", "--MaxSpatialSizeInDistanceFromCenter"]
    limit = [*limit, options.radius] if options.radius else []
    print_header("Locations", "Threads", "CPU s", "Wall s", "Peak MB")
    with TemporaryDirectory() as scratch:
        write_workload(WORKLOAD, Path(scratch), scale=0.01)
        measure([SATPY, *project()], scratch)  # warms the cache of compiled kernels
        for locations in options.locations:
            write_workload(WORKLOAD, Path(scratch), scale=locations / WORKLOADS[WORKLOAD][0])
            for threads in options.threads:
                cpu, wall, megabytes = measure([SATPY, *project(threads), *limit], scratch)
                print_row(f"{locations:,}", threads, f"{cpu:.1f}", f"{wall:.1f}", round(megabytes))


if __name__ == "__main__":
    main()
