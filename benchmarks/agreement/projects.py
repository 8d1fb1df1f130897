"""A seed, as a small project. Most are legal; the rest check that both programs refuse."""

import numpy as np

from benchmarks.agreement.draft import REPORT, Draft
from benchmarks.agreement.observations import World, add_data_set, make_world, risk_rows
from benchmarks.agreement.periods import choose_period
from benchmarks.agreement.places import choose_map, choose_points
from compat.parameters.choices import (
    Analysis,
    CriticalValues,
    DataSetPurpose,
    GiniReport,
    Model,
    PowerEstimation,
    PowerMethod,
    PValues,
    RiskShape,
    ScanAreas,
    SecondaryClusters,
    TimeUnit,
    Trend,
)
from compat.parameters.usage import CATEGORY_MODELS

_COUNTS = (Model.POISSON, Model.BERNOULLI)
_SPACE_TIME = (Analysis.SPACE_TIME, Analysis.PROSPECTIVE_SPACE_TIME)
_TEMPORAL = (Analysis.TEMPORAL, Analysis.PROSPECTIVE_TEMPORAL, Analysis.SEASONAL)
_USUAL_ANALYSES = (*[Analysis.SPATIAL] * 5, *_SPACE_TIME * 2, Analysis.SPACE_TIME, *_TEMPORAL)
_ANALYSES = {
    Model.POISSON: (*_USUAL_ANALYSES, Analysis.SPATIAL_VARIATION_IN_TRENDS),
    Model.PERMUTATION: _SPACE_TIME,
    Model.UNIFORM_TIME: (*_SPACE_TIME * 2, *_TEMPORAL),
    Model.CONTINUOUS_POISSON: (Analysis.SPATIAL,),
}
_MODELS = (*Model, *[Model.POISSON] * 7, *[Model.BERNOULLI, Model.PERMUTATION] * 2, Model.NORMAL)


def random_project(seed: int) -> Draft:
    draft = Draft(np.random.default_rng(seed))
    model = draft.pick(*_MODELS)
    draft.set(model=model, analysis=draft.pick(*_ANALYSES.get(model, _USUAL_ANALYSES)))
    draft.set(scan_areas=draft.pick(ScanAreas.HIGH, *ScanAreas))
    if draft["analysis"] is Analysis.SPATIAL_VARIATION_IN_TRENDS and draft.chance(0.3):
        draft.set(trend=Trend.QUADRATIC, scan_areas=ScanAreas.BOTH)
    _choose_inference(draft)
    if model is Model.CONTINUOUS_POISSON:
        draft.set(precision=TimeUnit.NONE)
        choose_points(draft)
    else:
        calendar = choose_period(draft)
        world = make_world(draft, choose_map(draft, calendar), calendar)
        _add_data(world)
        _choose_follow_up(world)
    _choose_restrictions(draft)
    _choose_reporting(draft)
    return draft


def _choose_inference(draft: Draft) -> None:
    draft.set(replicates=draft.pick(*[99] * 8, 199, 9, 0), threads=1)
    methods = [PValues.DEFAULT, PValues.STANDARD]
    methods += [PValues.SEQUENTIAL] if draft["replicates"] >= 99 else []
    settings = draft.settings
    fits = (settings.is_purely_spatial and settings.model in (*_COUNTS, *CATEGORY_MODELS)) or (
        settings.is_space_time and settings.model in (*_COUNTS, Model.PERMUTATION)
    )
    has_gumbel = fits and settings.scan_areas is ScanAreas.HIGH
    draft.set(p_values=draft.pick(*methods, *[PValues.GUMBEL] * has_gumbel))
    if draft["p_values"] is PValues.SEQUENTIAL:
        draft.set(early_stop_threshold=draft.pick(5, 20, 50))
    if has_gumbel and draft["p_values"] in (PValues.STANDARD, PValues.SEQUENTIAL):
        draft.set(report_gumbel=draft.chance(0.4))
    if draft.chance(0.3):
        draft.set(seed=draft.between(1, 10**9))


def _add_data(world: World) -> None:
    draft, model = world.draft, world.draft["model"]
    takes_one = (
        draft["analysis"] is Analysis.SPATIAL_VARIATION_IN_TRENDS
        or draft["risk_shape"] is RiskShape.ISOTONIC
    )
    for _ in range(1 if takes_one else draft.pick(*[1] * 7, 2, 2, 3)):
        add_data_set(world)
    if len(draft.data_sets) > 1:
        purpose = (
            DataSetPurpose.ADJUSTMENT if model is Model.BATCHED else draft.pick(*DataSetPurpose)
        )
        draft.set(
            data_set_purpose=DataSetPurpose.MULTIVARIATE if model in CATEGORY_MODELS else purpose
        )
    if model is Model.POISSON and draft.chance(0.15):
        draft.set(use_adjustments=True, adjustments_file=draft.file("known.adj", risk_rows(world)))


def _choose_follow_up(world: World) -> None:
    draft, settings = world.draft, world.draft.settings
    is_poisson = settings.model is Model.POISSON
    cutoff = draft.pick(1, 20, 100) if settings.is_prospective else draft.pick(0.05, 0.3, 1)
    iterates = settings.model not in (Model.RANK, Model.UNIFORM_TIME) and (
        not settings.is_space_time or settings.model is Model.PERMUTATION
    )
    if iterates and draft.chance(0.2):
        draft.set(iterative=True, max_iterations=draft.between(2, 4), iterative_cutoff=cutoff)
    elif not settings.is_purely_temporal and draft.chance(0.12):
        can_compare = settings.is_space_time and (is_poisson or settings.model is Model.PERMUTATION)
        by_bernoulli = can_compare and draft.chance(0.6)
        draft.set(bernoulli_drilldown=by_bernoulli, drilldown_cutoff=cutoff)
        draft.set(standard_drilldown=not by_bernoulli or draft.chance(0.5))
    elif is_poisson and settings.is_purely_spatial and draft.chance(0.2):
        draft.set(oliveira=True, oliveira_replicates=100, oliveira_cutoff=draft.pick(0.05, 0.3))
    elif is_poisson and draft.chance(0.1):
        _choose_power(world)


def _choose_power(world: World) -> None:
    draft = world.draft
    hypotheses = draft.file("planted.ha", [*risk_rows(world), [], *risk_rows(world)])
    draft.set(power=True, alternatives_file=hypotheses, power_method=draft.pick(*PowerMethod))
    draft.set(replicates=999, p_values=PValues.STANDARD, power_replicates=100)
    draft.set(critical_values=draft.pick(*CriticalValues))
    draft.set(power_estimation=draft.pick(*PowerEstimation), power_total_cases=80)
    draft.set(critical_value_05=4.5, critical_value_01=6, critical_value_001=8.5)


def _choose_restrictions(draft: Draft) -> None:
    model, direction = draft["model"], draft["scan_areas"]
    if model not in CATEGORY_MODELS and draft.chance(0.2):
        draft.set(min_cases_high=draft.between(2, 12), min_cases_low=draft.between(0, 6))
    has_risk = model not in (*CATEGORY_MODELS, Model.NORMAL, Model.RANK)
    if has_risk and direction is not ScanAreas.LOW and draft.chance(0.15):
        draft.set(limit_high_risk=True, high_risk_threshold=draft.pick(1.3, 2, 3))
    if has_risk and direction is not ScanAreas.HIGH and draft.chance(0.15):
        draft.set(limit_low_risk=True, low_risk_threshold=draft.pick(0.3, 0.5, 0.8))


def _choose_reporting(draft: Draft) -> None:
    settings = draft.settings
    if not settings.is_purely_temporal and not settings.oliveira and draft.chance(0.4):
        draft.set(secondary_clusters=draft.pick(*SecondaryClusters))
    if not settings.is_purely_temporal and draft.chance(0.1):
        draft.set(hierarchical=False)
    is_plain = not (settings.iterative or settings.oliveira or settings.risk_shape)
    has_gini = settings.model in (*_COUNTS, Model.NORMAL, Model.EXPONENTIAL)
    if settings.is_purely_spatial and is_plain and has_gini and draft.chance(0.3):
        draft.set(gini=True, gini_coefficients=True, gini_report=draft.pick(*GiniReport))
        draft.set(gini_sizes=draft.pick((5, 10, 15, 25, 50), (10, 20)))
    draft.set(report_rank=draft.chance(0.3), report_critical_values=draft.chance(0.3))
    draft.set(results_file=REPORT, text_headers=draft.chance(0.8))
    forms = draft.pick(["text"], ["text"], ["text", "dbase"])
    tables = ["col", "sci", "gis", "rr", "llr"]
    if settings.power and settings.power_method is PowerMethod.ONLY_WITH_TOTAL_CASES:
        tables.remove("rr")
    draft.set(**{f"{table}_{form}": True for table in tables for form in forms})
