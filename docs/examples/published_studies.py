"""Repeat the simulation studies of five papers on your own region, and print both sets of figures.

    python docs/examples/published_studies.py REGION.csv --id NAME --x EASTING --y NORTHING

REGION.csv has a row for each of 25 or more districts, with projected coordinates. The papers' own
coordinates, clusters and populations are not public, so expect figures that are near, not equal.
"""

import argparse
from typing import NamedTuple

import numpy as np
import pandas as pd

import satpy
from satpy.studies import Background, Planted, Study

WHERE = satpy.Cartesian("x", "y")
EQUAL_SHARES = Background(shares=(0.25, 0.25, 0.25, 0.25))
SIZES_FROM_3 = (3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 35, 40, 45, 50)


class Figures(NamedTuple):
    power: float = np.nan
    commonest_size: float = np.nan
    its_share: float = np.nan
    sensitivity: float = np.nan
    ppv: float = np.nan
    default_sensitivity: float = np.nan
    default_ppv: float = np.nan


def nearest(region, count, stretch=1):
    """The districts nearest to the first, in a circle or in an ellipse that lies west to east."""
    east, north = (region[["x", "y"]] - region[["x", "y"]].iloc[0]).to_numpy().T
    return region.index[np.argsort(np.hypot(east / stretch, north), kind="stable")[:count]]


def evenly(total, count):
    return np.diff(np.linspace(0, total, count + 1).round().astype(int))


def scic_2023(region, datasets, **options):
    """SCIC1 (doi:10.1186/s12942-023-00353-4, Table 2): multinomial, an ellipse of 5, ellipses"""
    data = region.assign(cases=evenly(1000, len(region)))
    model, window = satpy.Multinomial("category", count="cases"), satpy.Ellipses()
    study = Study(data, model, where=WHERE, window=window, background=EQUAL_SHARES, **options)
    planted = Planted(nearest(region, 5, stretch=3), shares=(0.05, 0.15, 0.35, 0.45))
    published = Figures(0.927, 8, 0.547, 0.878, 0.869, 0.888, 0.803)
    return published, study.sizes(planted, datasets=datasets), "scic1"


def lee_2021(region, datasets, **options):
    """Gini (Lee, Moon and Jung 2021, Table 1): exponential, a circle of 6, circles"""
    data = region.assign(subjects=evenly(1000, len(region)))
    model = satpy.Exponential("time", "censored", count="subjects")
    study = Study(data, model, where=WHERE, background=Background(mean=10, censored=0.1), **options)
    planted = Planted(nearest(region, 6), mean=5)
    published = Figures(0.989, 10, 0.657, 0.934, 0.909, 0.928, 0.903)
    return published, study.sizes(planted, datasets=datasets, sizes=SIZES_FROM_3), "gini"


def yoo_2018(region, datasets, **options):
    """Gini (Yoo and Jung 2018, Table 1): weighted normal, a circle of 6, circles"""
    data = region if "population" in region else region.assign(population=1)
    model = satpy.Normal("value", weight="population")
    study = Study(data, model, where=WHERE, background=Background(mean=0, sd=1), **options)
    planted = Planted(nearest(region, 6), mean=3)
    published = Figures(0.993, 10, 0.747, default_sensitivity=0.964, default_ppv=0.974)
    return published, study.sizes(planted, datasets=datasets, sizes=SIZES_FROM_3), "gini"


def kim_2017(region, datasets, **options):
    """Gini (Kim and Jung 2017, Table 2): ordinal, 40% of the cases in 3 of 25 districts, circles"""
    data = region.loc[nearest(region, 25)].assign(cases=[*evenly(800, 3), *evenly(1200, 22)])
    model = satpy.Ordinal("category", count="cases")
    study = Study(data, model, where=WHERE, background=EQUAL_SHARES, **options)
    planted = Planted(data.index[:3], shares=(0.15, 0.20, 0.25, 0.40))
    return Figures(commonest_size=40), study.sizes(planted, datasets=datasets), "gini"


def side_by_side(published, found, criterion, datasets):
    own, default = found.overall.loc[criterion], found.overall.loc["default"]
    by_size = found.by_size[found.by_size["criterion"] == criterion]
    commonest = by_size.loc[by_size["frequency"].idxmax()]
    share = commonest["frequency"] / datasets

    def figures(suffix, size, share):
        sensitivity, ppv = f"sensitivity{suffix}", f"ppv{suffix}"
        accuracies = own[sensitivity], own[ppv], default[sensitivity], default[ppv]
        return Figures(own[f"power{suffix}"], size, share, *accuracies)

    ours = figures("", commonest["size"], share)
    errors = figures("_se", np.nan, np.sqrt(share * (1 - share) / datasets))
    return pd.DataFrame([published, ours, errors], ["published", "ours", "standard error"])


def guttmann_2015(region, datasets, **options):
    """Performance maps (Guttmann et al. 2015): at what share of locations is TC_c below TC_a?"""
    # Births a year, with the paper's quartiles: 17, 35 and 70.
    births = np.ceil(np.random.default_rng(1).lognormal(np.log(35), 1.05, len(region)))
    data, model = region.assign(births=births), satpy.Poisson("cases", "births")
    published = {(0.0226, 6): 1, (0.0226, 3): 0.747, (0.0048, 6): 0.756, (0.0048, 3): 0.027}
    rows = []
    for (incidence, risk), share in published.items():
        study = Study(
            data, model, where=WHERE, background=Background(incidence=incidence), **options
        )
        table = study.map(relative_risk=risk, datasets=datasets).table
        rows.append(
            {
                "incidence_percent": 100 * incidence,
                "relative_risk": risk,
                "published": share,
                "ours": (table["tc_c"] < table["tc_a"]).mean(),
                "median_power": table["power"].median(),
                "power_is_highest": table.eval("power >= tc_a and power >= tc_c").mean(),
            }
        )
    return pd.DataFrame(rows)


def read_region(options):
    """With the centre of the clusters first."""
    table = pd.read_csv(options.region, dtype={options.id: str}).set_index(options.id)
    wanted = {"x": options.x, "y": options.y, "population": options.population}
    region = pd.DataFrame({name: table[column] for name, column in wanted.items() if column})
    offsets = region[["x", "y"]] - region[["x", "y"]].median()
    centre = options.centre or (offsets**2).sum(axis=1).idxmin()
    return region.loc[[centre, *region.index.drop(centre)]]


def main(words=None):
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("region")
    for name in ("id", "x", "y"):
        parser.add_argument(f"--{name}", default=name, help="a column")
    parser.add_argument("--population", help="a column of weights; by default they are equal")
    parser.add_argument("--centre", help="the ID of the clusters' centre; by default the middle")
    parser.add_argument("--datasets", type=int, default=1000)
    parser.add_argument("--replicates", type=int, default=999)
    parser.add_argument("--threads", type=int)
    options = parser.parse_args(words)
    try:
        region = read_region(options)
    except (OSError, KeyError) as error:
        parser.error(f"cannot find {error}")
    if len(region) < 25:
        parser.error("the region needs 25 districts or more")
    means = {"replicates": options.replicates, "threads": options.threads}
    style = {"float_format": "{:.3f}".format, "na_rep": "-"}
    print(f"Clusters around {region.index[0]}; {options.datasets} data sets each\n")
    for paper in (scic_2023, lee_2021, yoo_2018, kim_2017):
        table = side_by_side(*paper(region, options.datasets, **means), options.datasets)
        print(paper.__doc__, table.to_string(**style), sep="\n", end="\n\n", flush=True)
    table = guttmann_2015(region, options.datasets, **means)
    print(guttmann_2015.__doc__, table.to_string(index=False, **style), sep="\n")


if __name__ == "__main__":
    main()
