"""Visiting the nodes of a network in order of their distance along its links."""

from typing import NamedTuple

import numpy as np

from satpy.arrays import Floats, Indices, Integers
from satpy.jit import helper, kernel
from satpy.windows.walks import AT_RISK, DISTANCE, Limits, Neighbours

_VISITED = -1.0  # shorter than any path, so that no later one improves on it


class Links(NamedTuple):
    """Each link in both directions, sorted by the node that it leaves."""

    starts: Integers
    targets: Indices
    lengths: Floats


class _Frontier(NamedTuple):
    """A binary heap of the nodes in reach, and the length of the path known to each node."""

    nodes: Indices
    lengths: Floats
    known: Floats


def links_between(ends: Integers, lengths: Floats, node_count: int) -> Links:
    """`ends` is link x 2."""
    sources, targets = ends.T.ravel(), ends.T[::-1].ravel()
    order = np.argsort(sources, kind="stable")
    starts = np.searchsorted(sources[order], np.arange(node_count + 1))
    return Links(starts, targets[order].astype(np.uint32), np.tile(lengths, 2)[order])


def nearest_along(links: Links, centres: Integers, limits: Limits, *, shortest: bool) -> Neighbours:
    """Each centre's neighbours, at least as far as the limits; of two as near, the lower first.

    Unless `shortest`, a node keeps the length of the first path that reaches it.
    """
    shape, room = (len(centres), len(links.starts) - 1), len(links.targets) + 1
    found = Neighbours(
        np.empty(shape, np.uint32), np.empty(shape), np.ones(shape, bool), np.empty(shape[0], int)
    )
    frontier = _Frontier(np.empty(room, np.uint32), np.empty(room), np.full(shape[1], np.inf))
    _visit(links, centres.astype(np.int64), limits, shortest, frontier, found)
    return found


@kernel
def _visit(
    links: Links,
    centres: Integers,
    limits: Limits,
    shortest: bool,
    frontier: _Frontier,
    found: Neighbours,
) -> None:
    known = frontier.known
    for row in range(len(centres)):
        _push(frontier, 0, centres[row], 0.0)
        waiting, count, at_risk = 1, 0, 0.0
        while waiting and at_risk <= limits.scanned[AT_RISK]:
            node, length = frontier.nodes[0], frontier.lengths[0]
            if length > limits.scanned[DISTANCE]:
                break
            waiting -= 1
            _pop(frontier, waiting)
            if known[node] == _VISITED:
                continue
            known[node] = _VISITED
            found.members[row, count], found.distances[row, count] = node, length
            count += 1
            at_risk += limits.sizes[node, AT_RISK]
            for link in range(links.starts[node], links.starts[node + 1]):
                target, further = links.targets[link], length + links.lengths[link]
                if further < known[target] and (shortest or known[target] == np.inf):
                    known[target] = further
                    _push(frontier, waiting, target, further)
                    waiting += 1
        found.counts[row] = count
        for step in range(count):
            known[found.members[row, step]] = np.inf
        for position in range(waiting):
            known[frontier.nodes[position]] = np.inf


@helper
def _is_before(frontier: _Frontier, position: int, node: int, length: float) -> bool:
    own = frontier.lengths[position]
    return (own < length) | ((own == length) & (frontier.nodes[position] < node))


@helper
def _push(frontier: _Frontier, gap: int, node: int, length: float) -> None:
    while gap and not _is_before(frontier, (gap - 1) >> 1, node, length):
        parent = (gap - 1) >> 1
        frontier.nodes[gap], frontier.lengths[gap] = (
            frontier.nodes[parent],
            frontier.lengths[parent],
        )
        gap = parent
    frontier.nodes[gap], frontier.lengths[gap] = node, length


@helper
def _pop(frontier: _Frontier, last: int) -> None:
    """Sink the gap at the top to the bottom, and let the last entry rise from there."""
    gap, child = 0, 1
    while child < last:
        child += _is_before(frontier, child + 1, frontier.nodes[child], frontier.lengths[child])
        frontier.nodes[gap], frontier.lengths[gap] = frontier.nodes[child], frontier.lengths[child]
        gap, child = child, 2 * child + 1
    _push(frontier, gap, frontier.nodes[last], frontier.lengths[last])
