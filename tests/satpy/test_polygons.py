import numpy as np
import pytest
from hypothesis import given
from scipy.spatial import ConvexHull, Delaunay

from satpy.places import polygons
from tests.satpy.worked import generators

SQUARE = polygons.convex([(0, 0), (0, 1), (1, 1), (1, 0), (0, 0)])


@given(generators)
def test_a_polygon_is_recovered_from_its_sides_and_holds_what_its_triangles_hold(rng):
    hull, points = ConvexHull(rng.normal(size=(9, 2))), rng.normal(size=(30, 2))
    corners = polygons.convex(polygons.from_half_planes(-hull.equations))
    assert polygons.area(corners) == pytest.approx(hull.volume)
    assert (
        polygons.holds(corners, points) == (Delaunay(hull.points).find_simplex(points) >= 0)
    ).all()


@pytest.mark.parametrize(
    ("shift", "overlaps"), [((0, 0), True), ((0.9, 0.9), True), ((1, 0.5), False), ((1, 1), False)]
)
def test_polygons_that_only_touch_do_not_overlap(shift, overlaps):
    assert polygons.overlap(SQUARE, SQUARE + np.array(shift)) == overlaps
