"""Comparing the fields of one cluster, row or block, and saying what kind each difference is."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from compat.comparison.matching import Pair
from compat.comparison.noise import P_VALUES, RECURRENCES, USUAL_LEVEL, Noise
from compat.comparison.numbers import first_number, same_figures
from compat.comparison.verdict import Difference, Kind
from compat.comparison.versions import RECURRENCE_IN_WORDS, Gap

_NAMES = re.compile(r"LOC_ID|Step \d+|Category.*")

Place = tuple[str, str, str]
"""The file, where in it, and the field."""


@dataclass(frozen=True, kw_only=True)
class Ledger:
    """Gathers the differences between two sets of results, each once."""

    noise: Noise
    gap: Gap
    tolerance: float
    differences: dict[Difference, None] = field(default_factory=dict)

    def add(self, kind: Kind, place: Place, theirs: str, ours: str, reason: object = "") -> None:
        file, where, name = place
        found = Difference(
            kind=kind,
            file=file,
            where=where,
            field=name,
            theirs=theirs,
            ours=ours,
            reason=str(reason),
        )
        self.differences[found] = None

    def is_same(self, name: str, theirs: str, ours: str) -> bool:
        if _NAMES.fullmatch(name):  # 007 is not 7
            return theirs == ours
        return same_figures(theirs, ours, self.tolerance)

    def current_names(
        self, file: str, names: Iterable[str], *, in_summary: bool = False
    ) -> dict[str, str]:
        """What the newer version calls each."""
        current = {}
        for name in names:
            current[name], change = self.gap.current_name(name, in_summary=in_summary)
            if change:
                old, new = name, current[name]
                theirs, ours = (old, new) if self.gap.versions[0] < change.version else (new, old)
                self.add(Kind.VERSION, (file, "", "label"), theirs, ours, change)
        return current

    def add_one_sided(self, place: Place, value: str, absent_from: int) -> None:
        """A field that one side, 0 for theirs or 1 for ours, lacks."""
        file, _, name = place
        change = self.gap.that_added(name, absent_from)
        if change:
            place, value = (file, "", name), "present"
        theirs, ours = (value or "present", "") if absent_from else ("", value or "present")
        self.add(Kind.VERSION if change else Kind.REAL, place, theirs, ours, change or "")

    def compare_records(
        self,
        file: str,
        where: str,
        records: tuple[Mapping[str, str], Mapping[str, str]],
        pair: Pair | None,
    ) -> None:
        theirs, ours = records
        for name in {**theirs, **ours}:
            if name not in theirs or name not in ours:
                value = theirs.get(name) or ours.get(name, "")
                self.add_one_sided((file, where, name), value, int(name in theirs))
            else:
                self.compare_values((file, where, name), theirs[name], ours[name], pair)

    def compare_values(self, place: Place, theirs: str, ours: str, pair: Pair | None) -> None:
        if not self.is_same(place[2], theirs, ours):
            kind, reason = self._judge(place[2], theirs, ours, pair)
            self.add(kind, place, theirs, ours, reason)

    def _judge(self, name: str, theirs: str, ours: str, pair: Pair | None) -> tuple[Kind, object]:
        if pair and name in (*P_VALUES, *RECURRENCES):
            if self.gap.gumbel_change and self.noise.could_be_gumbel(pair):
                return Kind.VERSION, self.gap.gumbel_change
            has_words = re.search("thousand|illion", theirs + ours)
            if (
                has_words
                and self.gap.spans(RECURRENCE_IN_WORDS)
                and self.noise.has_same_p_value(pair)
            ):
                return Kind.VERSION, RECURRENCE_IN_WORDS
        is_noise = self.noise.explains(name, theirs, ours, pair)
        if name not in P_VALUES:
            return Kind.NOISE if is_noise else Kind.REAL, ""
        if self.noise.has_same_replicates:
            return Kind.REAL, "the replicates are the same"
        if not is_noise:
            return Kind.REAL, "too far apart for Monte Carlo noise"
        crosses = (first_number(theirs) <= USUAL_LEVEL) != (first_number(ours) <= USUAL_LEVEL)
        return Kind.NOISE, f"but on either side of {USUAL_LEVEL}" if crosses else ""
