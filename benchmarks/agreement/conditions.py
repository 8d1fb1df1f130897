"""What a random project is like, as far as the documented differences depend on it."""

from collections.abc import Callable
from datetime import date

from benchmarks.agreement.draft import Draft
from compat.parameters.choices import Analysis, Coordinates, Model, TimeAdjustment


def normal_extras(draft: Draft) -> int:
    """1 with a weight, and 2 with a covariate too."""
    if draft["model"] is not Model.NORMAL:
        return 0
    return len(draft.files["set1.cas"].partition("\n")[0].split()) - 3 - bool(draft["precision"])


def census_dates(draft: Draft) -> set[frozenset[str]]:
    """Those of each data set."""
    tables = (text.splitlines() for name, text in draft.files.items() if name.endswith(".pop"))
    return {frozenset(line.split()[1] for line in lines) for lines in tables}


def has_daily_censuses(draft: Draft) -> bool:
    dates = frozenset().union(*census_dates(draft))
    if draft.settings.has_generic_time:
        days = set(map(int, dates))
    else:
        days = {date(*map(int, each.split("/"))).toordinal() for each in dates if "/" in each}
    return any(day + 1 in days for day in days)


def several(model: Model) -> Callable[[Draft], bool]:
    return lambda draft: draft["model"] is model and len(draft.data_sets) > 1


def is_stratified(draft: Draft) -> bool:
    return draft["time_adjustment"] is TimeAdjustment.STRATIFIED


def has_separate_parts(draft: Draft) -> bool:
    """Whether some places cannot be reached from others along the network."""
    links = [set(line.split()[:2]) for line in draft.files.get("links.nwk", "").splitlines()]
    reached = set().union(*links[:1])
    for _ in links:
        reached = reached.union(*(each for each in links if each & reached))
    return not all(each <= reached for each in links)


def has_level_places(draft: Draft) -> bool:
    """Whether two places have the same latitude, or the same longitude."""
    rows = [line.split()[1:] for line in draft.files.get("places.geo", "").splitlines()]
    repeats = any(len(set(axis)) < len(axis) for axis in zip(*rows, strict=True))
    return repeats and draft["coordinates"] is Coordinates.LATITUDE_LONGITUDE


def is_trend_scan(draft: Draft) -> bool:
    return draft["analysis"] is Analysis.SPATIAL_VARIATION_IN_TRENDS


def is_batched_season(draft: Draft) -> bool:
    return draft["model"] is Model.BATCHED and draft["analysis"] is Analysis.SEASONAL


def has_bernoulli_weekdays(draft: Draft) -> bool:
    return draft["model"] is Model.BERNOULLI and draft["adjust_weekday"]


def always(draft: Draft) -> bool:
    return True
