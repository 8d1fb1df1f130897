"""When two printed figures are the same."""

import math
import re
from decimal import Decimal

NUMBER = re.compile(r"-?\d+(?:\.\d+)?(?:[eE][-+]?\d{1,3}(?!\d))?")
TOLERANCE = 1e-9
"""The relative difference that is always allowed, except between whole numbers."""

_GUMBEL_STEPS = 3e-16  # a Gumbel p-value is one minus a double, and moves in steps of 1.1e-16
_DIGITS_FOR_SLIP = 5
_DIGITS_OF_G_FORMAT = 6


def first_number(text: str) -> float:
    found = NUMBER.search(text)
    return float(found[0]) if found else math.nan


def same_figures(one: str, other: str, tolerance: float = TOLERANCE) -> bool:
    """Whether two texts have the same words, and the same numbers as far as they are printed."""
    if one == other:
        return True
    pairs = zip(NUMBER.findall(one), NUMBER.findall(other), strict=False)
    return NUMBER.split(one) == NUMBER.split(other) and all(
        _same_number(Decimal(a), Decimal(b), tolerance) for a, b in pairs
    )


def _same_number(one: Decimal, other: Decimal, tolerance: float) -> bool:
    gap, size = float(abs(one - other)), float(max(abs(one), abs(other)))
    fine, coarse = sorted((one, other), key=_last_place)
    if _last_place(fine) == 1:
        return gap == 0
    if gap <= max(tolerance * size, _GUMBEL_STEPS):
        return True
    digits = len(coarse.as_tuple().digits)
    if _last_place(fine) == _last_place(coarse):
        return digits >= _DIGITS_FOR_SLIP and gap < 1.5 * _last_place(fine)
    is_exact = _last_place(coarse) == 1 and digits < _DIGITS_OF_G_FORMAT
    return not is_exact and gap <= (_last_place(coarse) + _last_place(fine)) / 2


def _last_place(number: Decimal) -> float:
    return float(Decimal(1).scaleb(int(number.as_tuple().exponent)))
