"""A project as a study, and a study's results as files."""

import io
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from compat.outputs.line_list import as_text
from compat.outputs.saving import check_destinations
from compat.problems import Problem, ProjectError
from compat.project import Project
from satpy.setup import Setup
from satpy.studies import PerformanceMap, SizeStudy
from satpy.studies.results import MAP_MEASURES

MAP_TABLES, MAP_PICTURE = ("map.csv", "map-errors.csv"), "map.png"
SIZE_TABLES = ("sizes.csv", "sizes-errors.csv")
_DOTS_PER_INCH = 150


def first_scan(setup: Setup) -> tuple[Setup, list[str]]:
    """Without the steps that follow the scan, which a study does not take; and their names."""
    analysis, report = setup.analysis, setup.analysis.report
    steps = {
        "Gini clusters": report.gini,
        "Oliveira's F": report.oliveira,
        "iterative scan": analysis.iterate,
        "drilldown": analysis.drilldown,
        "power evaluation": analysis.power,
    }
    report = replace(report, gini=None, oliveira=None)
    analysis = replace(analysis, report=report, iterate=None, drilldown=None, power=None)
    return replace(setup, analysis=analysis), [name for name, each in steps.items() if each]


def check_folder(folder: Path, names: Sequence[str], project: Project) -> None:
    """Refuse before the work, not after it. A missing folder is made when the study begins."""
    if folder.is_dir():
        check_destinations([folder / name for name in names], project.input_paths)
    elif folder.exists():
        raise ProjectError(Problem("This is not a folder. Give --output another name.", folder))


def map_tables(found: PerformanceMap) -> dict[str, bytes]:
    table = found.table.set_index(found.table["location"].map(as_text))
    tables = table[list(MAP_MEASURES)], table[[f"{name}_se" for name in MAP_MEASURES]]
    return dict(zip(MAP_TABLES, map(_csv, tables), strict=True))


def map_picture(found: PerformanceMap, title: str) -> bytes:
    from matplotlib import pyplot

    pyplot.switch_backend("agg")  # no window, and no need of a display
    figure, picture = found.plot()[0].figure, io.BytesIO()
    figure.suptitle(title)
    figure.savefig(picture, format="png", dpi=_DOTS_PER_INCH)
    pyplot.close(figure)
    return picture.getvalue()


def size_tables(found: SizeStudy) -> dict[str, bytes]:
    overall = found.overall.reset_index().assign(size="overall")
    by_size = found.by_size.assign(size=found.by_size["size"].map("{:g}".format))
    tidy = pd.concat([by_size, overall]).set_index(["criterion", "size"])
    return dict(zip(SIZE_TABLES, map(_csv, (found.table, tidy)), strict=True))


def _csv(table: pd.DataFrame) -> bytes:
    return table.round(6).to_csv(float_format="%.10g", lineterminator="\n").encode()
