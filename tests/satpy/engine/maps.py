"""Random maps with data for every model that is scanned in vector lanes."""

import numpy as np
import pandas as pd

import satpy

WHERE = satpy.Cartesian("x", "y", id="id")
MODELS = {
    "poisson": satpy.Poisson("cases", "people"),
    "fractional": satpy.Poisson("amount", "people"),
    "bernoulli": satpy.Bernoulli("cases", population="people"),
    "multinomial": satpy.Multinomial("grade", count="count"),
    "ordinal": satpy.Ordinal("grade", count="count"),
    "normal": satpy.Normal("value"),
    "weighted": satpy.Normal("value", weight="weight"),
    "exponential": satpy.Exponential("survived", "censored"),
}


def random_table(seed, locations, *, rows_each=1, people=100, rate=0.1, unevenness=1.0):
    """A row for each location and day. Seeds a thousand apart have the same places."""
    places = np.random.default_rng(seed % 1000).uniform(0, 100, (locations, 2))
    rng, size = np.random.default_rng(seed), locations * rows_each
    place, day = np.divmod(np.arange(size), rows_each)
    population = np.ceil(people * rng.lognormal(0, unevenness, size)).astype(int) + 1
    cases = rng.binomial(population, rate)
    cases[:2] = np.maximum(cases[:2], 1)
    cases[-1] = min(cases[-1], population[-1] - 1)
    return pd.DataFrame(
        {
            "id": place,
            "x": places[place, 0],
            "y": places[place, 1],
            "day": pd.Timestamp("2020-01-01") + pd.to_timedelta(day, "D"),
            "people": population,
            "cases": cases,
            "amount": cases * rng.uniform(0.5, 1.5, size),
            "grade": np.append([1, 2, 3], rng.choice(4, size - 3, p=[0.6, 0.3, 0.07, 0.03]) + 1),
            "count": np.minimum(population, 40),
            "value": 50 + rng.standard_t(3, size),
            "weight": rng.lognormal(0, unevenness, size),
            "survived": rng.lognormal(0, unevenness + 0.1, size),
            "censored": np.append([0, 0], rng.random(size - 2) > rate**0.25).astype(int),
        }
    )
