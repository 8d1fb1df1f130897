"""Which models, windows, kinds of scan and further steps go together."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from satpy.inference import FEWEST_FOR_P_VALUES
from satpy.models.base import Model
from satpy.models.batched import Batched
from satpy.models.bernoulli import Bernoulli
from satpy.models.continuous import ContinuousPoisson
from satpy.models.permutation import Permutation
from satpy.models.poisson import Poisson
from satpy.options import Restrictions
from satpy.windows.geometric import Ellipses
from satpy.windows.lists import NeighbourLists
from satpy.windows.time import Prospective, Seasonal, SpaceTime, Time, Trends

if TYPE_CHECKING:
    from satpy.analysis import Analysis

Requirements = Iterator[tuple[object, str]]
"""Each condition that must hold, and what to say if it does not."""


def requirements(analysis: "Analysis") -> Requirements:
    """Each relies on those before it holding."""
    yield from _of_any_model(analysis)
    yield from _of_place_and_time(analysis)
    yield from _of_particular_models(analysis)
    yield from _of_reporting(analysis)
    yield from _of_trends(analysis)
    yield from _of_isotonic(analysis)
    yield from _of_replicates(analysis)
    yield from _of_iteration(analysis)
    yield from _of_drilldown(analysis)


def _of_any_model(analysis: "Analysis") -> Requirements:
    model, name, restrict = analysis.model, analysis.model_name, analysis.restrict
    yield isinstance(model, Model), f"model must be a model such as Poisson(...), not {name}."
    same_kind = all(type(each) is type(model) for each in analysis.models)
    yield same_kind, "All data sets must have the same kind of model."
    refused = sorted(analysis.adjust.in_use() - set(model.adjustments))
    yield not refused, f"The {name} model cannot be adjusted for {', '.join(refused)}."
    yield model.has_risk or not restrict.limits_risk, f"The {name} model has no risk to limit."
    if model.min_cases is None:
        yield not restrict.limits_cases, f"The {name} model takes no minimum of cases."
        yield not analysis.rules.nets_sets, f'The {name} model cannot combine by "adjustment".'


def _of_place_and_time(analysis: "Analysis") -> Requirements:
    model, name, time, kind = analysis.model, analysis.model_name, analysis.time, analysis.kind
    yield (
        analysis.where is not None or kind == "temporal",
        "Say where the rows are (where=LatLong(...)), or when (time=Retrospective(...)).",
    )
    yield (
        kind == "space-time" or not model.needs_space_and_time,
        f"The {name} model needs both where= and time=Retrospective or Prospective.",
    )
    yield kind in model.kinds, f"The {name} model cannot make a {kind} scan."
    yield not isinstance(time, Seasonal) or kind == "temporal", "A seasonal scan takes no where=."
    if isinstance(time, SpaceTime) and (time.include_spatial or time.include_temporal):
        yield (
            kind == "space-time" and not model.needs_space_and_time,
            "include_spatial and include_temporal are for space-time scans with a population.",
        )
        has_spatial = "spatial" in model.kinds or not time.include_spatial
        yield has_spatial, f"The {name} model has no purely spatial clusters."
    yield from _of_adjustments(analysis)


def _of_adjustments(analysis: "Analysis") -> Requirements:
    adjust, time = analysis.adjust, analysis.time
    if analysis.is_purely_spatial:
        yield (
            adjust.in_use() <= {"known_risks"},
            "Only known risks can adjust a purely spatial scan.",
        )
    if analysis.kind == "temporal":
        needs_places = adjust.space or adjust.time in ("stratified", "nonparametric")
        yield not needs_places, "That adjustment would leave nothing to find in time."
    if adjust.weekday and isinstance(time, Time | Trends):
        yield (
            time.unit in ("day", "generic") and time.step == 1 and not isinstance(time, Seasonal),
            "The weekday adjustment needs intervals of one day, and no seasonal scan.",
        )


def _of_particular_models(analysis: "Analysis") -> Requirements:
    is_alone = len(analysis.models) == 1
    if isinstance(analysis.model, Batched) and not is_alone:
        yield analysis.rules.nets_sets, 'Batched data sets need combine="adjustment".'
        yield (
            not analysis.restrict.limits_risk,
            "The risk of several batched data sets cannot be limited.",
        )
    if isinstance(analysis.model, ContinuousPoisson):
        yield is_alone, "The ContinuousPoisson model takes one data set."
        yield not analysis.drilldown, "The ContinuousPoisson model has no drilldown."
        yield analysis.window.reference is None, "ContinuousPoisson takes no reference population."


def _of_reporting(analysis: "Analysis") -> Requirements:
    report, window = analysis.report, analysis.window
    for name in ("max_share", "max_distance", "max_reference_share"):
        reported, scanned = getattr(report, name), getattr(window, name)
        yield (
            None in (reported, scanned) or reported <= scanned,
            f"The reported {name}, {reported}, is more than the scanned one, {scanned}.",
        )
    yield (
        report.max_reference_share is None or window.reference is not None,
        "The reported max_reference_share needs the window's reference population.",
    )
    if isinstance(window, NeighbourLists):
        yield report.max_distance is None, "Lists of neighbours have no distances to limit."
    if report.gini is not None:
        yield analysis.is_purely_spatial, "Gini clusters are for purely spatial scans."
        yield analysis.iterate is None, "Gini clusters cannot be reported in an iterative scan."
        has_one_curve = len(analysis.models) == 1 or analysis.rules.nets_sets
        yield has_one_curve, "A multivariate scan has no Gini coefficient."


def _of_trends(analysis: "Analysis") -> Requirements:
    if not isinstance(analysis.time, Trends):
        return
    is_poisson = isinstance(analysis.model, Poisson) and len(analysis.models) == 1
    yield is_poisson, "Trends are compared in one data set of the Poisson model."
    yield analysis.restrict == Restrictions(), "A scan of trends takes no restrictions."
    yield analysis.adjust.time is None, "A scan of trends cannot be adjusted for time."
    has_side = analysis.direction == "both" or not analysis.time.quadratic
    yield has_side, 'A quadratic trend has no direction; use direction="both".'


def _of_isotonic(analysis: "Analysis") -> Requirements:
    if not analysis.window.isotonic:
        return
    counts = isinstance(analysis.model, Poisson | Bernoulli) and len(analysis.models) == 1
    yield counts, "An isotonic scan needs one data set of the Poisson or Bernoulli model."
    yield analysis.is_purely_spatial, "An isotonic scan must be purely spatial."
    yield not isinstance(analysis.window, Ellipses), "An isotonic scan cannot use ellipses."
    yield analysis.restrict == Restrictions(), "An isotonic scan takes no restrictions."
    yield not analysis.report.gini, "An isotonic scan has no Gini clusters."


def _of_replicates(analysis: "Analysis") -> Requirements:
    report, power, is_poisson = analysis.report, analysis.power, isinstance(analysis.model, Poisson)
    if analysis.simulated is not None or (power and power.simulated is not None):
        takes = analysis.model.takes_simulated and len(analysis.models) == 1
        yield takes, "Simulated data can be given only for one data set of counts."
        yield not analysis.iterate, "An iterative scan cannot use given simulated data."
    if report.oliveira:
        yield (
            is_poisson and analysis.is_purely_spatial,
            "Oliveira's F is for spatial Poisson scans.",
        )
        yield (
            analysis.replicates >= FEWEST_FOR_P_VALUES,
            "Oliveira's F needs 99 replicates or more.",
        )
        is_apart = report.overlap == "none" or not report.hierarchical
        yield is_apart and not report.gini, "Oliveira's F needs clusters that do not overlap."
    if power:
        is_plain = not isinstance(analysis.time, Trends) and not analysis.window.isotonic
        yield is_poisson and is_plain, "Power is evaluated for ordinary Poisson scans."
        yield analysis.replicates >= 999, "A power evaluation needs 999 replicates or more."
        yield analysis.p_values != "sequential", "A power evaluation needs all its replicates."
        yield not analysis.iterate, "A power evaluation cannot be iterated."


def _of_iteration(analysis: "Analysis") -> Requirements:
    if analysis.iterate is None:
        return
    yield analysis.model.can_iterate, f"The {analysis.model_name} model cannot be iterated."
    yield (
        analysis.kind != "space-time" or analysis.model.needs_space_and_time,
        "An iterative space-time scan needs the Permutation model.",
    )
    yield from _of_recurrence(analysis, analysis.iterate.min_recurrence)


def _of_recurrence(analysis: "Analysis", cutoff: float | None) -> Requirements:
    is_prospective = isinstance(analysis.time, Prospective)
    yield cutoff is None or is_prospective, "min_recurrence is for prospective scans."


def _of_drilldown(analysis: "Analysis") -> Requirements:
    options, model = analysis.drilldown, analysis.model
    if options is None:
        return
    yield analysis.kind != "temporal", "A purely temporal scan has no places to drill into."
    yield not getattr(analysis.window, "groups", None), "A drilldown cannot divide groups."
    yield from _of_recurrence(analysis, options.min_recurrence)
    if options.bernoulli:
        is_inner = isinstance(model, Bernoulli) and analysis.kind == "spatial" and analysis.iterate
        fits = isinstance(model, Poisson | Permutation) and analysis.kind == "space-time"
        yield (
            fits or is_inner,
            "A Bernoulli drilldown follows a Poisson or permutation space-time scan.",
        )
        if isinstance(model, Permutation) and analysis.adjust.weekday and len(analysis.models) > 1:
            yield analysis.rules.nets_sets, 'A drilldown by weekday needs combine="adjustment".'
