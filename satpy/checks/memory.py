"""Refusing at once what this machine cannot hold."""

import math
import os

from satpy.errors import InputError

BYTES_PER_CELL = 100
"""About what one data set takes for each location and interval, while it is being counted."""


def installed_bytes() -> float:
    try:
        return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    except (AttributeError, ValueError):  # Windows does not say
        return math.inf


def require_memory(needed: float, what: str) -> None:
    if needed > installed_bytes():
        raise InputError(
            f"{what} need about {needed / 1e9:,.0f} GB of memory, and this machine has "
            f"{installed_bytes() / 1e9:,.0f} GB. Use longer time intervals, or fewer locations."
        )
