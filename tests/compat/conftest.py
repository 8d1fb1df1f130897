"""Running the projects in fixtures/, with changes, in a scratch folder."""

import shutil
from dataclasses import dataclass
from pathlib import Path

import pandas as pd
import pytest

from compat.cli import main

FIXTURES = Path(__file__).parents[2] / "fixtures"


@dataclass
class Copy:
    """A copy of one project. Its folder is the working folder."""

    folder: Path
    capsys: pytest.CaptureFixture

    def data(self, name):
        return self.folder / "../../data" / name

    def append(self, name, line):
        """Add a line to an input file, and return its number."""
        text = self.data(name).read_text()
        self.data(name).write_text(f"{text}{line}\n")
        return text.count("\n") + 1

    def _main(self, words, keys):
        given = [each for key, value in keys.items() for each in (f"--{key}", str(value))]
        status = main(["case.prm", *words, *given])
        return status, " ".join(self.capsys.readouterr().err.split())

    def run(self, *words, **keys):
        """The warnings."""
        status, said = self._main(words, keys)
        assert status == 0, said
        return said

    def refusal(self, *words, **keys):
        status, said = self._main(words, keys)
        assert status == 1
        return said

    def text(self, name="out.txt"):
        return (self.folder / name).read_text()

    def table(self, name):
        return pd.read_csv(self.folder / f"out.{name}.txt", sep=r"\s+")


@pytest.fixture
def copy_of(tmp_path, monkeypatch, capsys):
    def copy_of(case):
        shutil.copytree(FIXTURES / "data", tmp_path / "data")
        shutil.copytree(FIXTURES / case, tmp_path / case, ignore=shutil.ignore_patterns("expected"))
        monkeypatch.chdir(tmp_path / case)
        return Copy(tmp_path / case, capsys)

    return copy_of
