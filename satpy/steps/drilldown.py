"""Drilldown: scanning again inside a cluster, to see whether it has clusters of its own."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, Literal

import numpy as np
import pandas as pd

from satpy.adjustments import Adjustments
from satpy.analysis import Analysis
from satpy.arrays import Floats
from satpy.defects import Defect
from satpy.engine.candidates import Kind
from satpy.engine.statistic import CASES, MASS
from satpy.errors import InputError
from satpy.models.base import DataSet
from satpy.models.bernoulli import Bernoulli, BernoulliData
from satpy.models.layout import Layout, Region
from satpy.models.permutation import Permutation, PermutationData
from satpy.options import Drilldown, Iterate
from satpy.places.locations import Locations
from satpy.ranking import Cluster
from satpy.results.tables import numbered
from satpy.rounds import Round, is_worth_another
from satpy.setup import Setup
from satpy.windows.family import Family
from satpy.windows.time import Period

Method = Literal["standard", "bernoulli"]

_LARGEST_SHARE = 50
_WEEK = 7


def targets(rounds: Sequence[Round]) -> Iterator[tuple[int, Round, Cluster, Method]]:
    """The clusters to scan inside, each with its number, and how."""
    analysis = rounds[0].setup.analysis
    options, iterate = analysis.drilldown, analysis.iterate
    for number, found, cluster in numbered(rounds):
        # An iterative scan drills only into the clusters that it goes on to remove.
        stays = iterate and (number == iterate.max_rounds or not is_worth_another(found))
        if options is None or stays or not _is_wanted(found, cluster, options):
            continue
        if options.standard:
            yield number, found, cluster, "standard"
        if options.bernoulli and (cluster.kind == Kind.SPACE_TIME or analysis.kind == "spatial"):
            yield number, found, cluster, "bernoulli"


def _is_wanted(found: Round, cluster: Cluster, options: Drilldown) -> bool:
    setup, region = found.setup, cluster.region
    if cluster.kind == Kind.TEMPORAL or cluster.window["size"] == len(setup.layout.locations):
        return False
    if options.min_recurrence is None:
        is_significant = cluster.p_value <= options.alpha
    else:
        is_significant = bool(np.round(found.recurrence(cluster)[1]) >= options.min_recurrence)
    steps = setup.family.tie_breakers(cluster.window.reshape(1), setup.limits())[0, 0]
    cases = sum(each.cases_to_drill(region) for each in setup.data_sets)
    return (
        is_significant
        and steps >= options.min_locations
        and cases >= options.min_cases
        and _can_differ(setup, region)
    )


def _can_differ(setup: Setup, region: Region) -> bool:
    can_differ = any(each.can_differ_within(region) for each in setup.data_sets)
    if not isinstance(setup.data_sets[0], BernoulliData):
        return can_differ
    cases, people = np.transpose([each.sums(region) for each in setup.data_sets])
    seems_to = bool(people.max() > cases[0])
    is_misjudged = seems_to != can_differ and setup.layout.defects.repeats(
        Defect.DRILLDOWN_CONTROLS
    )
    return seems_to if is_misjudged else can_differ


def inner_setup(setup: Setup, cluster: Cluster, method: Method) -> Setup:
    """Raises InputError if too little is inside the cluster to scan."""
    family = setup.family.within(cluster.window, setup.limits())
    if not family.centre_count:
        raise InputError("No centre of the grid lies inside the cluster.")
    analysis = _narrowed(setup.analysis, family.locations)
    if method == "standard":
        tables = [family.locations.own_rows(each) for each in setup.tables]
        layout = replace(setup.layout, locations=family.locations, adjust=analysis.adjust)
        return _bound(analysis, family, layout, tables, setup.set_numbers)
    return _against_other_times(setup, cluster.region, analysis, family)


def _narrowed(analysis: Analysis, locations: Locations) -> Analysis:
    def own(risks: Any) -> Any:
        return (
            None if risks is None else risks[risks["id"].isna() | risks["id"].isin(locations.ids)]
        )

    window, report, power = analysis.window, analysis.report, analysis.power
    if window.reference is not None:
        window = replace(
            window, reference=window.reference[window.reference.index.isin(locations.ids)]
        )
    if power is not None:
        alternatives = [each for each in map(own, power.alternatives) if len(each)]
        power = replace(power, alternatives=alternatives) if alternatives else None
    return replace(
        analysis,
        models=[each.within(locations) for each in analysis.models],
        window=replace(window, max_share=window.max_share and _LARGEST_SHARE),
        report=replace(report, max_share=report.max_share and _LARGEST_SHARE),
        adjust=replace(analysis.adjust, known_risks=own(analysis.adjust.known_risks)),
        drilldown=analysis.drilldown and replace(analysis.drilldown, min_recurrence=None),
        power=power,
        simulated=None,
    )


def _bound(
    analysis: Analysis,
    family: Family,
    layout: Layout,
    tables: Sequence[pd.DataFrame],
    numbers: Sequence[int],
) -> Setup:
    """Data sets with too little inside the cluster are left out."""
    usable: dict[int, DataSet] = {}
    lack = InputError("No data set has both cases and something to compare them with.")
    for index, (model, table) in enumerate(zip(analysis.models, tables, strict=True)):
        try:
            data_set = model.bind(table, layout)
        except InputError as error:
            lack = error
            continue
        if data_set.totals[CASES] and data_set.can_differ_within(layout.everything):
            usable[index] = data_set
    if not usable:
        raise lack
    return Setup(
        analysis=replace(analysis, models=[analysis.models[index] for index in usable]),
        layout=layout,
        data_sets=list(usable.values()),
        family=family,
        removed=np.zeros(len(layout.locations), bool),
        tables=[tables[index] for index in usable],
        set_numbers=[numbers[index] for index in usable],
    )


def _against_other_times(setup: Setup, region: Region, analysis: Analysis, family: Family) -> Setup:
    """A purely spatial scan of the cases in the cluster's period, with the others as controls."""
    timeline, locations = setup.layout.timeline, family.locations
    places = setup.layout.locations.of_ids(pd.Series(locations.names))
    pairs = [pair for each in setup.data_sets for pair in _cases_and_controls(each, region)]
    index = pd.Index(locations.names, name=locations.id_column)
    tables = [pd.DataFrame(pair[places], index, ["cases", "controls"]) for pair in pairs]
    by_weekday = isinstance(analysis.model, Permutation) and analysis.adjust.weekday
    restrict = analysis.restrict
    if len(tables) > 1:
        restrict = replace(restrict, min_risk_high=None, max_risk_low=None)
    period = Period(*timeline.dates_of(0, len(timeline)))
    analysis = replace(
        analysis,
        models=[Bernoulli("cases", "controls")] * len(tables),
        window=replace(analysis.window, max_share=_LARGEST_SHARE),
        time=period,
        adjust=Adjustments(),
        restrict=restrict,
        combine="adjustment" if by_weekday else analysis.combine,
        iterate=Iterate(),
        drilldown=analysis.drilldown and replace(analysis.drilldown, standard=False),
        power=None,
    )
    family.focal_dates = None
    layout = replace(
        setup.layout, locations=locations, timeline=period.timeline(()), adjust=analysis.adjust
    )
    numbers = range(1, len(tables) + 1) if by_weekday else setup.set_numbers
    return _bound(analysis, family, layout, tables, numbers)


def _cases_and_controls(data_set: DataSet, region: Region) -> Iterator[Floats]:
    """As location x 2: once, or for each weekday in the cluster."""
    cells = -np.diff(data_set.tails, axis=0)
    cases, intervals = cells[:, :, CASES], np.arange(len(cells))
    if isinstance(data_set, BernoulliData):
        yield np.column_stack([cases[0], cells[0, :, MASS] - cases[0]])
        return
    during = (intervals >= region.first) & (intervals < region.end)
    strata, layout = np.zeros(len(cells), int), data_set.layout
    if layout.adjust.weekday and isinstance(data_set, PermutationData):
        strata, days = intervals % _WEEK, min(region.end - region.first, _WEEK)
        matters = days < _WEEK or region.end < len(cells)
        if matters and layout.defects.repeats(Defect.DRILLDOWN_WEEKDAYS):
            strata = np.where(intervals == region.end, -1, intervals % days)
    for stratum in np.unique(strata[during]):
        own = strata == stratum
        yield np.column_stack([cases[own & side].sum(axis=0) for side in (during, ~during)])
