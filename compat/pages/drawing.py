"""What charts and maps share: ticks, paths and legends."""

import math
from collections.abc import Iterable

import numpy as np

from compat.pages.markup import Content, Element, tag
from satpy.arrays import Floats


def round_step(length: float, most: int) -> float:
    """The least of 1, 2, 5, 10, 20 ... that cuts a length into at most so many pieces."""
    power = 10.0 ** math.floor(math.log10(length / most))
    return next(each * power for each in (1, 2, 5, 10) if each * power * most >= length * 0.999)


def ticks(low: float, high: float, step: float) -> Floats:
    first, last = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9)
    return np.arange(first, last + 1, dtype=np.float64) * step


def tick_text(value: float) -> str:
    return f"{value:,.12g}"


def polyline(points: Floats) -> str:
    """As path data. A NaN leaves a gap, and a point between two gaps shows as a dot."""
    parts, is_joined = [], False
    for x, y in points.tolist():
        is_known = math.isfinite(x + y)
        if is_known:
            parts.append(f"L{x:.7g} {y:.7g}" if is_joined else f"M{x:.7g} {y:.7g}h0")
        is_joined = is_known
    return "".join(parts)


def dots(points: Floats) -> str:
    """As path data, to be stroked with round caps: far lighter than an element for each."""
    return "".join(f"M{x:.7g} {y:.7g}h0" for x, y in points.tolist() if math.isfinite(x + y))


def text(words: str, x: float, y: float, anchor: str = "middle") -> Element:
    return tag("text", words, x=f"{x:.1f}", y=f"{y:.1f}", text_anchor=anchor)


def key(label: Content, look: str, colour: str | None = None) -> Element:
    """An entry of a legend. `look` names classes of the style sheet."""
    style = colour and f"--colour:{colour}"
    return tag("li", tag("span", class_=f"swatch {look}", style=style), label)


def legend(keys: Iterable[Element]) -> Element:
    return tag("ul", *keys, class_="legend")
