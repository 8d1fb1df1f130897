"""The README's example, cold and warm, beside a process that loads one empty Numba kernel.

python -m benchmarks.start_up
"""

import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.measure import SATPY, measure, print_header, print_row, typical

EXAMPLE = Path(__file__).parents[1] / "fixtures" / "ncsids"
EMPTY = "import numba\n\n@numba.njit(cache=True)\ndef nothing():\n    return 0\n\nnothing()\n"


def main():
    with TemporaryDirectory() as scratch:
        folder = shutil.copytree(EXAMPLE, Path(scratch) / "example")
        (folder / "empty.py").write_text(EMPTY)
        example, own_cache = [SATPY, "ncsids.prm"], {"NUMBA_CACHE_DIR": f"{scratch}/kernels"}
        costs = {
            "Empty Numba process, warm": typical([sys.executable, "empty.py"], folder, runs=7),
            "Example, first run": measure(example, folder, own_cache),
            "Example, warm": typical(example, folder, own_cache, runs=7),
        }
    print_header("Process", "CPU s", "Wall s")
    for name, cost in costs.items():
        print_row(name, f"{cost.cpu:.2f}", f"{cost.wall:.2f}")


if __name__ == "__main__":
    main()
