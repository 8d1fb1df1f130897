"""What the report says of the data and the run, after the clusters."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from compat.outputs import formats
from compat.outputs.publication import Publication

WIDTH = 95
RULE = "_" * WIDTH


def untested(publication: Publication) -> list[str]:
    if publication.result.rounds[0].null.test.has_p_values or not publication.clusters:
        return []
    return ["", "NOTE: There are too few Monte Carlo replicates for p-values."]


def unused_data_sets(publication: Publication) -> list[str]:
    sets = enumerate(publication.settings.data_sets, 1)
    names = [each.name for number, each in sets if number not in publication.set_numbers]
    if not names:
        return []
    return ["", "NOTE: These data sets have too few cases or controls to count:", ", ".join(names)]


def zero_populations(publication: Publication) -> Iterator[str]:
    setup = publication.result.rounds[0].setup
    gaps = [gap for each in setup.data_sets for gap in each.empty_censuses]
    if gaps:
        yield from (RULE, "", "WARNING: These locations have no population at a census.")
    for place, day in gaps:
        when = formats.day(setup.layout.timeline.label(day))
        yield f"Location {setup.layout.locations.names[place]}, {when}"


def shared_points(publication: Publication) -> Iterator[str]:
    locations = publication.locations
    others = np.flatnonzero(locations.ids != locations.names[locations.numbers])
    if len(others):
        yield from ("", "NOTE: IDs at the same point are one location, named by the first of them.")
        yield "-" * WIDTH
    names = locations.names[locations.numbers[others]]
    for name, ids in pd.Series(locations.ids[others]).groupby(names, sort=True):
        yield f"{name} : {', '.join(map(str, ids))}"
