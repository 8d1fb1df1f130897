"""Simulated data, in the layout that `compat.inputs.simulations` reads."""

from collections.abc import Iterable
from itertools import chain
from pathlib import Path

import numpy as np

from compat.outputs.publication import Publication
from satpy.arrays import Floats


def simulation_files(publication: Publication) -> dict[Path, bytes]:
    settings, result, files = publication.settings, publication.result, {}
    if settings.simulation_output:
        files[settings.simulation_output] = _as_text(result.simulated())
    if settings.power_simulation_output:
        each = map(result.simulated, range(1, len(result.alternatives) + 1))
        files[settings.power_simulation_output] = _as_text(chain.from_iterable(each))
    return files


def _as_text(replicates: Iterable[Floats]) -> bytes:
    parts = []
    for counts in replicates:
        _, locations, intervals = counts.shape
        tails = np.cumsum(counts[..., ::-1], axis=2)[..., ::-1]
        width = intervals if intervals > 1 else locations
        for kind in tails:
            line = ("%g " if (kind % 1).any() else "%d ") * width + "\n"
            parts.append((line * (kind.size // width) % tuple(kind.ravel().tolist())).encode())
    return b"".join(parts)
