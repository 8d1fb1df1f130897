"""R functions as callbacks. The scan's threads call them, but only R's own thread may run R."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from queue import SimpleQueue
from typing import Any

from rbridge.runtime import Sexp, call
from satpy.errors import InputError


class RFunction:
    """Stands for an R function whose value is not needed, such as `progress`."""

    def __init__(self, function: Sexp, to_r: Callable[[Any], Sexp]) -> None:
        self._function, self._to_r = function, to_r
        self._calls: SimpleQueue[tuple[Any, ...] | None] | None = None
        self._failure: BaseException | None = None

    def __call__(self, *arguments: Any) -> None:
        if self._failure:
            raise self._failure
        if self._calls:  # a result keeps its callback, but R listens only during `relaying`
            self._calls.put(arguments)

    def relaying(self, work: Callable[[], Any]) -> Any:
        """Do the work on another thread, while this one makes the calls in R."""
        calls: SimpleQueue[tuple[Any, ...] | None] = SimpleQueue()
        self._calls = calls
        with ThreadPoolExecutor(1) as pool:
            outcome = pool.submit(work)
            outcome.add_done_callback(lambda _: calls.put(None))
            try:
                while (arguments := calls.get()) is not None:
                    for message in call("error_from", self._function, *map(self._to_r, arguments)):
                        raise InputError(message)
            except BaseException as failure:
                self._failure = failure  # which stops the work at its next call
                raise
            finally:
                self._calls = None
        return outcome.result()
