"""A cached kernel must be used when it is still right, and only then."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import satpy

KERNEL = """
from satpy.jit import kernel
from satpy.step import step

@kernel
def moved(x):
    return x + step()
"""
STEP = """
from satpy.jit import helper

@helper
def step():
    return {}
"""
RUN = """
from satpy.jit import announcing_compilation
from satpy.moving import moved

with announcing_compilation(lambda: print("compiling")):
    print(moved({}))
"""


@pytest.fixture
def package(tmp_path):
    """A package of the same name, with only the compiler and one small kernel in it."""
    shutil.copytree(Path(satpy.__file__).with_name("jit"), tmp_path / "satpy" / "jit")
    for name, text in {"__init__": "", "moving": KERNEL, "step": STEP.format(1)}.items():
        (tmp_path / "satpy" / f"{name}.py").write_text(text)
    return tmp_path / "satpy"


def printed(package, argument):
    command = [sys.executable, "-B", "-c", RUN.format(argument)]
    environment = os.environ | {"NUMBA_CACHE_DIR": str(package.parent / "kernels")}
    return subprocess.check_output(command, cwd=package.parent, env=environment, text=True).split()


def test_a_kernel_is_compiled_again_only_for_new_types_or_new_source(package):
    assert printed(package, 5) == ["compiling", "6"]
    assert printed(package, 0.5) == ["compiling", "1.5"]
    assert printed(package, 7) == ["8"]
    (package / "step.py").write_text(STEP.format(10))
    assert printed(package, 7) == ["compiling", "17"]


def test_a_damaged_cache_is_compiled_again(package):
    printed(package, 5)
    (saved,) = package.parent.glob("kernels/*/*.nbc")
    saved.write_bytes(saved.read_bytes()[:100])
    assert printed(package, 5) == ["compiling", "6"]
