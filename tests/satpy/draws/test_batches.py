import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from satpy.draws.batches import positive_batches
from satpy.draws.stream import new_streams
from tests.satpy.draws.naive import Stream


def choose(stream, sizes, count):
    positive = set()
    while len(positive) < count:
        individuals = [b for b, size in enumerate(sizes) if b not in positive for _ in range(size)]
        picks = range(count - len(positive))
        positive |= {individuals[int(stream.uniform() * len(individuals))] for _ in picks}
    return sorted(positive)


@given(
    st.lists(st.integers(1, 50), min_size=1, max_size=25), st.floats(0, 1), st.integers(1, 10**9)
)
def test_individuals_are_picked_until_enough_batches_are_positive(sizes, share, seed):
    count, streams = round(share * len(sizes)), new_streams(seed, np.arange(1, 4))
    expected = [choose(Stream(each), sizes, count) for each in streams]
    found = positive_batches(np.array(sizes), count, streams)
    assert [np.flatnonzero(each).tolist() for each in found] == expected
