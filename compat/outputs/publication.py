"""A result, with what its files need to know besides."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from enum import Enum
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

import satpy
from compat.outputs import formats
from compat.parameters import Settings
from compat.parameters.source import LineListField
from satpy.arrays import Integers
from satpy.engine.judge import TIE
from satpy.places.locations import Locations
from satpy.results.tables import numbered
from satpy.rounds import Round

Record = dict[str, Any]
"""A row of one of the result's tables."""


class Output(NamedTuple):
    """A result file."""

    ending: str
    """What takes the place of the report's extension."""
    label: str | None
    """In the report's list of files; None to leave it out of that list."""
    content: Callable[[], bytes]


class FileDefect(Enum):
    """Where SaTScan's files look wrong although its analysis is right."""

    BORROWED_LOCATIONS = (
        "Of Gini clusters with the same centre, the later ones show the first one's span, "
        "number of locations and rows in the location table."
    )
    CAPPED_NUMBER = "A number too wide for its dBase field is written as 99999999."
    UNCUT_OUTLINE = "In the shapefile, an outline that passes 180 degrees west runs on below -180."


@dataclass(frozen=True, kw_only=True, eq=False)
class LineList:
    """What one case file says of each person. Its tables share an index."""

    data_set: int
    fields: Sequence[LineListField]
    cells: pd.DataFrame
    """Text; column i is field i."""
    cases: pd.DataFrame
    ids: pd.Series | None
    seen: frozenset[str]
    """The people whom earlier runs listed."""

    def within(self, locations: Locations) -> "LineList":
        cases = locations.own_rows(self.cases)
        ids = None if self.ids is None else self.ids[cases.index]
        return replace(self, cases=cases, cells=self.cells.loc[cases.index], ids=ids)


@dataclass(frozen=True, kw_only=True, eq=False)
class Publication:
    result: satpy.Result
    settings: Settings
    """Which files are wanted, and how."""
    report_path: Path
    settings_lines: Sequence[str]
    notes: Sequence[str] = ()
    """Warnings about the project, for the end of the report."""
    set_numbers: Sequence[int] = (1,)
    """Each data set's number in the parameter file."""
    encoding: str = "utf-8"
    began: datetime = field(default_factory=datetime.now)
    line_lists: Sequence[LineList] = ()
    moniker: str = ""
    """In a drilldown, the clusters that lead to it, as in C1C2."""
    omissions: list[str] = field(default_factory=list)
    """What was asked for and could not be written. Drilldowns share this list."""

    def path(self, ending: str) -> Path:
        """The report's path, with `ending` in place of its extension."""
        return self.report_path.with_name(self.report_path.stem + ending)

    @property
    def locations(self) -> Locations:
        return self.result.rounds[0].setup.family.sites

    @property
    def network(self) -> Integers:
        """The two ends of every link, if the windows follow a network."""
        return self.result.rounds[0].setup.family.links_among(np.arange(len(self.locations)))[0]

    @property
    def title(self) -> str:
        return " ".join(self.settings.title.split()) or self.report_path.stem

    @property
    def has_coordinates(self) -> bool:
        return self.locations.coordinates is not None

    @property
    def has_several_sets(self) -> bool:
        return max(len(self.set_numbers), len(self.settings.data_sets)) > 1

    @property
    def is_elliptic(self) -> bool:
        return isinstance(self.result.analysis.window, satpy.Ellipses)

    @property
    def is_prospective(self) -> bool:
        return isinstance(self.result.analysis.time, satpy.Prospective)

    @property
    def is_likelihood(self) -> bool:
        """Whether the statistic, before any penalty, is a log likelihood ratio."""
        analysis = self.result.analysis
        is_stratified = analysis.adjust.time == "stratified"
        return isinstance(analysis.model, satpy.Batched) or (
            analysis.model.has_likelihood and not is_stratified
        )

    @property
    def is_plain_likelihood(self) -> bool:
        """Whether it is one after the penalty too."""
        shapes = self.result.rounds[0].setup.family.shapes
        return self.is_likelihood and all(shape.penalty == 1 for shape in shapes)

    def set_name(self, index: int) -> str:
        number, given = self.set_numbers[index], self.settings.data_sets
        return (given[number - 1].name if number <= len(given) else "") or f"Data Set #{number}"

    def period(self, cluster: Record) -> list[str]:
        """A cluster's first and last dates. A purely temporal one has the data's precision."""
        unit = self.settings.precision.name.lower() if cluster["kind"] == "temporal" else "day"
        with_year = not isinstance(self.result.analysis.time, satpy.Seasonal)
        ends = (cluster[name] for name in ("start", "end") if name in cluster)
        texts = [formats.day(each, unit=unit, with_year=with_year) for each in ends]
        # A season that ends with February includes its leap day.
        return [texts[0], "2/29"] if not with_year and texts[1] == "2/28" else texts

    @property
    def cuts_by_recurrence(self) -> bool:
        """Whether cut-offs are recurrence intervals in days, and not p-values."""
        return self.is_prospective and not self.moniker

    def meets(self, cluster: Record, cutoff: float) -> bool:
        """Without p-values, every cluster does."""
        if math.isnan(cluster["p_value"]):
            return True
        if self.cuts_by_recurrence:
            return bool(round(cluster["recurrence_days"]) >= cutoff)
        return bool(cluster["p_value"] <= cutoff + TIE)

    def omit(self, setting: str, reason: str) -> None:
        """Note that something which a setting asks for is left out."""
        message = f"{self.settings.key(setting)}: {reason}"
        if message not in self.omissions:
            self.omissions.append(message)

    def repeats(self, defect: FileDefect) -> bool:
        return self.result.rounds[0].setup.layout.defects.repeats(defect)

    def listed_as(self, cluster: Record) -> Record:
        """The cluster whose locations and span the files give for this one."""
        first = self._first_alike[cluster["cluster"] - 1]
        is_other = first is not cluster and self.repeats(FileDefect.BORROWED_LOCATIONS)
        return first if is_other else cluster

    @cached_property
    def _first_alike(self) -> list[Record]:
        seen: dict[tuple[int, ...], Record] = {}
        return [
            seen.setdefault(
                (id(found), *each.window[["kind", "centre", "shape", "first", "end"]].item()),
                self.clusters[number - 1],
            )
            for number, found, each in numbered(self.result.rounds)
        ]

    @property
    def warnings(self) -> list[str]:
        """The defects of SaTScan that the result and the files made so far repeat, and the
        files and drilldowns that could not be made."""
        defects = [
            f"As in SaTScan: {each} --corrected mends this." for each in self.result.warnings
        ]
        failures = [
            f"Cluster {self.moniker}C{each.cluster} has no {each.method} drilldown. {each.failure}"
            for each in self.result.drilldowns
            if each.failure
        ]
        return [*defects, *self.omissions, *failures]

    @cached_property
    def _grouped(self) -> dict[str, dict[int, list[Record]]]:
        return {}

    def rows(self, table: str, cluster: Record) -> list[Record]:
        """A cluster's rows in one of the result's tables."""
        if table not in self._grouped:
            self._grouped[table] = {}
            for row in getattr(self.result, table).to_dict("records"):
                self._grouped[table].setdefault(row["cluster"], []).append(row)
        return self._grouped[table].get(cluster["cluster"], [])

    def members(self, cluster: Record) -> list[Record]:
        return self.rows("members", cluster)

    def strata(self, cluster: Record) -> list[Record]:
        return self.rows("strata", cluster)

    @cached_property
    def clusters(self) -> list[Record]:
        rows: Any = self.result.clusters.to_dict("records")
        return list(rows)

    def clusters_of(self, found: Round) -> Iterator[Record]:
        for number, own, _ in numbered(self.result.rounds):
            if own is found:
                yield self.clusters[number - 1]

    def round_of(self, cluster: Record) -> Round:
        rounds = self.result.rounds
        return rounds[cluster["cluster"] - 1 if len(rounds) > 1 else 0]
