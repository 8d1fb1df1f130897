"""What all the pictures share: colours, and the axes to draw on."""

from typing import Any

import numpy as np
from matplotlib import pyplot
from matplotlib.axes import Axes

from satpy.errors import InputError

WARM = ("#b2182b", "#e8710a", "#8e3b8e", "#c99700", "#d6608a", "#8c510a")
COOL = ("#2166ac", "#1b9e8f", "#5e4fa2", "#4aa3d8")
INK, GREY, LIGHT, PALE = "#30343b", "#9aa0a8", "#bfc4cb", "#e6e8eb"
_INCHES = (7.0, 3.6)


def one_axes(ax: Any, size: tuple[float, float] = _INCHES) -> Axes:
    return several_axes(ax, (1, 1), size)[0]


def several_axes(ax: Any, grid: tuple[int, int], size: tuple[float, float] = _INCHES) -> Any:
    """The caller's axes, or new ones, as a flat array."""
    if ax is None:
        ax = pyplot.subplots(*grid, figsize=size, layout="constrained")[1]
    axes, count = np.ravel(np.array(ax, object)), grid[0] * grid[1]
    if len(axes) != count or not all(isinstance(each, Axes) for each in axes):
        wanted = "one matplotlib Axes" if count == 1 else f"{count} matplotlib Axes"
        raise InputError(f"For this plot, ax must be {wanted}; or leave it out.")
    for each in axes:
        each.spines[["top", "right"]].set_visible(False)
    return axes


def set_title(ax: Axes, title: str) -> None:
    ax.set_title(literal(title), loc="left", fontsize="medium", color=INK)


def literal(text: str) -> str:
    """Dollar signs would make matplotlib read a user's text as mathematics."""
    return text.replace("$", r"\$")
