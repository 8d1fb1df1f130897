"""The study area of the continuous Poisson model: polygons, each given as inequalities."""

import re
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from compat.parameters.settings import Settings
from compat.problems import Problem
from compat.sources.text import shown
from satpy.arrays import Floats
from satpy.errors import InputError
from satpy.places import polygons

_TERM = re.compile(r"([+-]?)(\d+\.?\d*|\.\d+)?([xy]?)")
_SUM = r"[+-]?{0}(?:[+-]{0})*".format(r"(?:(?:\d+(?:\.\d*)?|\.\d+)[xy]?|[xy])")
_INEQUALITY = re.compile(f"({_SUM})(<=|>=)({_SUM})")
_MOST_SIDES = 200


def _coefficients(text: str) -> Floats:
    """Of x, of y, and the constant."""
    sums = np.zeros(3)
    for sign, number, axis in _TERM.findall(text):
        if number or axis:
            sums["xy".index(axis) if axis else 2] += float(sign + (number or "1"))
    return sums


def _half_plane(text: str) -> Floats:
    match = _INEQUALITY.fullmatch("".join(text.lower().split()))
    if match:
        excess = _coefficients(match[1]) - _coefficients(match[3])
        if excess[:2].any() and np.isfinite(excess).all():
            return excess if match[2] == ">=" else -excess
    raise InputError(f"{shown(text.strip())} is not of the form y <= 2x + 1, or x >= 0")


def corners(inequalities: str) -> Floats:
    parts = inequalities.split(",")
    if len(parts) > _MOST_SIDES:
        raise InputError(f"there are more than {_MOST_SIDES}")
    return polygons.convex(polygons.from_half_planes(np.array(list(map(_half_plane, parts)))))


def study_area(settings: Settings) -> list[Floats]:
    return [corners(each) for each in settings.polygons]


def polygon_faults(settings: Settings) -> Iterator[Problem]:
    sound: dict[str, Floats] = {}
    for number, text in enumerate(settings.polygons, 1):
        key = f"{settings.key('polygons')}{number}"
        try:
            sound[key] = corners(text)
        except InputError as error:
            message = f"{key}: the inequalities make no polygon: {error}. Correct them."
            yield Problem(message, settings.prm, settings.lines.get(key))
    for one, other in combinations(sound, 2):
        if polygons.overlap(sound[one], sound[other]):
            message = f"{other} overlaps {one}. Change them so that they at most touch."
            yield Problem(message, settings.prm, settings.lines.get(other))
