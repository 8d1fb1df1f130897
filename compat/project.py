"""A SaTScan project: reading it, running it, and writing its results."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields
from datetime import datetime
from pathlib import Path
from typing import Any

import satpy
from compat.corrections import as_read, misreadings
from compat.inputs import Inputs, read_inputs
from compat.outputs.files import result_files
from compat.outputs.publication import LineList, Publication
from compat.outputs.saving import check_destinations, save
from compat.parameters import Settings, Source, check_settings, describe_settings, read_settings
from compat.problems import Findings, Problem
from compat.translate import translate
from compat.translate.periods import check_periods
from compat.translate.values import dated
from satpy.api import run
from satpy.engine.runner import Progress, Workers
from satpy.setup import Setup, bind


def load_settings(prm: Path | None, overrides: Mapping[str, str], findings: Findings) -> Settings:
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
    corrected: bool = False
    """How the inputs were read."""

    @classmethod
    def load(
        cls,
        prm: Path | None,
        overrides: Mapping[str, str],
        findings: Findings,
        *,
        corrected: bool = False,
    ) -> "Project":
        began, settings = datetime.now(), load_settings(prm, overrides, findings)
        findings.warnings += misreadings(settings, corrected=corrected)
        project = cls(
            settings=settings,
            inputs=read_inputs(as_read(settings, corrected=corrected), findings),
            warnings=findings.warnings,
            began=began,
            corrected=corrected,
        )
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

    def bind(self, *, corrected: bool) -> Setup:
        """The analysis with its data, ready to be scanned."""
        inputs, wanted = self.inputs, as_read(self.settings, corrected=corrected)
        if wanted != as_read(self.settings, corrected=self.corrected):
            inputs = read_inputs(wanted, Findings())
        setup = bind(*translate(self.settings, inputs, corrected=corrected))
        check_periods(self.settings, setup)
        return setup

    def scan(
        self, *, corrected: bool, progress: Progress | None = None, client: Any = None
    ) -> satpy.Result:
        workers = Workers(threads=self.settings.threads or None, progress=progress, client=client)
        return run(self.bind(corrected=corrected), workers)

    def _line_lists(self) -> Iterator[LineList]:
        for each in self.inputs.data_sets if not self.settings.is_power_only else ():
            source = self.settings.data_sets[each.number - 1].cases
            if source and each.cases is not None and each.line_list is not None:
                yield LineList(
                    data_set=each.number,
                    fields=source.line_list,
                    cells=each.line_list,
                    cases=dated(self.settings, each.cases, "day"),
                    ids=each.people,
                    seen=self.inputs.seen_people,
                )

    def publication(self, result: satpy.Result) -> Publication:
        return Publication(
            result=result,
            settings=self.settings,
            report_path=self.report_path,
            settings_lines=describe_settings(self.settings),
            notes=[str(each) for each in (*self.warnings, *self.inputs.left_out)],
            line_lists=list(self._line_lists()),
            set_numbers=[each.number for each in self.inputs.data_sets],
            encoding=self.inputs.encoding,
            began=self.began,
        )

    def write(self, result: satpy.Result) -> Publication:
        publication = self.publication(result)
        save(result_files(publication), self.input_paths)
        return publication
