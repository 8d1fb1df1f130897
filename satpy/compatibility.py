"""Which of the further analyses go with which models, windows and kinds of scan."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from satpy.models.batched import Batched
from satpy.models.bernoulli import Bernoulli
from satpy.models.continuous import ContinuousPoisson
from satpy.models.permutation import Permutation
from satpy.models.poisson import Poisson
from satpy.options import Restrictions
from satpy.windows.geometric import Ellipses
from satpy.windows.lists import NeighbourLists
from satpy.windows.time import Prospective, SpaceTime, Trends

if TYPE_CHECKING:
    from satpy.analysis import Analysis

Requirements = Iterator[tuple[object, str]]
"""Each condition that must hold, and what to say if it does not."""


def requirements(analysis: "Analysis") -> Requirements:
    for part in (_of_models, _of_trends, _of_isotonic, _of_replicates, _of_drilldown):
        yield from part(analysis)


def _of_models(analysis: "Analysis") -> Requirements:
    model, name, time = analysis.model, analysis.model_name, analysis.time
    is_alone = len(analysis.models) == 1
    yield analysis.kind in model.kinds, f"The {name} model cannot make a {analysis.kind} scan."
    yield model.can_iterate or not analysis.iterate, f"The {name} model cannot be iterated."
    if isinstance(time, SpaceTime) and time.include_spatial:
        yield "spatial" in model.kinds, f"The {name} model has no purely spatial clusters."
    if isinstance(model, Batched) and not is_alone:
        yield analysis.rules.nets_sets, 'Batched data sets need combine="adjustment".'
        limits = analysis.restrict.min_risk_high, analysis.restrict.max_risk_low
        yield limits == (None, None), "The risk of several batched data sets cannot be limited."
    if isinstance(model, ContinuousPoisson):
        yield is_alone, "The ContinuousPoisson model takes one data set."
        yield not analysis.drilldown, "The ContinuousPoisson model has no drilldown."
        yield analysis.window.reference is None, "ContinuousPoisson takes no reference population."
    if isinstance(analysis.window, NeighbourLists):
        yield (
            analysis.report.max_distance is None,
            "Lists of neighbours have no distances to limit.",
        )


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
        yield analysis.replicates >= 99, "Oliveira's F needs 99 replicates or more."
        is_apart = report.overlap == "none" or not report.hierarchical
        yield is_apart and not report.gini, "Oliveira's F needs clusters that do not overlap."
    if power:
        is_plain = not isinstance(analysis.time, Trends) and not analysis.window.isotonic
        yield is_poisson and is_plain, "Power is evaluated for ordinary Poisson scans."
        yield analysis.replicates >= 999, "A power evaluation needs 999 replicates or more."
        yield analysis.p_values != "sequential", "A power evaluation needs all its replicates."
        yield not analysis.iterate, "A power evaluation cannot be iterated."


def _of_drilldown(analysis: "Analysis") -> Requirements:
    options, model = analysis.drilldown, analysis.model
    if options is None:
        return
    yield analysis.kind != "temporal", "A purely temporal scan has no places to drill into."
    yield not getattr(analysis.window, "groups", None), "A drilldown cannot divide groups."
    is_prospective = isinstance(analysis.time, Prospective)
    yield (
        options.min_recurrence is None or is_prospective,
        "min_recurrence is for prospective scans.",
    )
    if options.bernoulli:
        is_inner = isinstance(model, Bernoulli) and analysis.kind == "spatial" and analysis.iterate
        fits = isinstance(model, Poisson | Permutation) and analysis.kind == "space-time"
        yield (
            fits or is_inner,
            "A Bernoulli drilldown follows a Poisson or permutation space-time scan.",
        )
        if isinstance(model, Permutation) and analysis.adjust.weekday and len(analysis.models) > 1:
            yield analysis.rules.nets_sets, 'A drilldown by weekday needs combine="adjustment".'
