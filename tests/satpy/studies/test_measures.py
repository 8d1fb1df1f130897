import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from satpy import InputError
from satpy.studies import accuracy

REGION = list("abcdefghij")


def test_a_case_worked_by_hand():
    detected = [[set("abcd")], [set("abe"), set("c")], [], set("ij")]
    found = accuracy(detected, ["a", "b", "c", "d"], locations=REGION)["estimate"]
    assert found.to_dict() == pytest.approx(
        {
            "power": 3 / 4,
            "sensitivity": (1 + 3 / 4 + 0) / 3,
            "ppv": (1 + 3 / 4 + 0) / 3,
            "misclassification": (0 + 2 + 6) / 10 / 3,
            "tc_a": (1 + 2 / 5 + 0 + 0) / 4,
            "tc_c": (4 + 2) / (4 + 5 + 4 + 6),
            "auc_ep": (1 + 0.5**0.5 * 8 / 3 * (1 - 0.75**1.5)) / 4,
        }
    )


sets = st.sets(st.sampled_from(REGION))


@given(st.lists(sets, min_size=1, max_size=6), sets.filter(len))
def test_the_area_is_that_under_the_curve_of_extended_power(detected, truth):
    weights, size = np.linspace(0, 1, 20001), len(truth)
    curves = [
        np.sqrt(
            (1 - min(len(truth - each) / size, 1))
            * (1 - np.minimum(weights * len(each - truth) / size, 1))
        )
        for each in detected
    ]
    area = np.trapezoid(np.mean(curves, axis=0), weights)
    found = accuracy(detected, truth, locations=REGION)["estimate"]
    assert found["auc_ep"] == pytest.approx(area, abs=1e-5)
    assert found["power"] >= max(found["tc_a"], found["tc_c"])


def test_standard_errors_are_the_spread_of_repeated_studies():
    rng, chances = np.random.default_rng(1), np.where(np.arange(10) < 4, 0.8, 0.15)

    def study():
        found = (rng.random((100, 10)) < chances) & (rng.random((100, 1)) < 0.6)
        return accuracy(map(np.flatnonzero, found), range(4), locations=range(10)).to_numpy()

    estimates, errors = np.array([study() for _ in range(250)]).transpose(2, 0, 1)
    assert errors.mean(axis=0) == pytest.approx(estimates.std(axis=0), rel=0.13)


def test_without_a_true_cluster_power_is_the_rate_of_false_alarms():
    found = accuracy([[], ["a"], [], []], [], locations=REGION)["estimate"]
    assert found[["power", "ppv", "misclassification"]].tolist() == [0.25, 0, 0.1]
    assert found[["sensitivity", "tc_a", "tc_c", "auc_ep"]].isna().all()


def test_where_nothing_is_ever_found_only_the_conditional_measures_are_missing():
    found = accuracy([[], [[]]], ["a"], locations=REGION)["estimate"]
    assert found.dropna().to_dict() == {"power": 0, "tc_a": 0, "tc_c": 0, "auc_ep": 0}


@pytest.mark.parametrize(
    ("detected", "truth", "complaint"),
    [
        ([["a"], ["z"]], ["a"], "'z', in data set 1, is not among"),
        ([["a"]], ["z"], "'z', in truth"),
        ([], ["a"], "detected is empty"),
        (["a", "b"], ["a"], "give a list"),
        ([["a", ["b"]]], ["a"], "collection of location IDs"),
        ([["a"]], "a", "collection of location IDs"),
    ],
)
def test_bad_sets_are_refused(detected, truth, complaint):
    with pytest.raises(InputError, match=complaint):
        accuracy(detected, truth, locations=REGION)
