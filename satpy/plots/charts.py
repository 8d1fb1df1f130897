"""Charts: the replicates, cases over time, and the curves behind the choice of a size."""

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter, DateFormatter, date2num
from matplotlib.ticker import MaxNLocator

from satpy.checks import columns
from satpy.errors import InputError
from satpy.plots.style import COOL, GREY, INK, LIGHT, PALE, WARM, one_axes, set_title, several_axes
from satpy.results import display, tables
from satpy.results.series import time_series
from satpy.selection.criteria import TITLES
from satpy.windows.time import Seasonal, Time, Trends

if TYPE_CHECKING:
    from satpy.results.result import Result
    from satpy.selection.choice import SizeChoice

_MOST_MARKED = 5


def plot_replicates(result: "Result", ax: Any) -> Axes:
    """Where the clusters stand among what chance alone gives."""
    if not len(result.replicates):
        raise InputError("This scan ran no replicates, so there are none to plot.")
    ax = one_axes(ax)
    ax.hist(result.replicates, bins=40, color=GREY, label="Best cluster of each replicate")
    marked = result.rounds[0].clusters[:_MOST_MARKED]
    for number, cluster in enumerate(marked, 1):
        label = "Clusters in the data" if number == 1 else None
        ax.axvline(cluster.statistic, ymax=0.7, color=WARM[0], label=label)
        where = ax.get_xaxis_transform()
        ax.text(cluster.statistic, 0.71, str(number), transform=where, ha="center", color=WARM[0])
    critical = result.critical_values.set_index("alpha")["monte_carlo"].dropna()
    if display.ALPHA in critical:
        label = f"Needed for p = {display.ALPHA:g}"
        ax.axvline(critical[display.ALPHA], color=INK, linestyle=":", label=label)
    ax.set(xlabel="Test statistic", ylabel="Replicates")
    ax.legend(frameon=False, fontsize="small", loc="upper right")
    set_title(ax, f"The clusters among {len(result.replicates):,} replicates")
    return ax


def plot_time(result: "Result", ax: Any, cluster: int = 1) -> Axes:
    """Observed against expected in one cluster's area, summed over the data sets."""
    time = result.analysis.time
    if not isinstance(time, Time | Trends):
        raise InputError('A purely spatial scan has no time to plot; try "map".')
    numbered = list(tables.numbered(result.rounds))
    setup = result.rounds[0].setup
    region, title = setup.layout.everything._replace(end=0), "No cluster was found"
    if numbered or cluster != 1:
        columns.check_choice("cluster", cluster, range(1, len(numbered) + 1))
        _, found, own = numbered[cluster - 1]
        row: Any = result.clusters.to_dict("records")[cluster - 1]
        setup, region, title = found.setup, own.region, f"Cluster {display.caption(result, row)}"
    series = time_series(setup, region).groupby(["start", "end", "in_period"], as_index=False).sum()
    ax, edges = one_axes(ax), _edges(series, generic=time.unit == "generic")
    colour = COOL[0] if numbered and row["direction"] == "low" else WARM[0]
    ax.stairs(series["observed"], edges, fill=True, color=LIGHT, label="Observed")
    if series["in_period"].any() and not series["in_period"].all():
        inside = series["observed"].where(series["in_period"], 0)
        ax.stairs(inside, edges, fill=True, color=colour, label="Observed in the cluster")
        shade = {"fill": True, "color": (colour, 0.08), "zorder": 0}
        top = 1.05 * series[["observed", "expected"]].to_numpy().max()
        ax.stairs(series["in_period"] * top, edges, **shade)
    ax.stairs(series["expected"], edges, baseline=None, color=INK, linewidth=1.5, label="Expected")
    ax.set(xlim=edges[[0, -1]], ylabel="Cases")
    _date_axis(ax, time)
    ax.legend(loc="upper left", bbox_to_anchor=(0, -0.1), ncols=3, frameon=False, fontsize="small")
    set_title(ax, title)
    return ax


def _edges(series: pd.DataFrame, *, generic: bool) -> Any:
    bounds = [*series["start"], series["end"].iloc[-1]]
    edges = np.array(bounds, float) - 0.5 if generic else date2num(bounds)
    edges[-1] += 1
    return edges


def _date_axis(ax: Axes, time: Time | Trends) -> None:
    if time.unit == "generic":
        ax.xaxis.set_major_locator(MaxNLocator(integer=True))
        return
    ticks = AutoDateLocator(minticks=3)
    ax.xaxis_date()
    ax.xaxis.set_major_locator(ticks)
    if isinstance(time, Seasonal):
        ax.xaxis.set_major_formatter(DateFormatter("%b"))
        return
    formats = ["%Y", "%b", "%b %d", "%H:%M", "%H:%M", "%S"]
    at_turns = ["", "%Y", "%b %d", "%b %d", "%H:%M", "%H:%M"]
    concise = ConciseDateFormatter(ticks, formats=formats, zero_formats=at_turns, show_offset=False)
    ax.xaxis.set_major_formatter(concise)


def plot_criteria(choice: "SizeChoice", ax: Any) -> Any:
    """Each criterion against the size, with its choice marked."""
    axes, table = several_axes(ax, (2, 3), (10, 5)), choice.table.set_index("size")
    for own, (name, title) in zip(axes, TITLES.items(), strict=True):
        size, colour = choice.choices[name], WARM[0] if name == choice.criterion else COOL[0]
        set_title(own, title)
        if table[name].isna().all():
            own.text(0.5, 0.5, "Not defined", transform=own.transAxes, ha="center", color=GREY)
            own.set(xticks=[], yticks=[])
            continue
        own.plot(table[name], ".-", color=GREY)
        own.set_xlabel("Largest reported size, %")
        if size is not None:
            own.plot(size, table[name][size], "o", color=colour, markersize=8, label=f"{size:g}%")
            own.legend(frameon=False, handletextpad=0, markerscale=0.8)
    return axes


def plot_lorenz(choice: "SizeChoice", ax: Any) -> Axes:
    curve, ax = choice.lorenz, one_axes(ax, (4.4, 4.4))
    ax.fill(curve["outcome"], curve["at_risk"], color=PALE)
    ax.plot([0, 1], [0, 1], color=GREY, linestyle="--", linewidth=1)
    ax.plot(curve["outcome"], curve["at_risk"], ".-", color=WARM[0], clip_on=False)
    ax.set(xlim=(0, 1), ylim=(0, 1), aspect="equal", **display.LORENZ_AXES)
    set_title(ax, display.lorenz_title(choice))
    return ax
