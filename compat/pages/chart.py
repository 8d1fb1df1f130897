"""A chart of lines and bars, as SVG."""

import json
import math
from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass
from itertools import cycle
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from compat.pages import drawing
from compat.pages.markup import Element, tag
from compat.pages.palette import COLOURS, GREEN, INK
from satpy.arrays import Floats

_LEFT, _RIGHT, _TOP, _BOTTOM = 64, 20, 10, 44
_CHARACTER_WIDTH = 7.5
_MOST_SPACED_BARS = 150


@dataclass(frozen=True, eq=False)
class Series:
    """A value for each x; NaN where there is none."""

    label: str
    values: ArrayLike
    _: KW_ONLY
    style: Literal["line", "points", "dashed", "bars"] = "line"
    """Points are joined by a line."""
    colour: str | None = None

    @property
    def numbers(self) -> Floats:
        values = np.asarray(self.values, float)
        return np.where(np.isfinite(values), values, np.nan)


@dataclass(frozen=True)
class _Axis:
    low: float
    high: float
    start: float
    """The pixel of `low`."""
    end: float

    def __call__(self, values: ArrayLike) -> Floats:
        share = (np.asarray(values, float) - self.low) / (self.high - self.low)
        return np.round(self.start + share * (self.end - self.start), 2)


def chart(
    x: ArrayLike,
    series: Sequence[Series],
    *,
    x_label: str,
    y_label: str,
    names: Sequence[str] | None = None,
    chosen: int | None = None,
    shaded: tuple[str, ArrayLike] | None = None,
    level: float | None = None,
    size: tuple[int, int] = (640, 300),
) -> Element:
    """`x` rises, and `names` says what to call each. The first series is ringed at the index
    `chosen`. `shaded` names a band and flags the x in it. `level` is a line to compare with."""
    x, (width, height) = np.asarray(x, float), size
    gap = float(np.diff(x).min()) if len(x) > 1 else 1.0
    across = _Axis(x[0] - gap / 2, x[-1] + gap / 2, _LEFT, width - _RIGHT)
    up, y_ticks = _y_axis(series, level, height)
    centres, slot = across(x), gap * (across.end - across.start) / (across.high - across.low)
    fallback = cycle((COLOURS["low"], COLOURS["high"], GREEN, COLOURS["unusual"], INK))
    colours = [each.colour or next(fallback) for each in series]
    band = centres[np.flatnonzero(shaded[1] if shaded else ())]
    ring = [] if chosen is None else [(centres[chosen], up(series[0].numbers[chosen]))]
    picture = tag(
        "svg",
        tag("path", d=_bars(band, np.full(len(band), up.end), up.start, slot), class_="band"),
        *_y_marks(up, y_ticks, across, y_label),
        *_x_marks(across, x, names, up.start),
        drawing.text(x_label, (across.start + across.end) / 2, height - 6),
        None if level is None else tag("path", d=_rule(across, up(level)), class_="level"),
        *(_drawn(*pair, centres, slot, up) for pair in zip(series, colours, strict=True)),
        *(tag("circle", cx=a, cy=b, r=9, class_="ring") for a, b in ring if math.isfinite(b)),
        tag("path", class_="cursor", d=f"M0 {up.start}V{up.end}"),
        viewBox=f"0 0 {width} {height}",
        role="img",
        aria_label=f"{y_label} by {x_label}",
        data_tips=json.dumps(list(zip(centres.tolist(), _tips(x, names, series), strict=True))),
    )
    keys = [drawing.key(s.label, s.style, own) for s, own in zip(series, colours, strict=True)]
    keys += [drawing.key(shaded[0], "band")] if shaded else []
    legend = drawing.legend(keys) if len(keys) > 1 else None
    return tag("figure", legend, picture, class_="chart", style=f"max-width:{width * 1.2:.0f}px")


def _y_axis(series: Sequence[Series], level: float | None, height: int) -> tuple[_Axis, Floats]:
    """Bars stand on zero. So do lines, unless that would flatten them."""
    values = np.concatenate([*(each.numbers for each in series), [] if level is None else [level]])
    known = values[~np.isnan(values)]
    low, high = (known.min(), known.max()) if len(known) else (0.0, 0.0)
    bars = [each.numbers for each in series if each.style == "bars"]
    if bars or high - low > abs(high) / 2 or math.isclose(low, high):
        low, high = min(low, 0.0), max(high, 0.0)
    high = high if high > low else 1.0
    step = drawing.round_step(high - low, 5)
    if bars and not (np.nan_to_num(bars) % 1).any():  # there is no half a case
        step = max(step, 1.0)
    low, high = math.floor(low / step) * step, math.ceil(high / step) * step
    return _Axis(low, high, height - _BOTTOM, _TOP), drawing.ticks(low, high, step)


def _rule(across: _Axis, y: Floats) -> str:
    return f"M{across.start} {y}H{across.end}"


def _y_marks(up: _Axis, values: Floats, across: _Axis, label: str) -> Iterator[Element]:
    yield tag("path", d="".join(_rule(across, y) for y in up(values)), class_="gridline")
    for value, y in zip(values, up(values), strict=True):
        yield drawing.text(drawing.tick_text(value), across.start - 6, y + 4, "end")
    yield tag("g", drawing.text(label, -(up.start + up.end) / 2, 12), transform="rotate(-90)")


def _x_marks(across: _Axis, x: Floats, names: Sequence[str] | None, y: float) -> Iterator[Element]:
    if names is None:
        step = drawing.round_step(across.high - across.low, 8)
        x = drawing.ticks(across.low, across.high, step)
        names = [drawing.tick_text(each) for each in x]
    half, free = (max(map(len, names)) + 1) * _CHARACTER_WIDTH / 2, 0.0
    yield tag("path", d=_rule(across, np.array(y)), class_="axis")
    for name, centre in zip(names, across(x), strict=True):
        if centre - half >= free and centre + half <= across.end + _RIGHT + _CHARACTER_WIDTH:
            yield tag("path", d=f"M{centre} {y}v4", class_="axis")
            yield drawing.text(name, centre, y + 18)
            free = centre + half


def _bars(centres: Floats, tops: Floats, base: float, width: float) -> str:
    return "".join(
        f"M{x - width / 2:.2f} {base:g}V{top:g}h{width:.2f}V{base:g}z"
        for x, top in zip(centres, tops, strict=True)
        if math.isfinite(top) and top != base
    )


def _drawn(series: Series, colour: str, centres: Floats, slot: float, up: _Axis) -> Element:
    points = np.column_stack([centres, up(series.numbers)])
    if series.style == "bars":
        width = slot * (0.8 if len(centres) <= _MOST_SPACED_BARS else 1)
        shapes = [tag("path", d=_bars(centres, points[:, 1], float(up(0)), width))]
    else:
        shapes = [tag("path", d=drawing.polyline(points))]
    if series.style == "points":
        shapes.append(tag("path", d=drawing.dots(points), class_="dots"))
    return tag("g", *shapes, class_=series.style, style=f"--colour:{colour}")


def _tips(x: Floats, names: Sequence[str] | None, series: Sequence[Series]) -> list[str]:
    tips = [drawing.tick_text(each) for each in x] if names is None else list(names)
    for each in series:
        for index, value in enumerate(each.numbers.tolist()):
            if not math.isnan(value):
                digits = f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"
                tips[index] += f"\n{each.label}: {digits}"
    return tips
