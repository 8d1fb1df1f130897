import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from satpy.draws.points import throw_points
from satpy.draws.stream import new_streams
from satpy.places import polygons
from tests.satpy.draws.naive import Stream, binomial

SQUARE = polygons.convex([(0, 0), (2, 0), (2, 2), (0, 2)])
TRIANGLE = polygons.convex([(3, 1), (7, 1), (3, 4)])


def throw(stream, count):
    """The square has an area of 4, and the triangle one of 6."""
    in_square = range(binomial(stream, count, 0.4))
    points = [(2 * stream.uniform(), 2 * stream.uniform()) for _ in in_square]
    binomial(stream, count - len(points), 1.0)
    while len(points) < count:
        along, up = stream.uniform(), stream.uniform()
        if along + up <= 1:
            points.append((3 + 4 * along, 1 + 3 * up))
    return points[::-1]


@given(st.integers(1, 80), st.integers(1, 10**9))
def test_each_polygon_takes_its_share_of_points_thrown_at_its_box(count, seed):
    streams, found = new_streams(seed, np.arange(1, 4)), np.empty((count, 2, 3))
    expected = [throw(Stream(each), count) for each in streams]
    throw_points([SQUARE, TRIANGLE], streams, found)
    np.testing.assert_allclose(found.transpose(2, 0, 1), expected)
