"""Points and distances, in the plane and on the globe."""

import math

import numpy as np

from satpy.arrays import Floats

EARTH_RADIUS_KM = 6367.0
_POLAR_LATITUDE = 80
_ACROSS_DATE_LINE = 300  # a spread of longitudes that is taken to go the other way round


def on_sphere(degrees: Floats) -> Floats:
    """Latitudes and longitudes as points in space."""
    latitude, longitude = (degrees * math.pi / 180.0).T
    x = EARTH_RADIUS_KM * np.cos(longitude) * np.cos(latitude)
    y = EARTH_RADIUS_KM * np.sin(longitude) * np.cos(latitude)
    return np.column_stack([x, y, EARTH_RADIUS_KM * np.sin(latitude)])


def along_surface(chord: float) -> float:
    return 2 * EARTH_RADIUS_KM * math.asin(min(chord / (2 * EARTH_RADIUS_KM), 1.0))


def distances(points: Floats, others: Floats) -> Floats:
    """Row by row."""
    return np.sqrt(np.cumsum((points - others) ** 2, axis=-1)[..., -1])


def squeeze(points: Floats, ratio: float, angle: float) -> Floats:
    """Shrink the plane along an ellipse's long axis, so that the ellipse becomes a circle.

    The factors are in single precision because SaTScan's are, and that decides near ties.
    """
    if ratio == 1:
        return points
    one, (x, y) = np.float32(1), points.T
    kept = one / np.float32(ratio)
    if angle == 0:
        return np.column_stack([x * float(kept), y])
    turn = float(np.float32(angle))
    slope = -np.float32(math.cos(turn)) / np.float32(math.sin(turn))  # of the short axis
    foot = (x + float(slope) * y) / float(one + slope * slope)
    return points * float(kept) + np.column_stack([foot, float(slope) * foot]) * float(one - kept)


def span(coordinates: Floats, *, geographic: bool) -> float:
    """How far apart a cluster's farthest locations are; NaN near a pole or beyond two axes.

    As in SaTScan, only pairs from opposite corners of the cluster are compared.
    """
    if coordinates.shape[1] != 2:
        return math.nan
    x, y = coordinates.T[::-1] if geographic else coordinates.T
    if geographic and abs(y).max() > _POLAR_LATITUDE:
        return math.nan
    if geographic and np.ptp(x) > _ACROSS_DATE_LINE:
        x = np.where(x < 0, x + 360, x)
    points = on_sphere(coordinates) if geographic else coordinates
    north_east, north_west, south_east, south_west = (points[each] for each in _corners(x, y))
    longest = max(
        float(distances(one[:, None], other).max())
        for one, other in ((north_east, south_west), (north_west, south_east))
    )
    return along_surface(longest) if geographic else longest


def _corners(x: Floats, y: Floats) -> list[list[int]]:
    """The points on or beyond each side of the diamond that joins the four outermost points."""
    corners, free = [], np.ones(len(x), bool)
    for sign, pole in ((1, int(y.argmax())), (-1, int(y.argmin()))):
        for flank in (int(x.argmax()), int(x.argmin())):
            run = x[flank] - x[pole]
            slope = (y[flank] - y[pole]) / run if run else 0.0
            beyond = free & (sign * y > sign * (y[flank] - slope * x[flank] + slope * x))
            free &= ~beyond
            corners.append([pole, flank, *np.flatnonzero(beyond)])
    return corners
