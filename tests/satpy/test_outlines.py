import math
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from satpy.places.geometry import along_surface, distances, on_sphere, squeeze
from satpy.results.outlines import cut_at_date_line, middle_longitude, outline, turned_towards


def area(ring):
    """Positive if anticlockwise."""
    x, y = ring.T
    return (x[:-1] * y[1:] - x[1:] * y[:-1]).sum() / 2


def holds(ring, x, y):
    """Whether a ray to the east crosses the ring an odd number of times."""
    edges = [(a, b) for a, b in pairwise(ring) if (a[1] > y) != (b[1] > y)]
    return sum(x < a[0] + (y - a[1]) * (b[0] - a[0]) / (b[1] - a[1]) for a, b in edges) % 2 == 1


@given(st.floats(-90, 90), st.floats(-180, 180), st.floats(1, 15000), st.integers(0, 2**32))
def test_a_circle_on_the_globe_holds_what_is_within_its_radius(latitude, longitude, radius, seed):
    ring = outline({"latitude": latitude, "longitude": longitude, "radius": radius})
    parts = cut_at_date_line(ring)
    assert all(abs(each[:, 0]).max() <= 180 and (each[0] == each[-1]).all() for each in parts)
    assert sum(map(area, parts)) == pytest.approx(area(ring))
    assert area(ring) > 0
    places = np.random.default_rng(seed).uniform([-90, -180], [90, 180], (20, 2))
    chords = distances(on_sphere(places), on_sphere(np.array([[latitude, longitude]])))
    for (north, east), far in zip(places, map(along_surface, chords), strict=True):
        if abs(far / radius - 1) > 0.03:
            assert any(holds(each, east, north) for each in parts) == (far < radius)


@given(st.floats(1, 5), st.floats(-89, 90).filter(lambda angle: abs(angle) > 1))
def test_an_ellipse_is_the_edge_of_the_window_that_is_scanned(shape, angle):
    ring = outline({"x": 3, "y": -4, "radius": 2, "shape": shape, "angle": angle})
    squeezed = squeeze(ring - [3, -4], shape, math.radians(angle))
    assert np.hypot(*squeezed.T) == pytest.approx(2, rel=1e-4)
    assert area(ring) > 0


@pytest.mark.parametrize(
    "cluster", [{"x": 1, "y": 2}, {"x": 1, "y": 2, "radius": 0}, {"x": math.nan, "radius": 1}]
)
def test_a_cluster_without_a_place_or_an_extent_has_no_outline(cluster):
    assert outline(cluster) is None


@pytest.mark.parametrize(
    ("longitudes", "width"), [([-10, 30, 5], 40), ([170, -175, 179], 15), ([12], 0)]
)
def test_longitudes_are_brought_together(longitudes, width):
    longitudes = np.array(longitudes, float)
    together = turned_towards(longitudes, middle_longitude(longitudes))
    assert np.ptp(together) == width
    assert not ((together - longitudes) % 360).any()
