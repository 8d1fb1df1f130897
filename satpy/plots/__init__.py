"""Pictures of results. This package imports matplotlib, so import it only to draw."""

from typing import TYPE_CHECKING, Any

from satpy.checks import columns
from satpy.plots import charts, maps

if TYPE_CHECKING:
    from satpy.results.result import Result
    from satpy.selection.choice import SizeChoice

_OF_RESULTS = {
    "map": maps.plot_clusters,
    "replicates": charts.plot_replicates,
    "time": charts.plot_time,
}
_OF_CHOICES = {
    "criteria": charts.plot_criteria,
    "lorenz": charts.plot_lorenz,
    "maps": maps.plot_chosen_and_default,
}


def plot_result(result: "Result", kind: str | None, ax: Any, cluster: int | None) -> Any:
    if kind is None:
        kind = "time" if result.analysis.kind == "temporal" or cluster is not None else "map"
    columns.check_choice("kind", kind, _OF_RESULTS)
    if cluster is not None:
        columns.check_choice("With cluster, kind", kind, ["time"])
        return charts.plot_time(result, ax, cluster)
    return _OF_RESULTS[kind](result, ax)


def plot_choice(choice: "SizeChoice", kind: str, ax: Any) -> Any:
    columns.check_choice("kind", kind, _OF_CHOICES)
    return _OF_CHOICES[kind](choice, ax)
