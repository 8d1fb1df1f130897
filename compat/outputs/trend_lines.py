"""Fitted trends, in the report's words."""

import math
from collections.abc import Callable, Sequence

from compat.outputs import formats
from compat.outputs.publication import Record
from satpy.windows.timeline import Timeline, TrendLine


def risk_function(terms: Sequence[float], timeline: Timeline) -> list[str]:
    intercept, linear, quadratic = terms
    origin = formats.day(timeline.label(timeline.start), unit=timeline.unit)
    middle = ((timeline.step or 1) - 1) / 2
    unit = "unit" if timeline.generic else timeline.unit
    return [
        f"e^({intercept:g} + {linear:g} t + {quadratic:g} t^2)",
        f"where t=({unit} - {origin})" + (f" + {middle:g}" if middle else ""),
    ]


def trend_text(
    figures: Record, suffix: str, timeline: TrendLine, number: Callable[[float], str]
) -> str:
    if timeline.quadratic:
        terms = [figures[name + suffix] for name in ("intercept", "linear", "quadratic")]
        return "\n".join(risk_function(terms, timeline.unfolded))
    percent = figures["trend" + suffix]
    if not math.isfinite(percent):
        return "undefined" if math.isnan(percent) else f"{'+-'[percent < 0]}infinity"
    return f"{number(abs(percent))}% annual {'decrease' if percent < 0 else 'increase'}"
