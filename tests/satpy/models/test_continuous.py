import numpy as np
import pandas as pd
import pytest
from hypothesis import given

import satpy
from tests.satpy import worked
from tests.satpy.worked import a_few, generators, scan

SQUARE = [(0, 0), (1, 0), (1, 1), (0, 1)]
XY = satpy.Cartesian("x", "y")


def best_circle(points, direction, share=0.5):
    signed = []
    for centre in points:
        for cases, radius in enumerate(np.sort(np.hypot(*(points - centre).T)), 1):
            if cases > 1 and np.pi * radius**2 <= share:
                expected = np.pi * radius**2 * len(points)
                signed.append(worked.poisson_llr(cases, expected, len(points)))
    return worked.best(signed, direction)


def scan_points(points, area=(SQUARE,), **options):
    data = pd.DataFrame(points, columns=["x", "y"])
    return scan(data, satpy.ContinuousPoisson(area), where=XY, **options)


@a_few
@given(generators, worked.directions)
def test_a_circle_expects_cases_by_its_area(rng, direction):
    points = rng.random((12, 2))
    result = scan_points(points, direction=direction, replicates=4)
    worked.assert_best(result, best_circle(points, direction))
    worked.assert_replicates(result, lambda drawn: best_circle(drawn[:, :, 0].T, direction))


def test_satscan_takes_the_largest_size_for_a_share_of_the_radius():
    result = scan_points(np.random.default_rng(1).random((12, 2)), corrected=False, replicates=9)
    worked.assert_replicates(result, lambda drawn: best_circle(drawn[:, :, 0].T, "high", 0.25))


@pytest.mark.parametrize(
    ("points", "area", "words"),
    [
        ([(0.5, 0.5), (1.5, 0.5)], [SQUARE], "row 1: .* outside the study area"),
        ([(0.5, 0.5), (0.5, 0.5)], [SQUARE], "row 1: .* on the point of an earlier case"),
        ([(0.5, 0.5)], [SQUARE, [(0.5, 0.5), (2, 0), (2, 2)]], "Polygons 1 and 2 overlap"),
        ([(0.5, 0.5)], [[(0, 0), (2, 0), (0.6, 0.6), (0, 2)]], "must be convex"),
        ([(0.5, 0.5)], [], "one polygon or more"),
    ],
)
def test_bad_points_and_areas(points, area, words):
    with pytest.raises(satpy.InputError, match=words):
        scan_points(points, area)
