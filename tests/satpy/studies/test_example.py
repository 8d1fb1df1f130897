import runpy
from pathlib import Path

from tests.satpy.studies.regions import scattered

EXAMPLE = Path(__file__).parents[3] / "docs/examples/published_studies.py"


def test_the_example_prints_its_figures_beside_those_of_five_papers(tmp_path, capsys):
    scattered(26).rename_axis("id").to_csv(tmp_path / "region.csv")
    words = "--datasets 1 --replicates 99 --threads 1 --population people --centre L03"
    runpy.run_path(str(EXAMPLE))["main"]([str(tmp_path / "region.csv"), *words.split()])
    printed = capsys.readouterr().out
    assert printed.count("published") == printed.count("ours") == 5
    ordinal = printed.partition("Kim and Jung")[2].splitlines()[3].split()
    name, power, _, _, sensitivity, *_ = ordinal
    assert (name, power, sensitivity) == ("ours", "1.000", "1.000")
