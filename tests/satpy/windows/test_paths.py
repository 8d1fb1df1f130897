import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra

from satpy.windows.paths import links_between, nearest_along
from satpy.windows.walks import Limits
from tests.satpy.worked import generators

limits = st.sampled_from([3.0, 8.0, np.inf])


@st.composite
def networks(draw):
    """Whole lengths, so that many paths are as long. Sparse ones fall into islands."""
    rng, nodes = draw(generators), draw(st.integers(2, 30))
    ends = np.unique(np.sort(rng.integers(nodes, size=(draw(st.integers(1, 70)), 2))), axis=0)
    ends = ends[ends[:, 0] != ends[:, 1]]
    return ends, rng.integers(1, 5, len(ends)) * 1.0, rng.integers(3, size=nodes) * 1.0


def visits(network, most_at_risk=np.inf, reach=np.inf, shortest=True):
    ends, lengths, sizes = network
    scanned = np.array([most_at_risk, np.inf, reach])
    found = nearest_along(
        links_between(ends, lengths, len(sizes)),
        np.arange(len(sizes)),
        Limits(np.column_stack([sizes, sizes]), scanned, scanned, np.full(1, np.inf)),
        shortest=shortest,
    )
    rows = zip(found.distances, found.members, found.counts, strict=True)
    return [list(zip(far[:count], nodes[:count], strict=True)) for far, nodes, count in rows]


@given(networks(), limits, limits)
def test_nodes_come_by_shortest_path_until_a_limit_is_passed(network, most_at_risk, reach):
    ends, lengths, sizes = network
    matrix = coo_array((lengths, ends.T.astype(np.int32)), shape=(len(sizes), len(sizes)))
    found = visits(network, most_at_risk, reach)
    for row, distances in zip(found, dijkstra(matrix, directed=False), strict=True):
        near = sorted((far, node) for node, far in enumerate(distances) if far <= min(reach, 999))
        before = np.cumsum([0, *(sizes[node] for _, node in near)])
        assert row == [
            each for each, held in zip(near, before, strict=False) if held <= most_at_risk
        ]


@given(networks())
def test_satscan_keeps_the_first_path_to_each_node(network):
    ends, lengths, _ = network
    for centre, row in enumerate(visits(network, shortest=False)):
        known, visited = {centre: 0.0}, []
        while waiting := {(far, node) for node, far in known.items()} - set(visited):
            far, node = min(waiting)
            visited.append((far, node))
            for pair, length in zip(ends.tolist(), lengths, strict=True):
                if node in pair:
                    known.setdefault(sum(pair) - node, far + length)
        assert row == visited
