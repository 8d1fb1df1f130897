"""Run satpy beside SaTScan, check that the results are equal, and print the ratios.

    SATSCAN_BIN=/path/to/satscan python -m benchmarks.speed FOLDER [WORKLOAD ...] [-- --Key value]

SaTScan's runs take minutes each, so they are kept in FOLDER and used again from there.
"""

import argparse
import json
import os
import platform
import sys
from pathlib import Path
from statistics import geometric_mean

from benchmarks.measure import SATPY, Cost, measure, print_header, print_row, project, typical
from benchmarks.workloads import FURTHER_WORKLOADS, WORKLOADS, write_workload

COMPARED = ("out.llr.txt", "out.col.txt")
QUIET = ("--SuppressWarnings", "y")
AVX2_ONLY = {
    "NUMBA_CPU_NAME": "x86-64-v3",
    "NUMBA_CPU_FEATURES": "+avx2",
    "NPY_DISABLE_CPU_FEATURES": "X86_V4 AVX512_ICL AVX512_SPR",
}


def satscan_cost(name, folder, overrides):
    record = folder / "cost.json"
    if not record.exists():
        write_workload(name, folder)
        cost = measure([os.environ["SATSCAN_BIN"], *project(), *overrides], folder)
        record.write_text(json.dumps(cost))
    return Cost(*json.loads(record.read_text()))


def compare(name, folder, overrides):
    """Print one row of the table; return the two ratios, and whether all results are equal."""
    theirs, ours, costs, equal = folder / "satscan", folder / "satpy", [], True
    peer = satscan_cost(name, theirs, overrides)
    write_workload(name, ours)
    narrow = AVX2_ONLY if platform.machine() == "x86_64" else {}
    for threads, environment in ((1, {}), (0, {}), (1, narrow)):
        # The median passes over a first run that has to compile.
        costs.append(typical([SATPY, *project(threads), *overrides, *QUIET], ours, environment))
        equal &= all((theirs / each).read_text() == (ours / each).read_text() for each in COMPARED)
    single, threaded, limited = costs
    ratios = peer.cpu / single.cpu, peer.cpu / limited.cpu
    print_row(
        name,
        f"{peer.cpu:.0f}",
        f"{single.cpu:.2f}",
        *(f"{ratio:.0f}" for ratio in ratios),
        f"{single.wall:.2f}",
        f"{threaded.wall:.2f}",
        f"{single.megabytes:.0f}",
        "yes" if equal else "NO",
    )
    return *ratios, equal


def main(words):
    own, overrides = words, []
    if "--" in words:
        own, overrides = words[: words.index("--")], words[words.index("--") + 1 :]
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("folder", type=Path)
    names = f"default: {', '.join(WORKLOADS)}; also: {', '.join(FURTHER_WORKLOADS)}"
    parser.add_argument("workloads", nargs="*", help=names)
    options = parser.parse_args(own)
    if "SATSCAN_BIN" not in os.environ:
        parser.error("set SATSCAN_BIN to SaTScan's command-line program")
    print_header(
        *("Workload", "SaTScan, CPU s", "satpy, CPU s", "Ratio", "Ratio, AVX2"),
        *("Wall s, 1 thread", f"Wall s, {os.cpu_count()} threads", "Peak MB", "Equal"),
    )
    rows = [
        compare(name, options.folder / "".join([name, *overrides]), overrides)
        for name in options.workloads or WORKLOADS
    ]
    ratios, limited, equal = zip(*rows, strict=True)
    print(f"\nGeometric mean: {geometric_mean(ratios):.1f}; AVX2: {geometric_mean(limited):.1f}")
    return 0 if all(equal) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
