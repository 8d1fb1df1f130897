"""How clusters look on every map. The colours are Okabe and Ito's, safe for colour-blind eyes."""

from collections.abc import Mapping
from typing import Any

from satpy.engine.judge import TIE

ALPHA = 0.05
COLOURS = {"high": "#d55e00", "low": "#0072b2", "unusual": "#a8508c"}
GREY, GREEN, INK = "#8c939b", "#009e73", "#1d232a"


def direction(cluster: Mapping[str, Any]) -> str:
    """The multinomial model's clusters are neither high nor low."""
    return cluster["direction"] if cluster.get("direction") in COLOURS else "unusual"


def is_faint(cluster: Mapping[str, Any], alpha: float = ALPHA) -> bool:
    """Whether a cluster was tested, and is not significant."""
    return bool(cluster["p_value"] > alpha - TIE)
