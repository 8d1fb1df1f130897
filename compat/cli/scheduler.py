"""The connection behind --scheduler."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from compat.cli.terminal import warn
from satpy.errors import InputError

_REMOTE_PROTOCOLS = ("tcp", "tls", "ws", "wss")
_SECONDS_TO_CONNECT = 5


@contextmanager
def connected(address: str | None) -> Iterator[Any]:
    """A Dask client, or None if there is no address."""
    if address is None:
        yield None
        return
    client = _connect(address)
    with _unlogged(), client:
        if not client.nthreads():
            warn([f"The scheduler at {address} has no workers yet. Waiting for one."])
        yield client


@contextmanager
def _unlogged() -> Iterator[None]:
    """A client that loses its scheduler logs pages of tracebacks. Our error says it in a line."""
    logger = logging.getLogger("distributed.client")
    was_disabled, logger.disabled = logger.disabled, True
    try:
        yield
    finally:
        logger.disabled = was_disabled


def _connect(address: str) -> Any:
    protocol, _, place = address.rpartition("://")
    host, _, port = place.rpartition(":")
    if protocol not in ("", *_REMOTE_PROTOCOLS) or not host or not _is_port(port):
        raise InputError(f"--scheduler is {address!r}; give it as tcp://HOST:PORT.")
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'satpy-scan[dask]'") from None
    try:
        return Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, TypeError, ValueError) as error:
        raise InputError(
            f"No Dask scheduler answers at {address} ({error}). Check the address and that it is "
            "running, or leave --scheduler out to run on this machine."
        ) from None


def _is_port(text: str) -> bool:
    return text.isdecimal() and 0 < int(text) < 2**16
