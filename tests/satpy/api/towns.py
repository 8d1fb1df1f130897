"""Made-up data for 36 towns on a grid, in which the four of one corner stand out."""

from functools import cache

import numpy as np
import pandas as pd

import satpy

CORNER = {"t00", "t01", "t10", "t11"}
OUTBREAK = pd.date_range("2024-03-10", "2024-03-12")
PLANE = satpy.Cartesian("x", "y", id="town")
GLOBE = satpy.LatLong("lat", "lon", id="town")


def towns():
    """A row for each town. The grid is jittered, so that no two distances are equal."""
    random = np.random.default_rng(1)
    table = pd.DataFrame([(f"t{x}{y}", x, y) for x in range(6) for y in range(6)])
    table.columns = ["town", "x", "y"]
    table[["x", "y"]] += random.uniform(-0.1, 0.1, (36, 2))
    table["people"] = random.integers(800, 1200, 36)
    table["cases"] = random.poisson(table["people"] * np.where(is_corner(table), 0.06, 0.02))
    return table.assign(lat=50 + table["y"] / 10, lon=8 + table["x"] / 6.4)


def is_corner(table):
    return table["town"].isin(CORNER).to_numpy()


def patients():
    """A row for each of 20 people in each town."""
    random, table = np.random.default_rng(2), towns().loc[np.repeat(range(36), 20)]
    raised = is_corner(table)
    score = random.normal(1.5 * raised)
    return table.reset_index(drop=True).assign(
        score=score,
        weight=random.uniform(0.5, 2, len(table)),
        stage=np.digitize(score, [-0.3, 0.8]) + 1,
        months=random.exponential(np.where(raised, 2, 10)),
        censored=random.random(len(table)) < 0.1,
    )


def days():
    """A row for each town and each day of March 2024."""
    table = towns().merge(pd.DataFrame({"day": pd.date_range("2024-03-01", "2024-03-31")}), "cross")
    raised = is_corner(table) & table["day"].isin(OUTBREAK)
    return table.assign(cases=np.random.default_rng(3).poisson(np.where(raised, 12, 0.5)))


MODELS = {
    "poisson": (towns, satpy.Poisson("cases", "people")),
    "bernoulli": (towns, satpy.Bernoulli("cases", population="people")),
    "ordinal": (patients, satpy.Ordinal("stage")),
    "multinomial": (patients, satpy.Multinomial("stage")),
    "normal": (patients, satpy.Normal("score")),
    "weighted": (patients, satpy.Normal("score", weight="weight")),
    "exponential": (patients, satpy.Exponential("months", "censored")),
}
POISSON = MODELS["poisson"][1]


def scan(data=None, model=POISSON, **options):
    options = {"where": PLANE, "replicates": 99} | options
    return satpy.scan(towns() if data is None else data, model, **options)


@cache
def scanned(name):
    data, model = MODELS[name]
    return scan(data(), model)


def members(result, cluster=1):
    return set(result.members.loc[result.members["cluster"] == cluster, "id"])


def squares(crs=None, *, side=1.0, origin=(0, 0)):
    """The towns as a GeoDataFrame of squares that tile the grid."""
    import geopandas
    import shapely

    table = towns()
    x, y = (table[["x", "y"]].to_numpy().round() * side + origin).T
    shapes = shapely.box(x, y, x + side, y + side)
    return geopandas.GeoDataFrame(table, geometry=shapes, crs=crs).set_index("town")
