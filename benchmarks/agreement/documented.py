"""Where satpy differs from SaTScan on purpose. docs/differences.md gives the reasons."""

import re
from collections.abc import Callable
from typing import NamedTuple

from benchmarks.agreement.draft import Draft
from compat.parameters.choices import Model


class Evidence(NamedTuple):
    draft: Draft
    grounds: list[str]
    """A line for each difference."""


class Rule(NamedTuple):
    name: str
    applies: Callable[[Draft], object]
    allows: str
    """A pattern that every difference must match, so that a rule hides no other fault."""


_REPLICATES = r"llr\.|P.VALUE|P-value|rank|[Rr]ecurr|RECURR|"
    r"critical values|sequential test|cluster \d+: theirs"

RULES: tuple[Rule, ...] = (
    Rule(
        "Bernoulli weekday replicates are drawn correctly",
        lambda d: d["model"] is Model.BERNOULLI and d["adjust_weekday"],
        _REPLICATES,
    ),
)


def documented_difference(evidence: Evidence) -> str | None:
    for rule in RULES:
        if rule.applies(evidence.draft) and all(
            re.search(rule.allows, g) for g in evidence.grounds
        ):
            return rule.name
    return None
