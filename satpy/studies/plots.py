"""A performance map as a picture. This imports matplotlib, so import it only to draw."""

from typing import Any

import pandas as pd

from satpy.checks import columns
from satpy.places.locations import Locations
from satpy.plots.maps import plot_values
from satpy.plots.style import set_title, several_axes

_TITLES = {
    "power": "Power",
    "tc_a": "Averaged Tanimoto coefficient",
    "tc_c": "Cumulated Tanimoto coefficient",
    "auc_ep": "Area under the curve of extended power",
}


def plot_measures(locations: Locations, table: pd.DataFrame, measure: str | None, ax: Any) -> Any:
    """All on the scale from 0 to 1, so that measures and studies can be compared."""
    if measure is None:
        axes = several_axes(ax, (2, 2))
        for name, own in zip(_TITLES, axes, strict=True):
            plot_measures(locations, table, name, own)
        if ax is None:
            height = axes[0].get_data_ratio() * axes[0].get_aspect()
            axes[0].figure.set_size_inches(11, 1.2 + 9 * min(height, 0.8))
        return axes
    columns.check_choice("measure", measure, _TITLES)
    ax = plot_values(locations, table[measure].to_numpy(), label=measure, limits=(0, 1), ax=ax)
    set_title(ax, _TITLES[measure])
    return ax
