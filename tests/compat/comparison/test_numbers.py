import numpy as np
import pytest

from compat.comparison.noise import close_p_values
from compat.comparison.numbers import same_figures
from satpy import inference


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("14.083511", "14.083512"),
        ("58.28", "58.2827093062"),
        ("0", "0.0000000000"),
        ("1e-17", "0.00000000000000001"),
        ("(-1.68306e+006,2)", "(-1.68306e+06,2)"),
        ("862490", "862489.7424000000"),
        ("2020/01/05", "2020/1/5"),
        ("78085.2430142238", "78085.2430142301"),
    ],
)
def test_figures_that_are_the_same(one, other):
    assert same_figures(one, other) and same_figures(other, one)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("4483338", "4483339"),
        ("14.083511", "14.083513"),
        ("0.248", "0.249"),
        ("58.28", "58.2867093062"),
        ("0", "0.3"),
        ("1.5", "-1.5"),
        ("42.1 N", "42.1 S"),
        ("1, 2", "1, 2, 3"),
        ("", "0"),
    ],
)
def test_figures_that_differ(one, other):
    assert not same_figures(one, other) and not same_figures(other, one)


def test_a_tolerance_never_joins_whole_numbers():
    assert same_figures("58.28", "58.30", tolerance=0.01)
    assert not same_figures("5828", "5830", tolerance=0.01)


@pytest.mark.parametrize("replicates", [99, 999])
@pytest.mark.parametrize("statistic", [3.5, 6, 9, 12, 25])
def test_two_seeds_are_nearly_always_within_noise(replicates, statistic):
    random = np.random.default_rng(1)
    test = inference.Test(
        replicates=replicates, method="default", stop_after=None, gumbel_fits=True
    )
    nulls = (inference.Null(random.gumbel(4, 1, replicates), test) for _ in range(1000))
    p_values = np.reshape([null.p_value(statistic, is_best=True) for null in nulls], (-1, 2))
    alarms = sum(not close_p_values(*pair, (replicates, replicates)) for pair in p_values)
    assert alarms <= 3


@pytest.mark.parametrize("pair", [(0.001, 0.03), (0.05, 0.11), (0.4, 0.5), (1e-12, 1e-6)])
def test_p_values_far_apart_are_not_noise(pair):
    assert not close_p_values(*pair, (999, 999))
