"""What a comparison found, for people and for programs."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from enum import StrEnum
from itertools import islice
from typing import Any

_MOST_SHOWN = 20
_LONGEST_VALUE = 70


class Kind(StrEnum):
    REAL = "real"
    NOISE = "noise"
    VERSION = "version"


_HEADINGS = {
    Kind.REAL: "Real differences",
    Kind.NOISE: "Within Monte Carlo noise",
    Kind.VERSION: "Known differences between SaTScan versions",
}


@dataclass(frozen=True, kw_only=True)
class Difference:
    kind: Kind
    file: str
    """The word report, or the ending of a table's name; after the name of any drilldown."""
    where: str
    """Clusters go by their numbers in theirs."""
    field: str
    theirs: str
    ours: str
    reason: str = ""

    def __str__(self) -> str:
        place = ", ".join(filter(None, (self.file, self.where, self.field)))
        reason = f" ({self.reason})" if self.reason else ""
        return f"{place}: theirs {_shown(self.theirs)}, ours {_shown(self.ours)}{reason}"


def _shown(value: str) -> str:
    return value[:_LONGEST_VALUE] + "..." * (len(value) > _LONGEST_VALUE) or "nothing"


@dataclass(frozen=True, kw_only=True, repr=False)
class Comparison:
    """How two sets of results differ. Print it for an account."""

    programs: tuple[str | None, str | None]
    """What wrote theirs, and ours."""
    files: Sequence[str]
    """Those that were compared."""
    matched: int
    """How many clusters are in both."""
    differences: Sequence[Difference]
    notes: Sequence[str]
    strict: bool

    @property
    def is_same(self) -> bool:
        """Unless `strict`, noise and known changes between versions do not count."""
        return not any(self.strict or each.kind is Kind.REAL for each in self.differences)

    @property
    def headline(self) -> str:
        counts = Counter(each.kind for each in self.differences)
        details = [f"{self.matched} cluster{'s' * (self.matched != 1)} matched"]
        details += [
            f"{_HEADINGS[k][0].lower()}{_HEADINGS[k][1:]}: {counts[k]}" for k in Kind if counts[k]
        ]
        return f"{'same' if self.is_same else 'DIFFERENT'} ({'; '.join(details)})"

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)

    def lines(self, most: int | None = _MOST_SHOWN) -> Iterator[str]:
        """`most` differences of each kind."""
        theirs, ours = (each or "tables without a report" for each in self.programs)
        yield f"Compared {', '.join(self.files)} of {theirs} (theirs) and {ours} (ours)."
        for kind, heading in _HEADINGS.items():
            found = [each for each in self.differences if each.kind is kind]
            if found:
                yield f"{heading}:"
                yield from (f"  {each}" for each in islice(found, most))
            if most is not None and len(found) > most:
                yield f"  and {len(found) - most} more"
        yield from (f"Note: {note}" for note in self.notes)

    def __repr__(self) -> str:
        return "\n".join([self.headline, *self.lines()])
