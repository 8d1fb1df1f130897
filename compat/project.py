"""A SaTScan project: reading it, running it, and writing its results."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from datetime import datetime
from pathlib import Path
from typing import Any

import satpy
from compat.inputs import Inputs, read_inputs
from compat.outputs.files import result_files
from compat.outputs.publication import Publication
from compat.outputs.saving import check_destinations, save
from compat.parameters import Settings, Source, check_settings, describe_settings, read_settings
from compat.parameters.checking import refuse_unbuilt
from compat.problems import Findings, Problem
from compat.translate import scan_arguments
from satpy.engine.runner import Progress


def load_settings(prm: Path, overrides: Mapping[str, str], findings: Findings) -> Settings:
    settings = read_settings(prm, overrides, findings)
    check_settings(settings, findings)
    findings.stop_on_faults()
    return settings


@dataclass(frozen=True, kw_only=True, eq=False)
class Project:
    settings: Settings
    inputs: Inputs
    warnings: list[Problem]
    began: datetime

    @classmethod
    def load(cls, prm: Path, overrides: Mapping[str, str], findings: Findings) -> "Project":
        began, settings = datetime.now(), load_settings(prm, overrides, findings)
        inputs = read_inputs(settings, findings)
        refuse_unbuilt(settings, findings)
        project = cls(settings=settings, inputs=inputs, warnings=findings.warnings, began=began)
        check_destinations([project.report_path], project.input_paths)
        return project

    @property
    def report_path(self) -> Path:
        return Path(str(self.settings.results_file))

    @property
    def input_paths(self) -> list[Path]:
        holders: list[Any] = [self.settings, *self.settings.data_sets]
        values = [getattr(holder, each.name) for holder in holders for each in fields(holder)]
        paths = [each.path for each in values if isinstance(each, Source)]
        # A shapefile is several files.
        beside = [
            path.with_suffix(e)
            for path in paths
            if path.suffix.lower() == ".shp"
            for e in (".dbf", ".shx", ".prj")
        ]
        return [*paths, *beside, *filter(None, [self.settings.prm])]

    def scan(
        self, *, corrected: bool, progress: Progress | None = None, client: Any = None
    ) -> satpy.Result:
        arguments = scan_arguments(self.settings, self.inputs)
        return satpy.scan(**arguments, corrected=corrected, progress=progress, client=client)

    def publication(self, result: satpy.Result) -> Publication:
        return Publication(
            result=result,
            settings=self.settings,
            report_path=self.report_path,
            settings_lines=describe_settings(self.settings),
            notes=[str(each) for each in self.warnings],
            set_numbers=[each.number for each in self.inputs.data_sets],
            encoding=self.inputs.encoding,
            began=self.began,
        )

    def write(self, result: satpy.Result) -> Publication:
        publication = self.publication(result)
        save(result_files(publication), self.input_paths)
        return publication
