import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from compat.pages.projection import WIDTH, Projection
from satpy.results.outlines import outline

PLACES = st.lists(
    st.tuples(st.floats(-180, 180), st.floats(-90, 90)).map(lambda p: np.round(p, 6)), min_size=1
)


@given(PLACES, st.booleans())
def test_every_location_is_in_view(places, geographic):
    view = Projection.fitted(np.array(places), [], geographic=geographic)
    pixels = view.of_points(np.array(places))
    assert ((pixels > 0) & (pixels < [WIDTH, view.height])).all()
    assert all(-0.01 <= pixel <= WIDTH + 0.01 for pixel, _ in view.gridlines(0))
    assert all(-0.01 <= pixel <= view.height + 0.01 for pixel, _ in view.gridlines(1))


def test_a_map_across_the_date_line_is_in_one_piece():
    places = np.array([[178.0, -17], [-179, -16], [-178, -18]])
    ring = outline({"longitude": -179, "latitude": -16, "radius": 200})
    view = Projection.fitted(places, [ring], geographic=True)
    pixels, (circle,) = view.of_points(places), view.of_ring(ring)
    assert (np.diff(pixels[:, 0]) > 0).all()
    assert pixels[1, 1] < pixels[0, 1] < pixels[2, 1]
    radii = np.hypot(*(circle - pixels[1]).T)
    assert radii == pytest.approx(radii.mean(), rel=0.01)
    assert {"179°E", "180°", "179°W"} <= {label for _, label in view.gridlines(0)}


def test_a_circle_round_a_pole_spans_the_map_and_no_more():
    places = np.array([[longitude, 85.0] for longitude in range(-170, 171, 10)])
    ring = outline({"longitude": 160, "latitude": 85, "radius": 2000})
    view = Projection.fitted(places, [ring], geographic=True)
    x = np.vstack(view.of_ring(ring))[:, 0] / view.scale + view.left
    assert (x.min(), x.max()) == pytest.approx((-180, 180), abs=0.01)
