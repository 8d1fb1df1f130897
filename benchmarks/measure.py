"""Time and memory of a whole process."""

import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

SATPY = str(Path(sys.executable).with_name("satpy"))


class Cost(NamedTuple):
    cpu: float
    wall: float
    megabytes: float


def project(threads=1):
    """The arguments that run a workload. No threads means one for each processor."""
    return ["case.prm", "--NumberParallelProcesses", str(threads)]


def print_row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_header(*names):
    print_row(*names)
    print("|---" * len(names) + "|")


def measure(command, folder=None, environment=None):
    variables = os.environ | (environment or {})
    variables.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its byte code
    began = time.perf_counter()
    process = subprocess.Popen(command, cwd=folder, env=variables, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise SystemExit(f"{' '.join(command)} failed in {folder}")
    wall = time.perf_counter() - began
    return Cost(usage.ru_utime + usage.ru_stime, wall, usage.ru_maxrss / 1024)


def typical(command, folder=None, environment=None, runs=3):
    """The run of median CPU time."""
    return sorted(measure(command, folder, environment) for _ in range(runs))[runs // 2]
