"""From coordinates to the pixels of a map."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal, Self

import numpy as np

from compat.pages import drawing
from satpy.arrays import Floats
from satpy.places.geometry import EARTH_RADIUS_KM
from satpy.results.outlines import cut_at_date_line, middle_longitude, turned_towards

WIDTH = 900
_LEAST_HEIGHT, _MOST_HEIGHT, _MARGIN = 420, 680, 36
_LAST_MERCATOR_LATITUDE = 80
_DEGREE_STEPS = (10, 15, 30, 60)


@dataclass(frozen=True, kw_only=True)
class Projection:
    """Mercator's keeps circles round. Near a pole it fails, and plain degrees take its place."""

    kind: Literal["plane", "mercator", "degrees"]
    middle: float = 0.0
    """The longitude at the middle, so that a map across the date line is in one piece."""
    left: float = 0.0
    top: float = 0.0
    scale: float = 1.0
    """Pixels to a unit of x, or to a degree of longitude."""
    height: int = _LEAST_HEIGHT

    @classmethod
    def fitted(cls, points: Floats, rings: list[Floats], *, geographic: bool) -> Self:
        """The view that holds these locations and outlines."""
        plain = cls(kind="plane")
        if geographic:
            is_polar = abs(points[:, 1]).max() > _LAST_MERCATOR_LATITUDE
            middle = middle_longitude(points[:, 0])
            plain = cls(kind="degrees" if is_polar else "mercator", middle=middle)
        pixels = np.vstack(
            [plain.of_points(points), *(part for ring in rings for part in plain.of_ring(ring))]
        )
        low, extent = pixels.min(axis=0), np.ptp(pixels, axis=0)
        room = np.array([WIDTH, _MOST_HEIGHT]) - 2 * _MARGIN
        scale = 1 / ((extent / room).max() or 1 / WIDTH)
        height = max(math.ceil(extent[1] * scale) + 2 * _MARGIN, _LEAST_HEIGHT)
        left, above = low + extent / 2 - np.array([WIDTH, height]) / 2 / scale
        return replace(plain, left=left, top=-above, scale=scale, height=height)

    def of_points(self, points: Floats) -> Floats:
        x, y = points.T
        return self._pixels(x if self.kind == "plane" else turned_towards(x, self.middle), y)

    def of_ring(self, ring: Floats) -> list[Floats]:
        """In two parts if it runs off one side of a map of the world and comes in at the other."""
        if self.kind == "plane":
            return [self._pixels(*ring.T)]
        centre = ring[:, 0].mean()
        from_middle = ring + np.array(
            [turned_towards(centre, self.middle) - centre - self.middle, 0]
        )
        return [
            self._pixels(x + self.middle, y)
            for x, y in map(np.transpose, cut_at_date_line(from_middle))
        ]

    def _pixels(self, x: Floats, y: Floats) -> Floats:
        if self.kind == "mercator":
            y = np.degrees(np.arcsinh(np.tan(np.radians(np.clip(y, -85, 85)))))
        return np.round(np.column_stack([x - self.left, self.top - y]) * self.scale, 3)

    def _y_at(self, pixel: float) -> float:
        y = self.top - pixel / self.scale
        if self.kind == "mercator":
            return math.degrees(math.atan(math.sinh(math.radians(y))))
        return y if self.kind == "plane" else min(max(y, -90), 90)

    def gridlines(self, axis: int) -> Iterator[tuple[float, str]]:
        """The pixel and the label of each line across x (0) or y (1)."""
        low, high = self.left, self.left + WIDTH / self.scale
        if axis:
            low, high = self._y_at(self.height), self._y_at(0)
        step = drawing.round_step(high - low, 8)
        if self.kind != "plane" and step > _DEGREE_STEPS[0]:
            step = min(_DEGREE_STEPS, key=lambda each: abs(each - step))
        values = drawing.ticks(low, high, step)
        for value, pixel in zip(
            values.tolist(), self._pixels(values, values)[:, axis], strict=True
        ):
            yield pixel, self._label(value, axis)

    def _label(self, value: float, axis: int) -> str:
        if self.kind == "plane":
            return drawing.tick_text(value)
        degrees = round((value + 180) % 360 - 180, 8)
        side = ("EW", "NS")[axis][degrees < 0] if degrees % 180 else ""
        return f"{abs(degrees):.9g}°{side}"

    @property
    def ruler(self) -> dict[str, float | str]:
        """What the page's script needs to draw a scale bar for any view."""
        unit = 1 if self.kind == "plane" else math.radians(EARTH_RADIUS_KM)
        return {"kind": self.kind, "top": self.top, "scale": self.scale, "unit": unit}
