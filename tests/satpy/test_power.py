"""Power evaluation, and replicates that are taken out of a scan or put into one."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import binom, gumbel_r

import satpy
from tests.satpy import worked
from tests.satpy.worked import scan

POISSON = satpy.Poisson("cases", "people")
STREET = worked.street([14, 9, 11, 6])
DOUBLED = pd.DataFrame({"id": ["a"], "risk": [2.0]})


def evaluated(scanning=(), **options):
    power = satpy.PowerEvaluation(**({"alternatives": [DOUBLED]} | options))
    return scan(STREET, POISSON, STREET, power=power, replicates=999, **dict(scanning))


def maxima(replicates):
    windows = worked.circles(STREET, STREET["people"])
    return np.array([worked.best_poisson(e.ravel(), STREET["people"], windows) for e in replicates])


def test_with_one_window_the_power_is_a_binomial_tail():
    """The cases in the window are binomial, with a chance of 2 in 5."""
    window = satpy.Circles(centres=STREET[:1], max_share=25)
    critical = [worked.poisson_llr(cases - 0.5, 10, 40) for cases in (16, 18, 20)]
    result = evaluated({"window": window}, critical_values=critical, replicates=4000, only=True)
    assert result.clusters.empty
    assert result.power["power"].tolist() == pytest.approx(
        binom(40, 0.4).sf([15, 17, 19]), abs=0.025
    )


def test_power_is_the_share_of_replicates_above_the_critical_value():
    result = evaluated(replicates=200)
    assert len(result.replicates) == 999  # although the data would have stopped them early
    critical = np.sort(result.replicates)[[-50, -10, -1]]
    heights = maxima(result.simulated(1))
    assert result.power["critical_value"].tolist() == critical.tolist()
    assert result.power["power"].tolist() == [np.mean(heights > each + 1e-9) for each in critical]


def test_a_gumbel_estimate_is_fitted_to_the_alternative_alone():
    result = evaluated(replicates=200, estimate="gumbel", critical_values=[3, 5, 7])
    heights = maxima(result.simulated(1))
    scale = heights.std() * 6**0.5 / np.pi
    fitted = gumbel_r(heights.mean() - np.euler_gamma * scale, scale)
    assert result.power["power"].tolist() == pytest.approx(fitted.sf([3, 5, 7]))


def test_alternatives_can_be_given_as_replicates():
    drawn = evaluated(replicates=100, alternatives=[DOUBLED, DOUBLED.assign(risk=3)])
    counts = [*drawn.simulated(1), *drawn.simulated(2)]
    given = evaluated(replicates=100, alternatives=(), simulated=counts)
    pd.testing.assert_frame_equal(given.power, drawn.power)


def test_given_replicates_take_the_place_of_random_ones():
    counts = np.random.default_rng(0).multinomial(40, [0.25] * 4, 99)
    result = scan(STREET, POISSON, STREET, simulated=counts, replicates=99, p_values="standard")
    assert result.replicates == pytest.approx(maxima(counts))


@pytest.mark.parametrize(
    ("counts", "words"),
    [
        ([[10, 10, 20]] * 9, r"shape \(9, 3\)"),
        ([[10, 10, 10, 10]] * 8, "hold 8 replicates"),
        ([[10, 10, 10, 10], [10, 10, 10, 11]], "Replicate 2 .* number of cases, 40"),
        ([[-1, 21, 10, 10]], "negative"),
        ([[9.5, 10.5, 10, 10]], "not a whole number"),
    ],
)
def test_replicates_that_the_model_could_not_have_drawn(counts, words):
    with pytest.raises(satpy.InputError, match=words):
        scan(STREET, POISSON, STREET, simulated=counts, replicates=9)


def test_an_alternative_at_an_unknown_location_is_named():
    with pytest.raises(satpy.InputError, match="'z' is not among"):
        evaluated(alternatives=[DOUBLED.assign(id="z")])
