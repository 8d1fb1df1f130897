"""Each drilldown has a report and files of its own, named after the clusters that lead to it."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import satpy
from compat.outputs.publication import Publication
from compat.parameters.settings import DataSetFiles

_TAGS = {"standard": "std", "bernoulli": "bin"}
_INNER_CUTOFF = 0.05


def inner_publications(
    outer: Publication, main_report: Path, runs: Iterator[int]
) -> Iterator[Publication]:
    """The drilldowns one level down. Runs are numbered depth first, so use each before the next."""
    for inner in outer.result.drilldowns:
        moniker, run = f"{outer.moniker}C{inner.cluster}", next(runs)
        if inner.result is None:
            continue
        stem = f"{main_report.stem}-drilldown-{moniker}-{_TAGS[inner.method]}(run{run})"
        setup, by_weekday = inner.result.rounds[0].setup, _is_by_weekday(outer, inner.method)
        numbers = list(setup.set_numbers)
        if not by_weekday:
            own = dict(
                zip(outer.result.rounds[0].setup.set_numbers, outer.set_numbers, strict=True)
            )
            numbers = [own[each] for each in numbers]
        changes = _changed_settings(outer, inner.method)
        if by_weekday:
            changes["data_sets"] = _weekday_sets(outer, outer.clusters[inner.cluster - 1])
        yield replace(
            outer,
            result=inner.result,
            settings=replace(outer.settings, **changes),
            report_path=main_report.with_stem(stem),
            set_numbers=numbers,
            moniker=moniker,
            line_lists=[each.within(setup.layout.locations) for each in outer.line_lists],
        )


def _is_by_weekday(outer: Publication, method: str) -> bool:
    analysis = outer.result.analysis
    by_weekday = isinstance(analysis.model, satpy.Permutation) and analysis.adjust.weekday
    return by_weekday and method == "bernoulli"


def _changed_settings(outer: Publication, method: str) -> dict[str, Any]:
    changes: dict[str, Any] = {"simulation_output": None, "power_simulation_output": None}
    if outer.is_prospective:
        changes["line_list_cutoff"] = changes["graph_cutoff"] = _INNER_CUTOFF
    if method == "bernoulli":
        changes["temporal_graph"] = False
    return changes


def _weekday_sets(outer: Publication, cluster: dict[str, Any]) -> tuple[DataSetFiles, ...]:
    length = cluster["end"] - cluster["start"]
    days = min(getattr(length, "days", length) + 1, 7)
    return tuple(
        DataSetFiles(name=f"Day {day + 1} [{index + 1}]")
        for index in range(len(outer.set_numbers))
        for day in range(days)
    )
