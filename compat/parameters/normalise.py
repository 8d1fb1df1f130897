"""The one step that changes settings after they are read, so that they mean what they say."""

import random
from collections import defaultdict
from dataclasses import replace
from typing import Any

from compat.parameters.choices import Model, PValues, ScanAreas, TimeWindows
from compat.parameters.settings import DATA_SET_FIELDS, FIELDS, TYPES, Settings
from compat.parameters.usage import is_used, unmet_condition
from compat.parameters.values import cite, is_file
from compat.problems import Findings

SEED_LIMIT = 2**31 - 1
_SEEDS_PER_DATA_SET = 1_000_000

# Besides switches and files, these go back to their defaults when they are not used.
# The first group changes the method, so the user is told.
_METHODS = ("window_shape", "multiple_locations", "time_adjustment", "spatial_adjustment")
_DETAILS = (
    *("aggregation_unit", "aggregation_length", "max_duration", "max_duration_unit"),
    *("time_windows", "start_range", "end_range", "trend_percent", "polygons"),
    *("min_cases_high", "min_cases_low"),
)


def normalise(settings: Settings, findings: Findings) -> Settings:
    """Clear what the analysis does not use, and fill in what follows from the rest."""
    if settings.use_grid and settings.grid_file is None and is_used(settings, "use_grid"):
        message = "UseGridFile=y is ignored, as no GridFile is named."
        findings.warn(message, settings.prm, settings.line("use_grid"))
        settings = replace(settings, use_grid=False)
    settings = _clear_unused(settings, findings)
    settings = replace(settings, **_implied_inference(settings), **_implied_outputs(settings))
    return replace(settings, gini_sizes=_gini_sizes(settings))


def seeds_needed(settings: Settings) -> int:
    """How far past the first seed a run goes: each replicate and data set has its own."""
    return settings.replicates + _SEEDS_PER_DATA_SET * (len(settings.data_sets) - 1)


def _clear_unused(settings: Settings, findings: Findings) -> Settings:
    cleared: dict[str, Any] = {}
    ignored = defaultdict(list)
    for name, field in FIELDS.items():
        condition = unmet_condition(settings, name)
        if condition is None or settings.value(name) == field.default:
            continue
        is_request = name in _METHODS or settings.value(name) is True
        if is_request:
            ignored[condition.words].append(name)
        if is_request or name in _DETAILS or is_file(TYPES[name]):
            cleared[name] = field.default
    for words, names in ignored.items():
        message = f"{cite(settings, *names)}: ignored; used only {words}."
        findings.warn(message, settings.prm, settings.line(names[0]))
    no_files: dict[str, Any] = {n: None for n in DATA_SET_FIELDS if not is_used(settings, n)}
    data_sets = tuple(replace(each, **no_files) for each in settings.data_sets)
    return replace(settings, data_sets=data_sets, **cleared)


def _implied_inference(settings: Settings) -> dict[str, Any]:
    implied: dict[str, Any] = {"frequency": settings.frequency or 1}
    if settings.is_prospective:
        implied["time_windows"] = TimeWindows.ALIVE
    if settings.p_values is PValues.DEFAULT:
        implied["early_stop_threshold"] = (settings.replicates + 1) // 20
    if settings.model is Model.NORMAL and settings.scan_areas is not ScanAreas.HIGH:
        implied["min_cases_low"] = max(settings.min_cases_low, 2)
    if settings.random_seed:
        implied["seed"] = random.randrange(1, max(SEED_LIMIT - seeds_needed(settings), 2))
    return implied


def _implied_outputs(settings: Settings) -> dict[str, Any]:
    implied: dict[str, Any] = {}
    if settings.shapefiles and not (settings.col_dbase or settings.gis_dbase):
        implied |= {"col_dbase": True, "gis_dbase": True}  # a shapefile's attributes
    if settings.oliveira and not settings.rr_dbase:
        implied["rr_text"] = True  # the table that holds Oliveira's F
    if settings.limit_reported and settings.reported_max_share == 0:
        implied["reported_max_share"] = settings.max_share
    return implied


def _gini_sizes(settings: Settings) -> tuple[float, ...]:
    if not settings.gini or settings.standard_drilldown:  # a drilldown may use the larger ones
        return settings.gini_sizes
    largest = settings.reported_max_share if settings.limit_reported else settings.max_share
    return tuple(sorted({size for size in settings.gini_sizes if size <= largest}))
