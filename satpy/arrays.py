"""Names for the array types that the package passes around."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Singles = NDArray[np.float32]
Integers = NDArray[np.int64]
Indices = NDArray[np.uint32]
Flags = NDArray[np.bool_]
Array = NDArray[Any]


def running_total(values: Array) -> float:
    """The sum from first to last. NumPy's own sum is pairwise, so its last bit differs from
    SaTScan's, and that bit decides ties between windows."""
    return float(np.cumsum(values, dtype=np.float64)[-1]) if values.size else 0.0


def tail_sums(cells: Array) -> Floats:
    """For each interval (the first axis), the sum from it to the last; then a slab of zeros."""
    tails = np.zeros((len(cells) + 1, *cells.shape[1:]))
    tails[:-1] = np.cumsum(cells[::-1], axis=0)[::-1]
    return tails


def ratio(top: Any, bottom: Any, otherwise: float = np.nan) -> Any:
    """`top / bottom`, or `otherwise` where the bottom is zero."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(np.equal(bottom, 0), otherwise, np.divide(top, bottom))[()]
