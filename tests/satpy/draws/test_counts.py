import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from satpy.arrays import tail_sums
from satpy.draws.choose import deal_categories
from satpy.draws.scatter import scatter, scatter_by_interval, scatter_by_location
from satpy.draws.stream import MODULUS, advance, new_streams
from tests.satpy.draws import naive

LANES = 64
seeds = st.integers(1, MODULUS - 1)
totals = st.sampled_from([1, 24, 25, 60, 1000, 50_000])
INTERVALS, PLACES = 3, 7


def prepare(seed):
    """Expected counts in whole numbers, so that their sums are exact."""
    expected = np.ceil(np.random.default_rng(seed).lognormal(3, 2, (INTERVALS, PLACES)))
    streams = new_streams(seed, 1 + np.arange(LANES))
    out = np.zeros((INTERVALS + 1, PLACES, 1, LANES), np.float32)
    return expected, streams, [naive.Stream(each) for each in streams], out


def test_the_generator_meets_its_authors_check_value():
    state = 1
    for _ in range(10_000):
        state = advance(state)
    assert state == 399268537  # Park, Miller and Stockmeyer (1993)


def test_seeds_wrap_round_and_never_reach_zero():
    assert new_streams(MODULUS - 2, np.arange(1, 4)).tolist() == [MODULUS - 1, 1, 2]


@settings(max_examples=30)
@given(seeds, totals)
def test_cases_scattered_over_all_cells(seed, cases):
    expected, streams, twins, out = prepare(seed)
    scatter(tail_sums(expected), cases, expected.sum(), streams, np.arange(INTERVALS), out)
    for lane, stream in enumerate(twins):
        left = cases
        for place, own in enumerate(expected.T):
            here = naive.binomial(stream, left, own.sum() / expected[:, place:].sum())
            left -= here
            for interval in range(INTERVALS - 1):
                later = own[interval + 1 :].sum() / own[interval:].sum()
                count = naive.binomial(stream, here, 1 - later)
                assert out[interval, place, 0, lane] == count
                here -= count
            assert out[INTERVALS - 1, place, 0, lane] == here
        assert streams[lane] == stream.state


@settings(max_examples=15)
@given(seeds, totals)
def test_cases_scattered_within_intervals(seed, cases):
    expected, streams, twins, out = prepare(seed)
    counts = cases + np.arange(INTERVALS)
    scatter_by_interval(tail_sums(expected), counts, streams, np.arange(INTERVALS), out)
    for lane, stream in enumerate(twins):
        for interval in reversed(range(INTERVALS)):
            dealt = naive.deal(stream, counts[interval], expected[interval])
            assert out[interval, :, 0, lane].tolist() == dealt


@settings(max_examples=15)
@given(seeds, totals)
def test_cases_scattered_within_locations(seed, cases):
    expected, streams, twins, out = prepare(seed)
    counts, slots = cases + np.arange(PLACES), np.arange(INTERVALS)
    scatter_by_location(tail_sums(expected), counts, streams, slots, out, drift=False)
    for lane, stream in enumerate(twins):
        pairs = list(zip(counts, expected.T, strict=True))
        lasts = [naive.binomial(stream, count, own[-1] / own.sum()) for count, own in pairs]
        for place, ((count, own), last) in enumerate(zip(pairs, lasts, strict=True)):
            earlier = naive.deal(stream, count - last, own[-2::-1])[::-1]
            assert out[:-1, place, 0, lane].tolist() == [*earlier, last]


@pytest.mark.parametrize("categories", [2, 4])
@settings(max_examples=15)
@given(seeds, st.lists(st.integers(1, 30), min_size=2, max_size=8))
def test_people_dealt_into_categories(categories, seed, people):
    wanted = np.random.default_rng(seed).multinomial(sum(people), [1 / categories] * categories)
    streams, cells = new_streams(seed, 1 + np.arange(LANES)), np.arange(len(people))
    twins = [naive.Stream(each) for each in streams]
    out = np.zeros((2, len(people), categories, LANES), np.float32)
    deal_categories(np.array(people), wanted, streams, 0 * cells, cells, out)
    for lane, stream in enumerate(twins):
        left = np.array(people)
        for category, total in enumerate(wanted[:-1]):
            others = left.sum() - total
            picked = naive.pick(stream, left, min(total, others))
            taken = picked if total < others else left - picked
            assert out[0, :, category, lane].tolist() == taken.tolist()
            left = left - taken
        assert out[0, :, -1, lane].tolist() == left.tolist()
