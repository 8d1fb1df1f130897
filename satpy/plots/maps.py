"""Maps: of clusters, and of a value at each location."""

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import cycle
from typing import TYPE_CHECKING, Any, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import Collection, PathCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.path import Path
from matplotlib.patheffects import withStroke

from satpy.arrays import Floats, Integers
from satpy.errors import InputError
from satpy.places.locations import Locations
from satpy.plots.style import (
    COOL,
    GREY,
    INK,
    LIGHT,
    PALE,
    WARM,
    literal,
    one_axes,
    set_title,
    several_axes,
)
from satpy.results import display, tables
from satpy.results.outlines import middle_longitude, outline, position, turned_towards

if TYPE_CHECKING:
    from satpy.results.result import Result
    from satpy.selection.choice import SizeChoice

_MOST_LABELLED = 10
# In inches:
_WIDEST, _WIDEST_OF_SEVERAL, _NARROWEST, _TALLEST, _LINE = 8.0, 5.5, 4.5, 4.5, 0.19


class Map:
    """Locations as they are drawn: as their polygons if they have any, and otherwise as dots."""

    def __init__(self, locations: Locations) -> None:
        if locations.coordinates is None:
            raise InputError("A map needs coordinates, and these locations have none.")
        self._locations = locations
        points = locations.coordinates[:, ::-1] if locations.geographic else locations.coordinates
        middle = middle_longitude(points[:, 0]) if locations.geographic else 0.0
        self._middle = float(turned_towards(np.array(middle), 0.0))
        self.points = self.placed(points[:, :2])

    def placed(self, points: Floats, *, together: bool = False) -> Floats:
        """With longitudes that run on across the date line. A ring's points move `together`."""
        if not self._locations.geographic:
            return points
        longitudes = points[:, 0].mean(keepdims=True) if together else points[:, 0]
        return points + np.outer(turned_towards(longitudes, self._middle) - longitudes, [1, 0])

    @property
    def _aspect(self) -> float:
        latitude = min(abs(self.points[:, 1].mean()), 80) if self._locations.geographic else 0
        return 1 / math.cos(math.radians(latitude))

    @cached_property
    def _paths(self) -> list[Path] | None:
        shapes = self._locations.outlines
        if shapes is None or not all(each.area for each in shapes):
            return None
        from shapely import get_parts, get_rings, normalize

        rings: list[list[Path]] = [[] for _ in self.points]
        for shape, number in zip(normalize(shapes), self._locations.numbers, strict=True):
            for ring in get_rings(get_parts(shape)):
                corners = self.placed(np.array(ring.coords)[:, :2], together=True)
                rings[number].append(Path(corners, closed=True))
        return [Path.make_compound_path(*each) for each in rings]

    def frame(self, ax: Axes) -> None:
        ax.set_aspect(self._aspect)
        ax.set_axis_off()
        ax.margins(0.02)

    def draw(self, ax: Axes, places: Integers | None = None, **style: Any) -> Collection:
        places = np.arange(len(self.points)) if places is None else places
        if self._paths is None:
            area = float(np.clip(6000 / len(self.points), 2, 60))
            x, y = self.points[places].T
            dots = ax.scatter(x, y, s=area, linewidths=0)
            dots.set(**style)
            return dots
        paths = [self._paths[each] for each in places]
        areas = PathCollection(paths, edgecolor="white", linewidth=0.5)
        areas.set(**style)
        ax.add_collection(areas, autolim=False)
        for each in paths:
            ax.update_datalim([each.vertices.min(axis=0), each.vertices.max(axis=0)])
        ax.autoscale_view()
        return areas

    @property
    def has_areas(self) -> bool:
        return self._paths is not None


def plot_values(
    locations: Locations,
    values: Floats,
    *,
    label: str,
    limits: tuple[float, float] | None = None,
    ax: Any = None,
) -> Axes:
    """Colour each location by its value."""
    sheet = Map(locations)
    is_new, ax = ax is None, one_axes(ax)
    drawn = sheet.draw(ax, array=values, cmap="viridis")
    drawn.set_clim(*limits or (np.nanmin(values), np.nanmax(values)))
    sheet.frame(ax)
    ax.figure.colorbar(drawn, ax=ax, label=literal(label), shrink=0.8)
    if is_new:
        _fit_figure([ax], beside=1.2, below=0.1)
    return ax


def plot_clusters(result: "Result", ax: Any, alpha: float = display.ALPHA) -> Axes:
    """The significant clusters, or else the most likely one in grey."""
    sites = result.rounds[0].setup.family.sites
    sheet = Map(sites)
    significant = tables.significant(result.rounds, alpha)
    shown = result.clusters[significant] if significant.any() else result.clusters[:1]
    is_new, ax = ax is None, one_axes(ax)
    sheet.draw(ax, facecolor=PALE if sheet.has_areas else LIGHT)
    palettes, legend = {False: cycle(WARM), True: cycle(COOL)}, []
    members = dict(list(result.members.groupby("cluster")["id"]))
    rows: Any = shown.to_dict("records")
    for rank, row in enumerate(rows):
        colour = next(palettes[row["direction"] == "low"]) if significant.any() else GREY
        is_labelled = rank < _MOST_LABELLED
        if row["cluster"] in members:
            places = np.unique(sites.of_ids(members[row["cluster"]]))
            # Where clusters overlap, the more likely one is on top.
            sheet.draw(ax, places, facecolor=colour, zorder=1 + 1 / (rank + 2))
            _mark(ax, sheet, row, places, colour, is_labelled=is_labelled)
        if is_labelled:
            legend.append(Patch(color=colour, label=literal(display.caption(result, row))))
    sheet.frame(ax)
    set_title(ax, display.verdict(result, alpha).removesuffix("."))
    if legend:
        place: Any = {"loc": "upper left", "bbox_to_anchor": (0, 0)}
        ax.legend(handles=legend, frameon=False, fontsize="small", handlelength=1, **place)
    if is_new:
        _fit_figure([ax], below=0.6 + _LINE * len(legend))
    return ax


def _fit_figure(axes: Sequence[Axes], *, beside: float = 0.2, below: float) -> None:
    """Give a figure of maps in a row their shape, with some inches to spare for text."""
    figure, box = cast(Figure, axes[0].figure), axes[0].dataLim
    tallness = box.height * float(axes[0].get_aspect()) / box.width if box.width else 1.0
    width = _WIDEST if len(axes) == 1 else _WIDEST_OF_SEVERAL
    height = float(np.clip(width * tallness, 1, _TALLEST))
    width = float(np.clip(height / (tallness or 1e-9), _NARROWEST, width))
    figure.set_size_inches(len(axes) * (width + beside), height + below)


def _mark(
    ax: Axes, sheet: Map, row: dict[str, Any], places: Integers, colour: str, *, is_labelled: bool
) -> None:
    """A cluster's window, and its number."""
    ring, centre = outline(row), position(row)
    if ring is not None:
        ring = sheet.placed(ring, together=True)
        ax.fill(*ring.T, facecolor=(colour, 0.08), edgecolor=colour, linewidth=1, zorder=2)
    if is_labelled:
        x, y = sheet.points[places[0]] if centre is None else sheet.placed(centre[None])[0]
        halo = [withStroke(linewidth=3, foreground="white")]
        options: Any = {"ha": "center", "va": "center", "weight": "bold", "color": INK}
        offset = (0, 0) if sheet.has_areas else (7, 7)
        ax.annotate(
            str(row["cluster"]),
            (x, y),
            offset,
            "data",
            "offset points",
            path_effects=halo,
            **options,
        )


def plot_chosen_and_default(choice: "SizeChoice", ax: Any) -> Any:
    axes = several_axes(ax, (1, 2))
    compared = choice.result, choice.default
    for own, result, title in zip(axes, compared, display.map_titles(choice), strict=True):
        plot_clusters(result, own, choice.alpha)
        own.set_anchor("N")
        set_title(own, f"{title}\n{own.get_title('left')}")
    bounds = np.array([each.dataLim.get_points() for each in axes]).reshape(-1, 2)
    for own in axes:
        own.update_datalim(bounds)
        own.autoscale_view()
    if ax is None:
        lines = max(len(each.get_legend().texts) if each.get_legend() else 0 for each in axes)
        _fit_figure(axes, below=0.8 + _LINE * lines)
    return axes
