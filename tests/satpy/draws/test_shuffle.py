from itertools import pairwise

import numpy as np
from hypothesis import example, given, settings
from hypothesis import strategies as st

from satpy.draws.shuffle import deal_dates, deal_values, shuffles, sort_order
from satpy.draws.stream import new_streams
from tests.satpy.draws import naive

seeds = st.integers(1, 10**9)


@given(seeds, st.integers(1, 400), st.sampled_from([2, 20, 300, 10**6]))
def test_equal_keys_end_where_introsort_leaves_them(seed, count, distinct):
    keys = np.random.default_rng(seed).integers(distinct, size=count)
    assert sort_order(keys).tolist() == naive.introsort_order(keys.tolist())


@settings(max_examples=20)
@given(seeds, st.lists(st.integers(0, 200), min_size=1, max_size=4))
@example(1, [30_000])  # so many that some keys are equal in single precision
def test_each_stratum_is_sorted_on_its_random_keys(seed, sizes):
    streams, edges = new_streams(seed, np.arange(1, 3)), np.cumsum([0, *sizes])
    twins = [naive.Stream(each) for each in streams]
    for order, stream in zip(shuffles(edges, streams), twins, strict=True):
        keys = [float(np.float32(stream.uniform())) for _ in range(edges[-1])]
        for low, high in pairwise(edges):
            assert (order[low:high] - low).tolist() == naive.introsort_order(keys[low:high])


@settings(max_examples=20)
@given(seeds, st.integers(1, 50))
def test_values_and_dates_land_where_the_order_says(seed, count):
    rng, lanes = np.random.default_rng(seed), 5
    orders = np.array([rng.permutation(count) for _ in range(lanes)], np.uint32)
    (slots, places), values = rng.integers(3, size=(2, count)), rng.normal(size=(count, 2))
    sums, wanted_sums = np.zeros((2, 3, 3, 2, lanes))
    cases, wanted_cases = np.zeros((2, 3, 3, 1, lanes), np.float32)
    deal_values(orders, values, slots, places, sums)
    deal_dates(orders, slots, places, cases)
    for lane, order in enumerate(orders):
        np.add.at(wanted_sums[..., lane], (slots, places), values[order])
        np.add.at(wanted_cases[..., 0, lane], (slots[order], places), 1)
    np.testing.assert_array_equal(sums, wanted_sums)
    np.testing.assert_array_equal(cases, wanted_cases)
