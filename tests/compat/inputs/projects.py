"""Small projects, written from text."""

from datetime import date

import pytest

from compat.inputs import read_inputs
from compat.parameters import DataSetFiles, Settings, Source
from compat.parameters.choices import TimeUnit
from compat.problems import Findings, ProjectError

COORDINATES = "Ash 53.5 -0.5\nBirch 53.6 -2.25\nCedar 52.7 -0.8\n"
POPULATION = "Ash 2020 900\nBirch 2020 1500\nCedar 2020 100000\n"
CASES = "Ash 11\nBirch 26\nCedar 3\n"


def day(text):
    return (date.fromisoformat(text) - date(1970, 1, 1)).days


def records(frame):
    return [tuple(row) for row in frame.astype(object).where(frame.notna(), None).to_numpy()]


class Project:
    """A purely spatial Poisson project for 2020, unless told otherwise."""

    def __init__(self, folder):
        self.folder = folder
        self.findings = Findings()

    def source(self, name, content, **layout):
        if content is None or isinstance(content, Source):
            return content
        path = self.folder / (name if "." in name else f"{name}.txt")
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return Source(path, **layout)

    def read(self, cases=CASES, population=POPULATION, controls=None, **options):
        files = {"cases": cases, "population": population, "controls": controls}
        defaults = {
            "data_sets": (DataSetFiles(**{k: self.source(k, v) for k, v in files.items()}),),
            "coordinates_file": COORDINATES,
            "precision": TimeUnit.NONE,
            "start_date": day("2020-01-01"),
            "end_date": day("2020-12-31"),
        }
        settings = {
            name: self.source(name.removesuffix("_file"), value)
            if name.endswith("_file")
            else value
            for name, value in (defaults | options).items()
        }
        self.findings = Findings()
        return read_inputs(Settings(**settings), self.findings)

    def cases(self, *files, **options):
        return records(self.read(*files, **options).data_sets[0].cases)

    def refusal(self, *files, **options):
        with pytest.raises(ProjectError) as error:
            self.read(*files, **options)
        return str(error.value)

    @property
    def warnings(self):
        return "\n".join(map(str, self.findings.warnings))
