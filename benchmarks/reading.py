"""Time reading a large case file beside pandas.read_csv: python benchmarks/reading.py"""

import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from compat.inputs import read_inputs
from compat.parameters import DataSetFiles, Settings, Source
from compat.parameters.choices import Analysis, Model, TimeUnit
from compat.problems import Findings

ROWS = 1_000_000
LOCATIONS = 3_000
FIRST_DAY, LAST_DAY = 18262, 19722  # 2020 to 2023
REPEATS = 5


def write_project(folder: Path, rows: int, separator: str) -> Settings:
    """A space-time project with a dated row for each case or two."""
    random = np.random.default_rng(1)
    ids = np.array([f"{number:05}" for number in range(LOCATIONS)])
    points = pd.DataFrame(random.uniform(30, 40, (LOCATIONS, 2)), index=ids)
    points.to_csv(folder / "places.geo", sep=" ", header=False)
    days = random.integers(FIRST_DAY, LAST_DAY + 1, rows).astype("datetime64[D]")
    cases = pd.DataFrame(
        {"id": random.choice(ids, rows), "count": random.integers(1, 3, rows), "day": days}
    )
    cases.to_csv(folder / "cases.cas", sep=separator, header=False, index=False)
    return Settings(
        analysis=Analysis.SPACE_TIME,
        model=Model.PERMUTATION,
        precision=TimeUnit.DAY,
        start_date=FIRST_DAY,
        end_date=LAST_DAY,
        coordinates_file=Source(folder / "places.geo"),
        data_sets=(DataSetFiles(cases=Source(folder / "cases.cas")),),
    )


def cpu_seconds(work: Callable[[], object]) -> float:
    """The best of a few runs."""
    times = []
    for _ in range(REPEATS):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def measure(rows: int, separator: str) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        settings = write_project(folder, rows, separator)
        return (
            cpu_seconds(partial(read_inputs, settings, Findings())),
            cpu_seconds(partial(pd.read_csv, folder / "cases.cas", sep=separator, header=None)),
        )


def main() -> None:
    for label, separator in (("spaces", " "), ("commas", ",")):
        ours, theirs = measure(ROWS, separator)
        tenth, _ = measure(ROWS // 10, separator)
        print(
            f"{ROWS:,} rows, {label}: {ours:.2f} s, {ours / theirs:.1f} times pandas.read_csv "
            f"({theirs:.2f} s) and {ours / tenth:.1f} times a tenth of the rows ({tenth:.3f} s)"
        )


if __name__ == "__main__":
    main()
