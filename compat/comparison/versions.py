"""How SaTScan's results changed between versions.

Each entry is from SaTScan's version history, or was seen in the files that a version writes.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from compat.parameters.keys import Version


class Change(NamedTuple):
    version: Version
    pattern: str
    words: str

    def __str__(self) -> str:
        number = ".".join(map(str, self.version)).removesuffix(".0")
        return f"SaTScan {number} {self.words}"


# The pattern is the name of a field that only one side of the change has.
_NEW_FIELDS = (
    Change((9, 2, 0), "GINI_CLUST", "added Gini clusters"),
    Change((9, 2, 0), "PCT_CASES|Percent cases.*", "added the percentage of cases"),
    Change((9, 4, 0), ".* by step|Isotonic step.*", "added figures for each isotonic step"),
    Change((9, 4, 3), r"LOC_(X|Y|Z\d+|LAT|LONG)", "added coordinates to the location table"),
    Change((9, 6, 0), "POPULATION|CLU_POP|LOC_POP", "added the population to the tables"),
    Change((10, 2, 0), "SPAN|Span", "added the span"),
    Change((10, 2, 0), "Number of identifiers", "added the number of identifiers"),
)
_MOVED_POPULATION = Change((10, 2, 0), r"Population( \(set \d+\))?", "gave each set's population")

# The pattern is the old name.
_RENAMED = {
    Change((9, 4, 0), "(CLU|LOC)_RISK", "renamed CLU_RISK and LOC_RISK"): r"\1_RR",
    Change((9, 5, 0), "Percent cases in area per category", "relabelled the percentages"): (
        "Percent cases per category"
    ),
}
_RELABELLED_POPULATION = Change((9, 5, 0), "Total population", "relabelled the population")
_RELABELLED_PERCENT = Change((10, 3, 0), "Percent cases in area", "relabelled the percentage")

# The pattern finds the analyses concerned, in the report's description.
_GUMBEL = (
    Change((9, 1, 0), "Space-Time", "began to use Gumbel p-values in space-time"),
    Change((9, 5, 0), "Spatial.*(Ordinal|Multinomial)", "began to use Gumbel p-values here"),
    Change((10, 2, 5), "low (rates|values)", "stopped using Gumbel p-values for low rates"),
)
RECURRENCE_IN_WORDS = Change((10, 3, 0), "", "began to put long recurrence intervals in words")
_METHODS = (
    Change((9, 3, 1), "Poisson.*iterative", "corrected the population in iterative scans"),
    Change((9, 4, 1), "Gini Cluster", "corrected the Gini coefficient"),
    Change((9, 4, 1), "monotone", "changed the relative risks of isotonic steps"),
    Change((9, 4, 2), "Purely Temporal.*known", "corrected known risks in temporal scans"),
    Change((9, 4, 4), "Temporal Trends", "corrected trends where a population is zero"),
    Change((9, 6, 1), "Prospective.*adjust", "corrected prospective scans adjusted for time"),
    Change((9, 7, 0), "time trend", "began to report a trend by aggregation unit"),
    Change((10, 0, 0), "data sets", "applied limits of cases and risk to all data sets together"),
    Change((10, 1, 1), "Space-Time.*Bernoulli.*adjust", "corrected the Bernoulli time adjustment"),
    Change((10, 1, 1), "Prospective.*Uniform", "corrected prospective uniform time scans"),
    Change((10, 1, 3), "Bernoulli.*Moniker", "made the Bernoulli drilldown iterative"),
    Change((10, 2, 0), "Retrospective Space-Time", "let clusters share a place at different times"),
    Change((10, 2, 0), "Poisson.*time.*stratified", "changed the time-stratified adjustment"),
    Change((10, 2, 0), "Prospective.*(iterative|Moniker)", "made cut-offs recurrence intervals"),
    Change((10, 3, 0), "purely spatial clusters.*stratified", "corrected purely spatial clusters"),
)


def has_column(name: str, version: Version) -> bool:
    return not any(
        version < each.version and re.fullmatch(each.pattern, name) for each in _NEW_FIELDS
    )


@dataclass(frozen=True)
class Gap:
    """The changes between the versions that wrote two sets of results."""

    versions: tuple[Version, Version]
    analysis: str
    """The reports' descriptions, and the labels of their clusters."""

    def spans(self, change: Change) -> bool:
        return min(self.versions) < change.version <= max(self.versions)

    def _concerning(self, changes: Iterable[Change]) -> list[Change]:
        return [
            each for each in filter(self.spans, changes) if re.search(each.pattern, self.analysis)
        ]

    def that_added(self, name: str, absent_from: int) -> Change | None:
        """The change that accounts for a field which one side, 0 or 1, lacks."""
        changes = [each for each in _NEW_FIELDS if self.versions[absent_from] < each.version]
        changes += [_MOVED_POPULATION] if "data sets" in self.analysis else []
        return next((c for c in filter(self.spans, changes) if re.fullmatch(c.pattern, name)), None)

    def current_name(self, name: str, *, in_summary: bool) -> tuple[str, Change | None]:
        renamed = dict(_RENAMED)
        if in_summary:
            name = name.removesuffix(" per data set")
            renamed[_RELABELLED_PERCENT] = "Percent cases"
            if "Poisson" in self.analysis:
                renamed[_RELABELLED_POPULATION] = "Population, averaged over time"
        for change in filter(self.spans, renamed):
            if old := re.fullmatch(change.pattern, name):
                return old.expand(renamed[change]), change
        return name, None

    @property
    def gumbel_change(self) -> Change | None:
        """Why one side's smallest p-values may be Gumbel, and the other's Monte Carlo."""
        return next(iter(self._concerning(_GUMBEL)), None)

    @property
    def suspects(self) -> list[Change]:
        """Changes of method, which may be behind real differences."""
        return self._concerning(_METHODS)
