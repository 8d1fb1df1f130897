"""What this machine has of R, and how to run it."""

import os
import shutil
import subprocess
import sysconfig
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import pytest

import rbridge

PACKAGE = Path(rbridge.__file__).parent / "satpy"
SCRIPTS = Path(sysconfig.get_path("scripts"))
SATPY, SATPY_R = SCRIPTS / "satpy", SCRIPTS / "satpy-r"

# The first two clusters that SaTScan 10.3.2 gave for the package's example project.
TOWNS = {
    "LOC_ID": ["town01", "town29"],
    "NUMBER_LOC": [6, 3],
    "OBSERVED": [127, 78],
    "LLR": [16.27014, 15.741137],
    "P_VALUE": [1.5600718e-06, 2.625765e-06],
}


def run(*words, variables=None, **options):
    return subprocess.run(
        list(map(str, words)),
        capture_output=True,
        encoding="utf-8",
        check=False,
        env=os.environ | (variables or {}),
        **options,
    )


def output_of(*words, **options):
    done = run(*words, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@cache
def _r_packages():
    return output_of("Rscript", "-e", "cat(.packages(all.available = TRUE))").split()


def require(*names):
    """Skip without R, or without any of `names`: rpy2, or R's packages."""
    if shutil.which("Rscript") is None:
        pytest.skip("R is not installed")
    for name in ("foreign", *names):
        if not (find_spec(name) if name == "rpy2" else name in _r_packages()):
            pytest.skip(f"{name} is not installed")
