from dataclasses import dataclass

import pytest

from compat.parameters import Settings, check_settings, read_settings
from compat.parameters.entries import recognise
from compat.problems import Findings

BASE = {
    "CaseFile": "cases.txt",
    "PopulationFile": "population.txt",
    "CoordinatesFile": "places.txt",
    "ResultsFile": "out.txt",
}
SPACE_TIME = {
    "AnalysisType": 3,
    "PrecisionCaseTimes": 3,
    "TimeAggregationUnits": 3,
    "TimeAggregationLength": 1,
}


@dataclass
class Outcome:
    settings: Settings
    findings: Findings

    @property
    def faults(self):
        return "\n".join(map(str, self.findings.faults))

    @property
    def warnings(self):
        return "\n".join(map(str, self.findings.warnings))


def prm_text(**keys):
    """A small legal project with some keys added; None removes one."""
    sections = {}
    for key, value in (BASE | keys).items():
        meaning = recognise(key)
        if value is not None:
            section = meaning.section if meaning else "System"
            sections[section] = sections.get(section, f"[{section}]\n") + f"{key}={value}\n"
    return "".join(sections.values())


@pytest.fixture
def folder(tmp_path):
    for name in ("cases.txt", "population.txt", "places.txt", "other.txt"):
        (tmp_path / name).touch()
    return tmp_path.resolve()


@pytest.fixture
def load(folder):
    """Read and check a parameter file, given as text, as bytes, or as keys for `prm_text`."""

    def load(content=None, /, *, overrides=None, **keys):
        content = prm_text(**keys) if content is None else content
        prm = folder / "project.prm"
        prm.write_bytes(content if isinstance(content, bytes) else content.encode())
        findings = Findings()
        settings = read_settings(prm, overrides or {}, findings)
        check_settings(settings, findings)
        return Outcome(settings, findings)

    return load
