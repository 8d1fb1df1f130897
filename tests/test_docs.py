"""The Python examples in the README and the docs run, and print what the pages say they do.

A page's blocks share a namespace. A block after the line `<!-- not run -->` is skipped, and a
`text` block after the line `<!-- printed -->` must be in what the page has printed.
"""

import re
import shutil
from pathlib import Path

import matplotlib
import pytest

ROOT = Path(__file__).parents[1]
CODE = re.compile(r"(?<!<!-- not run -->\n)^```python\n(.*?)^```", re.M | re.S)
PRINTED = re.compile(r"^<!-- printed -->\n```text\n(.*?)^```", re.M | re.S)
PAGES = [
    page
    for page in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))
    if CODE.search(page.read_text(encoding="utf-8"))
]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path, monkeypatch, capsys):
    matplotlib.use("agg")
    from matplotlib import pyplot

    shutil.copytree(ROOT / "fixtures", tmp_path / "fixtures")
    (tmp_path / "docs" / "images").mkdir(parents=True)
    monkeypatch.chdir(tmp_path)
    text, namespace = page.read_text(encoding="utf-8"), {"__name__": "example"}
    try:
        for block in CODE.finditer(text):
            above = "\n" * text.count("\n", 0, block.start(1))  # for the line numbers of errors
            exec(compile(above + block[1], str(page), "exec"), namespace)
    finally:
        pyplot.close("all")
    printed = capsys.readouterr().out
    for shown in PRINTED.findall(text):
        assert shown in printed
