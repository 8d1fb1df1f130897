"""Small regions, and for each model a way to plant a cluster in them."""

from typing import NamedTuple

import numpy as np
import pandas as pd

import satpy
from satpy.studies import Background, Planted, Study


def scattered(count=24):
    rng = np.random.default_rng(3)
    columns = {
        "x": rng.random(count),
        "y": rng.random(count),
        "people": rng.integers(60, 400, count),
        "few": rng.integers(2, 7, count),
        "age": rng.normal(50, 9, count),
    }
    return pd.DataFrame(columns, [f"L{number:02}" for number in range(count)])


def lattice(side=5):
    """Equal populations at equal distances, and two empty locations: windows often tie."""
    region = scattered(side * side)
    region["x"], region["y"] = np.divmod(np.random.default_rng(4).permutation(len(region)), side)
    region["people"] = np.where(np.arange(len(region)) % 12 == 5, 0, 100)
    return region


class Recipe(NamedTuple):
    model: object
    background: Background
    effect: dict
    simulated_model: object
    """For the tables from `Study.simulate`."""

    def study(self, region, **options):
        options = {"replicates": 99, "threads": 1, "background": self.background} | options
        return Study(region, self.model, where=where(region), **options)

    def planted(self, study, centre="L07", size=4):
        return Planted(study.around(centre, size), **self.effect)

    def scan(self, region, simulated, **options):
        """With no help from the study."""
        options = {"replicates": 99, "threads": 1} | options
        return satpy.scan(simulated, self.simulated_model, where=where(region), **options)


def where(region):
    return satpy.Cartesian("x", "y", table=region)


THIRDS = Background(shares=(0.5, 0.3, 0.2))
STANDARD = Background(mean=0, sd=1)
RECIPES = {
    "poisson": Recipe(
        satpy.Poisson("cases", "people"),
        Background(incidence=0.01),
        {"relative_risk": 3},
        satpy.Poisson("cases", "population"),
    ),
    "bernoulli": Recipe(
        satpy.Bernoulli("cases", population="people"),
        Background(incidence=0.01),
        {"relative_risk": 3},
        satpy.Bernoulli("cases", "controls"),
    ),
    "multinomial": Recipe(
        satpy.Multinomial("kind", count="few"),
        THIRDS,
        {"shares": (0.1, 0.2, 0.7)},
        satpy.Multinomial("category", count="count"),
    ),
    "ordinal": Recipe(
        satpy.Ordinal("stage", count="few"),
        THIRDS,
        {"shares": (0.1, 0.2, 0.7)},
        satpy.Ordinal("category", count="count"),
    ),
    "exponential": Recipe(
        satpy.Exponential("days", "lost", count="few"),
        Background(mean=10, censored=0.2),
        {"mean": 2.5},
        satpy.Exponential("time", "censored"),
    ),
    "normal": Recipe(satpy.Normal("v", count="few"), STANDARD, {"mean": 1}, satpy.Normal("value")),
    "weighted": Recipe(
        satpy.Normal("v", weight="people"),
        STANDARD,
        {"mean": 2.5},
        satpy.Normal("value", weight="weight"),
    ),
    "regression": Recipe(
        satpy.Normal("v", covariates="age"),
        STANDARD,
        {"mean": 2.5},
        satpy.Normal("value", covariates="age"),
    ),
    "rank": Recipe(satpy.Rank("v", count="few"), STANDARD, {"mean": 1.2}, satpy.Rank("value")),
    "batched": Recipe(
        satpy.Batched("few", "infected", count="few"),
        Background(incidence=0.05),
        {"relative_risk": 6},
        satpy.Batched("size", "positive"),
    ),
}
POISSON = RECIPES["poisson"]
