"""Running a study's parts: on threads or a Dask cluster, and not again if they are saved."""

from collections.abc import Generator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import closing
from typing import Any

import numpy as np

from satpy.arrays import Array
from satpy.engine.runner import Workers
from satpy.studies.saved import SavedParts
from satpy.studies.trials import Part, Trials

Finished = Generator[tuple[int, Array], None, None]
"""Each part's index and records, as it finishes."""


def run_trials(
    trials: Trials, parts: Sequence[Part], workers: Workers, saved: SavedParts | None
) -> Array:
    """The records, as truth x data set."""
    records = np.zeros(len(trials.truths) * trials.datasets, trials.record)
    waiting = []
    for index, part in enumerate(parts):
        numbers = np.concatenate([kin.numbers for kin in part])
        earlier = saved.load(index, numbers, trials.record) if saved else None
        if earlier is None:
            waiting.append(index)
        else:
            records[numbers] = earlier
    report = workers.progress or (lambda share: None)
    done = len(parts) - len(waiting)
    report(done / len(parts))
    run = _on_threads if workers.client is None else _on_cluster
    with closing(run(trials, [parts[index] for index in waiting], workers)) as finished:
        for position, found in finished:
            if saved:
                saved.save(waiting[position], found)
            records[found["number"]] = found
            done += 1
            report(done / len(parts))
    return records.reshape(len(trials.truths), -1)


def _on_threads(trials: Trials, parts: Sequence[Part], workers: Workers) -> Finished:
    pool = ThreadPoolExecutor(workers.thread_count)
    try:
        tasks = {pool.submit(trials.run, part): index for index, part in enumerate(parts)}
        for task in as_completed(tasks):
            yield tasks.pop(task), task.result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def _on_cluster(trials: Trials, parts: Sequence[Part], workers: Workers) -> Finished:
    from satpy.engine.distributed import check_client, finishing, send

    client = workers.client
    check_client(client)
    shared = send(client, (trials, parts))
    yield from finishing(client, [client.submit(_run_part, shared, i) for i in range(len(parts))])


def _run_part(parcel: Any, index: int) -> Array:
    trials, parts = parcel.content
    return np.asarray(trials.run(parts[index]))
