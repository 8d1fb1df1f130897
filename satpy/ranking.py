"""From candidates to clusters: in order of likelihood, as far as they may overlap."""

from dataclasses import dataclass, field

import numpy as np

from satpy.arrays import Array, Flags
from satpy.engine.candidates import Kind
from satpy.engine.judge import TIE
from satpy.inference import Null
from satpy.models.layout import Region
from satpy.options import Overlap
from satpy.setup import Setup

MOST_CLUSTERS = 500
LEAST_STATISTIC = 0.001
"""A further cluster below this is not reported."""
_ROOM_FOR_TIES = 1e-6


@dataclass(frozen=True, kw_only=True, eq=False)
class Cluster:
    window: Array = field(repr=False)
    """A record of `candidates.CANDIDATE`."""
    region: Region
    p_value: float
    hierarchical: bool = False
    gini: bool = False

    @property
    def statistic(self) -> float:
        return float(self.window["statistic"])

    @property
    def llr(self) -> float:
        """The statistic without the penalty for its shape."""
        return abs(float(self.window["signed_llr"]))

    @property
    def kind(self) -> Kind:
        return Kind(int(self.window["kind"]))

    def is_significant(self, alpha: float) -> bool:
        """Without p-values, every cluster counts."""
        return not self.p_value > alpha - TIE


def likelihood_order(setup: Setup, windows: Array) -> Array:
    """Of equal statistics: purely temporal first, then the smaller, then lower numbers."""
    order = np.argsort(-windows["statistic"], kind="stable")
    ranked = windows[order]
    tier = np.cumsum(np.diff(ranked["statistic"], prepend=np.inf) <= -TIE)
    has_place = ranked["kind"] != Kind.TEMPORAL
    breakers, limits = np.zeros((len(ranked), 3)), setup.limits()
    tied = has_place & (np.bincount(tier)[tier] > 1)
    breakers[tied] = setup.family.tie_breakers(ranked[tied], limits)
    centres = setup.family.centre_ranks()[ranked["centre"]]
    return order[np.lexsort((centres, *breakers.T[::-1], has_place, tier))]


def rank_clusters(
    setup: Setup,
    candidates: Array,
    null: Null,
    overlap: Overlap,
    most: int,
    floor: float | None = None,
) -> list[Cluster]:
    """At most `most` clusters with a place. After the first, they must be above `floor`; by
    default that is whatever beats a replicate."""
    floor = null.lowest + TIE if floor is None else floor
    least = min(floor, candidates["statistic"].max(initial=0.0)) - _ROOM_FOR_TIES
    candidates = candidates[candidates["statistic"] >= least]
    waiting = candidates[likelihood_order(setup, candidates)]
    waiting = waiting[(waiting["statistic"] >= floor) | (np.arange(len(waiting)) == 0)]
    clusters: list[Cluster] = []
    while len(waiting) and most:
        kept, waiting = waiting[0], waiting[1:]
        region = setup.region(kept)
        p_value = null.p_value(kept["statistic"], is_best=not clusters)
        clusters.append(Cluster(window=np.array(kept), region=region, p_value=p_value))
        if kept["kind"] != Kind.TEMPORAL:
            most -= 1
            if most:
                waiting = waiting[~conflicts(setup, clusters[-1], waiting, overlap)]
    return clusters


def conflicts(setup: Setup, cluster: Cluster, windows: Array, overlap: Overlap) -> Flags:
    """The windows that may not be reported after a cluster."""
    family, limits, kept = setup.family, setup.limits(), cluster.window
    # Clusters in one place are forgiven if a whole interval lies between them.
    apart = (windows["end"] < kept["first"]) | (windows["first"] > kept["end"])
    rivals = (windows["kind"] != Kind.TEMPORAL) & ~apart
    if overlap == "any" or not rivals.any():
        return np.zeros(len(windows), bool)
    if overlap == "none":
        rivals[rivals] = family.overlaps(
            kept, family.members(kept, limits), windows[rivals], limits
        )
        return np.asarray(rivals)
    in_kept = family.holds_centres(kept, windows[rivals], limits)
    holds_kept = family.holds_centres(windows[rivals], kept, limits)
    rivals[rivals] = {
        "no-centres-in-other": in_kept | holds_kept,
        "no-centres-in-more-likely": in_kept,
        "no-centres-in-less-likely": holds_kept,
        "no-mutual-centres": in_kept & holds_kept,
    }[overlap]
    return np.asarray(rivals)
