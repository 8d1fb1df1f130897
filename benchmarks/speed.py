"""Run satpy beside SaTScan, check that the results are equal, and print the ratios.

    SATSCAN_BIN=/path/to/satscan python -m benchmarks.speed FOLDER [WORKLOAD ...] [-- --Key value]

SaTScan's runs take minutes each, so they are kept in FOLDER and used again from there.
"""

import argparse
import json
import os
import statistics
import sys
from pathlib import Path

from benchmarks.measure import SATPY, Cost, measure, typical
from benchmarks.workloads import WORKLOADS, write_workload

COMPARED = ("out.llr.txt", "out.col.txt")


def project(threads, overrides):
    return ["case.prm", "--NumberParallelProcesses", str(threads), *overrides]


def satscan_cost(name, folder, overrides):
    record = folder / "cost.json"
    if not record.exists():
        write_workload(name, folder)
        cost = measure([os.environ["SATSCAN_BIN"], *project(1, overrides)], folder)
        record.write_text(json.dumps(cost))
    return Cost(*json.loads(record.read_text()))


def satpy_costs(name, folder, overrides):
    """With one thread, and with all."""
    write_workload(name, folder)
    measure([SATPY, *project(0, overrides)], folder)  # warms the cache of compiled kernels
    return [typical([SATPY, *project(threads, overrides)], folder) for threads in (1, 0)]


def same_results(theirs, ours):
    return all((theirs / name).read_text() == (ours / name).read_text() for name in COMPARED)


def compare(name, folder, overrides):
    """Print one row of the table; return the ratio, and whether the results are equal."""
    peer = satscan_cost(name, folder / "satscan", overrides)
    single, threaded = satpy_costs(name, folder / "satpy", overrides)
    ratio, equal = peer.cpu / single.cpu, same_results(folder / "satscan", folder / "satpy")
    print(
        f"| {name} | {peer.cpu:.0f} | {single.cpu:.2f} | {ratio:.0f} | {single.wall:.2f} "
        f"| {threaded.wall:.2f} | {single.megabytes:.0f} | {'yes' if equal else 'NO'} |",
        flush=True,
    )
    return ratio, equal


def main(words):
    own, overrides = words, []
    if "--" in words:
        own, overrides = words[: words.index("--")], words[words.index("--") + 1 :]
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("workloads", nargs="*", help=f"default: {', '.join(WORKLOADS)}")
    options = parser.parse_args(own)
    if "SATSCAN_BIN" not in os.environ:
        parser.error("set SATSCAN_BIN to SaTScan's command-line program")
    print(
        "| Workload | SaTScan, CPU s | satpy, CPU s | Ratio | Wall s, 1 thread "
        f"| Wall s, {os.cpu_count()} threads | Peak MB | Equal |\n" + "|---" * 8 + "|"
    )
    rows = [
        compare(name, options.folder / "".join([name, *overrides]), overrides)
        for name in options.workloads or WORKLOADS
    ]
    print(f"\nGeometric mean: {statistics.geometric_mean(ratio for ratio, _ in rows):.1f}")
    return 0 if all(equal for _, equal in rows) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
