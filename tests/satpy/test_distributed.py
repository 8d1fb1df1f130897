"""Scans and studies on a real cluster of worker processes, on this machine's loopback."""

import os
import signal

import numpy as np
import pandas as pd
import pytest

import satpy
from tests.satpy.studies.regions import POISSON, scattered, where

distributed = pytest.importorskip("distributed", reason="needs the dask extra")

REGION = scattered(40)


@pytest.fixture(scope="module")
def client():
    with (
        distributed.LocalCluster(
            host="127.0.0.1",
            protocol="tcp://",
            processes=True,
            dashboard_address=None,
            n_workers=2,
            threads_per_worker=1,
        ) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        yield client


def counts(risk, days=1):
    table = pd.concat([REGION.assign(day=day) for day in range(days)])
    means = table["people"] * np.where(table["x"] < 0.25, risk, 1) * 0.02
    return table.assign(cases=np.random.default_rng(2).poisson(means))


def scan(data, **options):
    return satpy.scan(data, satpy.Poisson("cases", "people"), where=where(REGION), **options)


def assert_same(result, local):
    assert len(result.clusters)
    np.testing.assert_array_equal(result.replicates, local.replicates)
    pd.testing.assert_frame_equal(result.clusters, local.clusters, check_exact=True)
    pd.testing.assert_frame_equal(result.members, local.members, check_exact=True)
    assert result.warnings == local.warnings


@pytest.mark.parametrize(
    ("data", "options"),
    [
        (counts(2), {"window": satpy.Ellipses(shapes=[2], angles=[3])}),
        (counts(1), {}),
        (counts(2), {"replicates": 0}),
        (counts(2), {"iterate": satpy.Iterate(), "replicates": 99}),
        (
            counts(1, days=6),
            {
                "time": satpy.Retrospective("day", unit="generic"),
                "adjust": satpy.Adjustments(space="stratified"),
                "replicates": 99,
                "corrected": False,
            },
        ),
    ],
    ids=["ellipses", "stops early", "no replicates", "iterative", "defects"],
)
def test_a_scan_equals_the_local_one(client, data, options):
    assert_same(scan(data, client=client, **options), scan(data, **options))


def test_a_size_is_chosen_as_it_is_locally(client):
    tables = [scan(counts(2), client=each).select_size().table for each in (client, None)]
    pd.testing.assert_frame_equal(*tables, check_exact=True)


def test_shared_arrays_are_sent_once(client, monkeypatch):
    arguments, submit = [], client.submit
    monkeypatch.setattr(
        client,
        "submit",
        lambda task, *own, **more: arguments.extend(own) or submit(task, *own, **more),
    )
    scan(counts(2), client=client)
    heavy = [each for each in arguments if not isinstance(each, distributed.Future | int | str)]
    assert [type(each) for each in heavy] == [bytes]


def killing_a_worker(client, killed):
    """A progress function that kills one of this cluster's workers when some work is done."""
    client.wait_for_workers(2)
    process = min(client.run(os.getpid).values())

    def progress(share):
        if 0 < share < 1 and not killed:
            os.kill(process, signal.SIGKILL)
            killed.append(process)

    return progress


def test_a_scan_outlives_a_worker(client):
    killed, options = [], {"window": satpy.Ellipses(), "replicates": 1999}
    result = scan(counts(2), client=client, progress=killing_a_worker(client, killed), **options)
    assert killed
    assert_same(result, scan(counts(2), **options))


def test_a_study_outlives_a_worker_and_equals_the_local_one(client):
    def trials(**options):
        return POISSON.study(scattered(12), **options).map(relative_risk=3, datasets=20).trials

    killed = []
    remote = trials(client=client, progress=killing_a_worker(client, killed))
    assert killed
    pd.testing.assert_frame_equal(remote, trials(), check_exact=True)


def test_the_command_writes_the_same_files(client, tmp_path):
    from compat.cli import main
    from tests.compat.cli.test_study import write_project

    prm, tables = str(write_project(tmp_path)), []
    for name, extra in (("local", []), ("dask", ["--scheduler", client.scheduler.address])):
        assert main([prm, "-a", "-o", str(tmp_path / f"{name}.txt"), *extra]) == 0
        study = ["study", "sizes", prm, "--around=L03", "--relative-risk=3", "--datasets=4"]
        assert main([*study, "--output", str(tmp_path / name), *extra]) == 0
        paths = f"{name}.col.txt", f"{name}.llr.txt", f"{name}/sizes.csv"
        tables.append([(tmp_path / each).read_text() for each in paths])
    assert tables[0] == tables[1]


def test_a_closed_client_is_a_clear_error(client):
    closed = distributed.Client(client.scheduler.address, set_as_default=False)
    closed.close()
    with pytest.raises(satpy.InputError, match="closed"):
        scan(counts(2), client=closed)
    with pytest.raises(satpy.InputError, match="closed"):
        POISSON.study(REGION, client=closed).accuracy(datasets=1)


def test_an_address_is_no_client():
    with pytest.raises(satpy.InputError, match="give a Dask client"):
        scan(counts(2), client="scheduler")
