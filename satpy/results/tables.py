"""A scan's rounds as tidy tables."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from satpy.arrays import Flags, Integers, ratio
from satpy.engine.candidates import Kind
from satpy.engine.statistic import CASES, HIGH, LOW
from satpy.models.base import DataSet, Figures
from satpy.models.isotonic import step_ends
from satpy.models.layout import Region
from satpy.ranking import Cluster, conflicts
from satpy.rounds import Round
from satpy.setup import Setup
from satpy.windows.family import Listing
from satpy.windows.time import Prospective

_KINDS = {Kind.SPATIAL: "spatial", Kind.TEMPORAL: "temporal", Kind.SPACE_TIME: "space-time"}
_CLUSTER_COLUMNS = [
    "cluster",
    "location",
    "locations",
    "kind",
    "direction",
    "llr",
    "statistic",
    "p_value",
]


def numbered(rounds: Sequence[Round]) -> Iterator[tuple[int, Round, Cluster]]:
    pairs = ((found, cluster) for found in rounds for cluster in found.clusters)
    return ((number, *pair) for number, pair in enumerate(pairs, 1))


def significant(rounds: Sequence[Round], alpha: float) -> Flags:
    """For each cluster. Without p-values, every one counts."""
    return np.array([each.is_significant(alpha) for _, _, each in numbered(rounds)], bool)


def cluster_table(rounds: Sequence[Round]) -> pd.DataFrame:
    rows = [
        {"cluster": number} | _cluster_row(found, each) for number, found, each in numbered(rounds)
    ]
    return _tidy(pd.DataFrame(rows) if rows else pd.DataFrame(columns=_CLUSTER_COLUMNS))


def _cluster_row(found: Round, cluster: Cluster) -> Figures:
    setup, region, null = found.setup, cluster.region, found.null
    timeline, analysis = setup.layout.timeline, setup.analysis
    has_place = cluster.kind != Kind.TEMPORAL
    row = {
        "location": setup.family.central_name(cluster.window, setup.limits())
        if has_place
        else None,
        "locations": len(region.members if has_place else setup.family.sites),
        "kind": _KINDS[cluster.kind],
        "direction": ("high" if region.side == HIGH else "low")
        if analysis.model.has_direction
        else None,
    }
    if has_place:
        row |= setup.family.describe(cluster.window, region.members)
    if timeline.is_dated:
        row["start"], row["end"] = timeline.dates_of(region.first, region.end)
    if len(setup.data_sets) == 1:
        figures = setup.data_sets[0].figures(region)
        row |= {"observed": sum(figures["observed"])} if "category" in figures else figures
    row |= {"llr": cluster.llr, "statistic": cluster.statistic, "p_value": cluster.p_value}
    if len(null.maxima):
        row["rank"] = null.rank(cluster.statistic)
    if null.test.has_p_values:
        row["gumbel_p_value"] = null.gumbel_p_value(cluster.statistic)
    if isinstance(analysis.time, Prospective):
        row["recurrence_years"], row["recurrence_days"] = found.recurrence(cluster)
    if analysis.report.gini is not None:
        row |= {
            "hierarchical": cluster.hierarchical,
            "gini": cluster.gini,
            "overlaps": _overlaps(found, cluster),
        }
    return row


def _overlaps(found: Round, cluster: Cluster) -> tuple[int, ...]:
    windows = np.array([each.window for each in found.clusters])
    numbers = np.flatnonzero(conflicts(found.setup, cluster, windows, "none")).tolist()
    return tuple(index + 1 for index in numbers if found.clusters[index] is not cluster)


def stratum_table(rounds: Sequence[Round]) -> pd.DataFrame:
    """A row for each cluster, data set and category."""
    parts = []
    for number, found, cluster in numbered(rounds):
        for index, data_set in enumerate(found.setup.data_sets, 1):
            labels = {
                "cluster": number,
                "data_set": index,
                "contributes": _contributes(found.setup, data_set, cluster),
            }
            parts.append(
                _frame(
                    labels | data_set.figures(_as_seen_by(found.setup, data_set, cluster.region))
                )
            )
    setup = rounds[0].setup
    names = setup.data_sets[0].figures(setup.layout.everything)
    return _joined(parts, ["cluster", "data_set", "contributes", *names])


def _as_seen_by(setup: Setup, data_set: DataSet, region: Region) -> Region:
    """In a scan of both sides, each ordinal data set pools its categories for its own side."""
    if (
        len(setup.data_sets) == 1
        or setup.analysis.direction != "both"
        or setup.analysis.model.min_cases
    ):
        return region
    leans_low = data_set.score(region, LOW) > data_set.score(region, HIGH)
    return region._replace(side=LOW if leans_low else HIGH)


def _contributes(setup: Setup, data_set: DataSet, cluster: Cluster) -> bool:
    """In a multivariate scan, only the data sets on the cluster's side do."""
    model = setup.analysis.model
    if len(setup.data_sets) == 1 or setup.analysis.rules.nets_sets or not model.has_direction:
        return True
    if not model.min_cases:  # ordinal data count unless they have no case inside, or none outside
        return bool(0 < data_set.sums(cluster.region)[CASES] < data_set.totals[CASES])
    return data_set.score(cluster.region, cluster.region.side) > 0


def member_table(rounds: Sequence[Round]) -> pd.DataFrame:
    parts = []
    for number, found, cluster in numbered(rounds):
        if cluster.kind != Kind.TEMPORAL:
            listing = _listing(found.setup, cluster)
            if found.setup.analysis.window.isotonic and listing.pooling is None:
                step = {"step": _member_steps(found.setup, cluster)}
                listing = listing._replace(columns=listing.columns | step)
            parts.append(_members(found, listing, cluster.region, number))
    if parts:
        return _joined(parts, [])
    setup = rounds[0].setup
    return _joined(
        [_members(rounds[0], setup.family.map_listings()[0], setup.layout.everything, 0)[:0]], []
    )


def _listing(setup: Setup, cluster: Cluster) -> Listing:
    return setup.family.listing(cluster.window, cluster.region.members, setup.limits())


def _listed(region: Region, listing: Listing) -> Region:
    return region._replace(members=listing.members, pooling=listing.pooling)


def _members(found: Round, listing: Listing, region: Region, number: int) -> pd.DataFrame:
    data_sets, region = found.setup.data_sets, _listed(region, listing)
    figures = data_sets[0].member_figures(region) if len(data_sets) == 1 else {}
    return _by_id(listing, {"cluster": number}, figures | _bootstrapped(found, region))


def _bootstrapped(found: Round, region: Region) -> Figures:
    shares = found.oliveira_f
    return {} if shares is None else {"oliveira_f": region.pooled(shares[region.members])}


def location_table(found: Round) -> pd.DataFrame:
    setup, most_likely = found.setup, found.clusters[0].region if found.clusters else None
    parts = []
    for index, data_set in enumerate(setup.data_sets, 1):
        for listing in setup.family.map_listings():
            everywhere = _listed(setup.layout.everything, listing)
            figures = data_set.location_figures(everywhere, most_likely)
            figures |= _bootstrapped(found, everywhere)
            parts.append(_by_id(listing, {"data_set": index}, figures))
    return _joined(parts, [])


def _by_id(listing: Listing, labels: Figures, figures: Figures) -> pd.DataFrame:
    """A row for each ID. IDs at one point share their location's figures."""
    places = listing.places
    ids, row = places.ids_at(listing.rows)
    table = labels | {"id": ids, "location": places.names[listing.rows[row]]}
    if places.coordinates is not None:
        table |= dict(zip(places.axis_names, places.coordinates[listing.rows[row]].T, strict=True))
    figures = listing.columns | figures
    return pd.DataFrame(table | {name: values[row] for name, values in figures.items()})


def _step_ends(setup: Setup, cluster: Cluster) -> tuple[Integers, Integers]:
    """All members of an isotonic cluster's window, and how many lie within each step."""
    walk = setup.family.walk(cluster.window, setup.limits())
    sums = setup.data_sets[0].member_sums(cluster.region._replace(members=walk.members))
    return walk.members, step_ends(sums, walk.closes, cluster.region.side)


def _member_steps(setup: Setup, cluster: Cluster) -> Integers:
    members, ends = _step_ends(setup, cluster)
    return 1 + np.searchsorted(ends, np.flatnonzero(~setup.removed[members]), side="right")


def step_table(rounds: Sequence[Round]) -> pd.DataFrame:
    rows = [
        {"cluster": number} | row
        for number, found, cluster in numbered(rounds)
        if found.setup.analysis.window.isotonic
        for row in _step_rows(found.setup, cluster)
    ]
    names = ["ids", "radius", "observed", "expected", "obs_over_exp", "relative_risk"]
    return _tidy(pd.DataFrame(rows, columns=["cluster", "step", *names]))


def _step_rows(setup: Setup, cluster: Cluster) -> Iterator[Figures]:
    """Relative risks are against everything outside the cluster."""
    data_set, (members, ends) = setup.data_sets[0], _step_ends(setup, cluster)
    whole, total = data_set.figures(cluster.region), data_set.totals[CASES]
    outside = ratio(total - whole["observed"], total - whole["expected"])
    for number, own in enumerate(np.split(members, ends[:-1])):
        window, own = cluster.window.copy(), own[~setup.removed[own]]
        window["size"], window["rim"] = ends[number], members[ends[number] - 1]
        figures = data_set.figures(cluster.region._replace(members=own))
        yield figures | {
            "step": number + 1,
            "ids": tuple(setup.layout.locations.ids_at(own)[0]),
            "radius": setup.family.describe(window, own).get("radius", np.nan),
            "relative_risk": ratio(figures["obs_over_exp"], outside, np.inf),
        }


def link_table(rounds: Sequence[Round]) -> pd.DataFrame:
    family = rounds[0].setup.family

    def links(number: int, sites: Integers) -> pd.DataFrame:
        ends, lengths = family.links_among(sites)
        table: Figures = {"cluster": number}
        for name, own in zip(("from", "to"), ends.T, strict=True):
            table[name] = family.sites.names[own]
            if family.sites.coordinates is not None:
                axes = (f"{name}_{axis}" for axis in family.sites.axis_names)
                table |= zip(axes, family.sites.coordinates[own].T, strict=True)
        return pd.DataFrame(table | {"distance": lengths})

    parts = [
        links(number, _listing(found.setup, cluster).rows)
        for number, found, cluster in numbered(rounds)
        if cluster.kind != Kind.TEMPORAL
    ]
    return _joined(parts or [links(0, np.empty(0, np.int64))], [])


def line_list(rounds: Sequence[Round], data: pd.DataFrame) -> pd.DataFrame:
    layout = rounds[0].setup.layout
    rows, parts = layout.rows(data), [data[:0].assign(cluster=0)]
    for number, _, cluster in numbered(rounds):
        inside = layout.covers(cluster.region)[rows.intervals, rows.places]
        parts.append(data[inside].assign(cluster=number))
    return pd.concat(parts)


def _frame(figures: dict[str, Any]) -> pd.DataFrame:
    has_rows = any(np.ndim(each) for each in figures.values())
    return pd.DataFrame(figures if has_rows else [figures])


def _joined(parts: list[pd.DataFrame], columns: list[str]) -> pd.DataFrame:
    table = pd.concat(parts, ignore_index=True) if parts else pd.DataFrame()
    return _tidy(table.reindex(columns=list(dict.fromkeys([*columns, *table]))))


def _tidy(table: pd.DataFrame) -> pd.DataFrame:
    """Counts become integers, unless they are fractional."""
    counts = [name for name in ("observed", "individuals") if name in table]
    return table.astype({name: np.int64 for name in counts if not (table[name] % 1).any()})
