"""A project's input files as checked tables.

Every frame has one row for each row of its file, in the file's order, under a plain
RangeIndex. Nothing is summed, interpolated or merged.

- An `id` column is categorical. Where the analysis has places, its categories are all of the
  project's IDs, sorted by code point.
- A day is an int64: days since 1970-01-01, or the number itself in generic time.
- Covariates are `covariate_1`, `covariate_2`, ...: categorical text, except in the normal
  model, where they are floats.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from satpy.arrays import Integers


@dataclass(frozen=True, kw_only=True)
class DataSet:
    """One data set. Rows with a count of 0 say nothing, and are not in its frames."""

    number: int
    """Its number in the parameter file, from 1."""

    cases: pd.DataFrame | None = None
    """`id`, `count`, `day`, and by model:

    - Poisson, permutation: covariates
    - ordinal: `category` (float); multinomial: `category` (categorical text)
    - normal: `value`, and `weight` and covariates if the file has them
    - exponential: `value`, `censored` (bool)
    - rank: `value`
    - batched: `batch_size` (int64), `positive` (bool)

    A month or a year stands for its first day, and without dates `day` is the period's first.
    None for continuous Poisson data, and for a power evaluation from a total of cases.
    """

    controls: pd.DataFrame | None = None
    """`id`, `count`, `day`."""

    population: pd.DataFrame | None = None
    """`id`, `day`, `precision`, `population`, covariates.

    A year stands for 1 July, a month for its 15th, and "unspecified" for the period's first day.
    `precision` is "year", "month", "day" or "generic". A population of precision "day" holds
    for that whole day, so it also stands at `day` + 1.
    """

    line_list: pd.DataFrame | None = None
    """Text, row for row with `cases`. Column i is entry i of the case source's line-list map."""

    people: pd.Series | None = None
    """Each case's person ID, if the line-list map has one."""


@dataclass(frozen=True)
class LeftOut:
    """Rows of one file that relaxed checks left out."""

    file: Path
    reason: str
    rows: int

    def __str__(self) -> str:
        return f"Rows of {self.file.name} left out ({self.reason}): {self.rows:,}."


@dataclass(frozen=True, kw_only=True)
class Inputs:
    """What the files say. Whatever the analysis does not use is None."""

    data_sets: tuple[DataSet, ...]
    """Among several, a set with too few cases to scan is left out, with a warning."""

    coordinates: pd.DataFrame | None = None
    """`id`, then `latitude` and `longitude` or `x1` to `xn`. Each ID comes once.

    With a network: only its nodes, and only if a link's length or a map needs them.
    With several locations for an observation: the locations.
    With the continuous Poisson model: the cases.
    """

    grid: pd.DataFrame | None = None
    """Columns as above, without `id`. If any point has focal times, also `first_start`,
    `last_start`, `first_end` and `last_end`: nullable days, missing for points with none."""

    max_circle: pd.DataFrame | None = None
    """`id`, `population`."""

    known_risks: pd.DataFrame | None = None
    """`id` (plain text, or None for all locations), `risk`, `first_day`, `last_day`."""

    alternatives: tuple[pd.DataFrame, ...] | None = None
    """The alternative hypotheses of a power evaluation, each laid out like `known_risks`."""

    neighbours: tuple[tuple[str, ...], ...] | None = None
    """For each centre, IDs of locations or meta locations, nearest first."""

    meta_locations: Mapping[str, tuple[str, ...]] | None = None
    """The locations in each meta location, with nested meta locations written out."""

    network: pd.DataFrame | None = None
    """`id`, `other` (missing for a lone node), `distance` (NaN where none is given)."""

    multiple_locations: pd.DataFrame | None = None
    """`id` of an observation, as the case file has it, and one `location` of it."""

    simulations: Callable[[tuple[int, ...]], Integers] | None = None
    """Null replicates, as `satpy.scan` takes them."""

    power_simulations: Callable[[tuple[int, ...]], Integers] | None = None

    seen_people: frozenset[str] = frozenset()
    """Those in the cache of a line list."""

    left_out: tuple[LeftOut, ...] = ()

    encoding: str = "utf-8"
    """The encoding that the IDs came in, and in which to write them back."""
