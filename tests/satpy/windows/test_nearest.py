import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from satpy.windows.nearest import nearest_first, reach_any
from satpy.windows.walks import Limits, gather_walks

seeds = st.integers(0, 10**6)
shares = st.sampled_from([0.05, 0.3, 0.5, np.inf])


@st.composite
def maps(draw):
    """On a lattice many distances are equal; with a heavy tail a few points are far away."""
    rng = np.random.default_rng(draw(seeds))
    shape = draw(st.integers(1, 150)), draw(st.integers(1, 4))
    kinds = rng.integers(5, size=shape), rng.normal(size=shape), rng.standard_cauchy(shape) ** 3
    return draw(st.sampled_from(kinds)).astype(float)


def distances_from(centre, points):
    return np.sqrt(sum((centre - points).T ** 2))


@given(maps(), seeds, st.tuples(shares, shares, shares), st.tuples(shares, shares))
def test_walks_are_the_nearest_locations_within_every_limit(points, seed, scanned, reported):
    rng, count = np.random.default_rng(seed), len(points)
    sizes, locations = rng.integers(4, size=(count, 2)) * 1.0, rng.permutation(count)
    totals = np.array([*sizes.sum(axis=0), 8]) + 1
    stops = np.array([0.1, 0.25, np.inf]) * totals[0]
    limits = Limits(sizes, np.floor(totals * scanned), totals * (np.inf, *reported), stops)
    centres = np.vstack([points[:5], rng.normal(size=(3, points.shape[1]))])
    found = nearest_first(points.T.copy(), locations.astype(np.uint32), centres, 1.0, limits)
    walks = gather_walks([found], limits, np.ones(len(centres)), np.zeros(len(centres), np.int64))
    for walk, centre in enumerate(centres):
        distances = distances_from(centre, points)
        order = np.argsort(distances, kind="stable")
        reached = np.column_stack([np.cumsum(sizes[locations[order]], axis=0), distances[order]])
        fits = (reached <= limits.scanned).all(axis=1)
        members = walks.members[walks.starts[walk] : walks.starts[walk + 1]]
        assert walks.places[members].tolist() == locations[order][fits].tolist()
        fits &= (reached <= limits.reported).all(axis=1)
        assert walks.stops[walk].tolist() == [sum(fits & (reached[:, 0] <= s)) for s in stops]


@given(maps(), seeds)
def test_a_window_reaches_the_points_that_come_no_later_than_its_rim(points, seed):
    rng = np.random.default_rng(seed)
    centres, rims = points[rng.integers(len(points), size=9)], rng.integers(len(points), size=9)
    asked = rng.integers(len(points), size=2)
    radii, expected, found = np.empty(9), [], np.empty(9, bool)
    for window, (centre, rim) in enumerate(zip(centres, rims, strict=True)):
        distances = distances_from(centre, points)
        order, radii[window] = np.argsort(distances, kind="stable").tolist(), distances[rim]
        expected.append(not set(asked).isdisjoint(order[: order.index(rim) + 1]))
    reach_any(points[asked], asked, centres, radii, rims, found)
    assert found.tolist() == expected
