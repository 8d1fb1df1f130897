"""satpy for R users. These functions need rpy2, which is imported when they are first called."""

from typing import Any

__all__ = ["from_r", "serve", "to_r"]


def to_r(value: Any) -> Any:
    """A `satpy.Result` as rsatscan's "satscan" object, or a DataFrame as an R data frame."""
    from rbridge import session

    return session.to_r(value)


def from_r(value: Any) -> Any:
    """An R data frame as a DataFrame that `satpy.scan` takes; an sf table as a GeoDataFrame."""
    from rbridge import session

    return session.from_r(value)


def serve() -> None:
    """Give the R in this process what `satpy-r` gives a script: `satscan()` and `satpy`."""
    from rbridge import session

    session.serve()
