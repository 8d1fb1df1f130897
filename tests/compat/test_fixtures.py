"""Every project in fixtures/ must give the tables that SaTScan 10.3.2 gave for it."""

import shutil
from pathlib import Path

import pytest

from compat.cli import main
from compat.comparison.numbers import same_figures

FIXTURES = Path(__file__).parents[2] / "fixtures"
CASES = sorted(str(each.parent.relative_to(FIXTURES)) for each in FIXTURES.rglob("expected"))


@pytest.mark.parametrize("case", CASES)
def test_tables_are_as_recorded(case, tmp_path):
    shutil.copytree(FIXTURES, tmp_path / "fixtures", ignore=shutil.ignore_patterns("expected"))
    folder = tmp_path / "fixtures" / case
    (prm,) = folder.glob("*.prm")
    assert main([str(prm)]) == 0
    recorded = sorted((FIXTURES / case / "expected").iterdir())
    assert recorded
    for path in recorded:
        theirs, ours = (each.read_text().split() for each in (path, folder / path.name))
        different = [pair for pair in zip(theirs, ours, strict=False) if not same_figures(*pair)]
        assert (different, len(ours)) == ([], len(theirs)), path.name
