"""Which cluster of one set of results is which of the other."""

from collections import defaultdict
from collections.abc import Sequence

from compat.comparison.numbers import NUMBER
from compat.comparison.report import Listed
from compat.comparison.results import PERIOD

Pair = tuple[Listed, Listed]


def match_clusters(theirs: Sequence[Listed], ours: Sequence[Listed]) -> list[Pair]:
    """Pair those with the same members and period; then the others, the most alike first."""
    waiting = defaultdict(list)
    for each in ours:
        waiting[_identity(each)].append(each)
    partners = {each: waiting[key].pop(0) for each in theirs if waiting[key := _identity(each)]}
    left = dict.fromkeys(each for alike in waiting.values() for each in alike)
    offers = [
        (likeness, one, other)
        for one in theirs
        if one not in partners
        for other in left
        if (likeness := _likeness(one, other))
    ]
    for _, one, other in sorted(offers, key=lambda offer: -offer[0]):
        if one not in partners and other in left:
            partners[one] = other
            del left[other]
    return [(each, partners[each]) for each in theirs if each in partners]


def _identity(cluster: Listed) -> tuple[frozenset[str], tuple[float, ...]]:
    period = NUMBER.findall(cluster.fields.get(PERIOD, ""))
    return frozenset(cluster.members), tuple(map(float, period))


def _likeness(one: Listed, other: Listed) -> float:
    """0 unless they share half their members, or a number and a member."""
    (members, period), (other_members, other_period) = _identity(one), _identity(other)
    shared = len(members & other_members) / (len(members | other_members) or 1)
    if shared < 0.5 and not (shared and one.number == other.number):
        return 0.0
    return shared + (period == other_period) + (one.number == other.number) / 2
