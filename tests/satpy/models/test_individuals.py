"""The rank, normal and exponential models, each against a textbook statistic."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import xlogy
from scipy.stats import ranksums

import satpy
from tests.satpy import worked
from tests.satpy.worked import a_few, generators, members, scan


def measured(rng):
    table = worked.towns(rng)
    columns = {
        "value": rng.exponential(size=24).round(1) + 0.1,
        "weight": rng.uniform(0.2, 5, 24),
        "age": rng.normal(40, 9, 24),
        "height": rng.normal(size=24),
        "lost": rng.random(24) < 0.25,
    }
    data = worked.residents(rng, table).assign(**columns)
    return table, data, worked.circles_of_people(table, data)


@a_few
@given(generators, worked.directions)
def test_the_rank_model_is_wilcoxons_test(rng, direction):
    table, data, windows = measured(rng)
    scores = [(ranksums(data["value"][w], data["value"][~w]).statistic, w.sum()) for w in windows]
    signed = [score for score, size in scores if size >= 2 or score < 0]
    result = scan(data, satpy.Rank("value"), table, direction=direction)
    worked.assert_best(result, worked.best(signed, direction))


@pytest.mark.parametrize(("corrected", "found"), [(True, "d"), (False, "a")])
def test_satscans_rank_model_takes_low_values_for_high(corrected, found):
    table = worked.street([0] * 4)
    data = table.loc[list("aaabbbcccddd"), []].assign(value=[1, 2, 3, 4, 7, 8, 5, 6, 9, 10, 11, 12])
    window = satpy.NeighbourLists(lists=[[each] for each in "abcd"])
    options = {"where": satpy.Ids(), "window": window, "corrected": corrected}
    assert members(scan(data, satpy.Rank("value"), **options)) == found


def regression(data, weights, terms):
    """The coefficient of the last term, and the weighted sum of squared residuals."""
    design = np.column_stack([np.ones(len(data)), *terms]) * np.sqrt(weights)[:, None]
    coefficients, squares, *_ = np.linalg.lstsq(design, data["value"] * np.sqrt(weights))
    return coefficients[-1], squares[0]


@a_few
@given(generators, worked.directions, st.booleans(), st.integers(0, 2))
def test_a_normal_cluster_is_one_more_term_in_a_regression(rng, direction, weighted, count):
    (table, data, windows), names = measured(rng), ["age", "height"][:count]
    weights, terms = data["weight"].to_numpy() ** weighted, [data[name] for name in names]
    before = regression(data, weights, terms)[1]
    fits = [regression(data, weights, [*terms, each]) for each in windows if each.sum() >= 2]
    signed = [np.sign(effect) * len(data) / 2 * np.log(before / after) for effect, after in fits]
    model = satpy.Normal("value", weight="weight" if weighted else None, covariates=names)
    worked.assert_best(
        scan(data, model, table, direction=direction), worked.best(signed, direction)
    )


@a_few
@given(generators, worked.directions)
def test_the_exponential_model_compares_events_per_time_survived(rng, direction):
    table, data, windows = measured(rng)

    def rate(rows):
        events = (~data["lost"][rows]).sum()
        return events, events / data["value"][rows].sum()

    overall, signed = rate(slice(None)), []
    for inside, outside in ((rate(each), rate(~each)) for each in windows):
        if inside[0] >= 2 or inside[1] < outside[1]:
            llr = xlogy(*inside) + xlogy(*outside) - xlogy(*overall)
            signed.append(np.sign(inside[1] - outside[1]) * llr)
    result = scan(data, satpy.Exponential("value", "lost"), table, direction=direction)
    worked.assert_best(result, worked.best(signed, direction))


def test_a_rank_replicate_shares_out_the_same_ranks():
    table, data, _ = measured(np.random.default_rng(2))
    sizes = data.index.value_counts()[table.index].to_numpy()

    def best_of(rank_sums):
        assert rank_sums.sum() == 24 * 25 / 2
        pairs = ((rank_sums.ravel()[w].sum(), sizes[w].sum()) for w in worked.circles(table, sizes))
        return worked.best(
            (r - n * 12.5) / np.sqrt(n * (24 - n) * 25 / 12) for r, n in pairs if n > 1
        )

    worked.assert_replicates(scan(data, satpy.Rank("value"), table, replicates=9), best_of)
