"""`satpy study`: how well clusters would be found in a project's region, with its settings."""

import csv
from argparse import ArgumentTypeError, Namespace
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from compat.cli import run
from compat.cli.arguments import Parser
from compat.cli.scheduler import connected
from compat.cli.select import add_sweep_options, as_swept, given_adjacency, with_sizes_joined
from compat.cli.terminal import progress_bar, say, warn
from compat.outputs.saving import save
from compat.project import Project
from compat.studies import (
    MAP_PICTURE,
    MAP_TABLES,
    SIZE_TABLES,
    check_folder,
    first_scan,
    map_picture,
    map_tables,
    size_tables,
)
from satpy.engine.runner import Workers
from satpy.errors import InputError
from satpy.setup import Setup
from satpy.studies import Background, Planted
from satpy.studies.planting import EFFECTS
from satpy.studies.study import CLUSTER_SIZE, BoundStudy

_KINDS = {
    "map": "plant a cluster at each location in turn, and map how well it is found",
    "sizes": "plant clusters, and tabulate the reported size that each criterion chooses",
}


def main(words: Sequence[str]) -> int:
    kinds = "\n".join(f"  satpy study {name:6} {purpose}" for name, purpose in _KINDS.items())
    parser = Parser(
        "satpy study map|sizes FILE.prm [options]",
        "Simulate how well clusters would be found in a project's region, with its settings.",
        f"the studies, each with its own --help:\n{kinds}",
    )
    parser.add_argument("kind", choices=_KINDS, metavar="map|sizes")
    {"map": _map, "sizes": _sizes}[parser.parse_args(words[:1]).kind](words[1:])
    return 0


def _numbers(text: str) -> list[float]:
    try:
        return [float(each) for each in text.split(",")]
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is not a list of numbers, such as 0.2,0.8") from None


def _ids(text: str) -> list[str]:
    return [each.strip() for each in next(csv.reader([" ".join(text.splitlines())]))]


def _parser(kind: str, usage: str) -> Parser:
    parser = Parser(
        f"satpy study {kind} FILE.prm {usage} --output DIR [--Key value ...] [options]",
        f"{_KINDS[kind].capitalize()}.\nRun it again to resume after an interruption.",
    )
    add = parser.add_argument
    add("--output", type=Path, required=True, metavar="DIR", help="for results and finished parts")
    add("--datasets", type=int, default=1000, metavar="N", help="how many to simulate (1000)")
    add("--cluster-size", type=int, metavar="N", help="a centre and its nearest neighbours (4)")
    add("--alpha", type=float, default=0.05, metavar="P", help="the level of significance (0.05)")
    parser.add_corrected()
    parser.add_scheduler()
    add = parser.add_argument_group("inside a cluster (one of these)").add_argument
    add("--relative-risk", type=float, action="append", metavar="X", help="of a case or an event")
    add("--shares", type=_numbers, action="append", metavar="P,P,...", help="of each category")
    add("--mean", type=float, action="append", metavar="X", help="value or survival time")
    add = parser.add_argument_group("the background (by default, the project's own)").add_argument
    add("--incidence", type=float, metavar="X", help="cases per person in the study period")
    add("--background-shares", type=_numbers, metavar="P,P,...", help="of each category")
    add("--background-mean", type=float, metavar="X", help="value or survival time")
    add("--sd", type=float, metavar="X", help="the standard deviation of a value")
    add("--censored", type=float, metavar="P", help="the share of survival times that is censored")
    return parser


def _effects(options: Namespace, count: int) -> list[dict[str, Any]]:
    """How each of the clusters differs from the background."""
    given = [{name: value} for name in EFFECTS for value in getattr(options, name) or ()]
    if len({name for each in given for name in each}) != 1:
        raise InputError(
            "Say how a cluster differs, with one of --relative-risk, --shares, --mean."
        )
    if len(given) not in (1, count):
        raise InputError(
            f"--{next(iter(given[0])).replace('_', '-')} is given {len(given)} times; "
            f"give it once, or once for each cluster (there are {count})."
        )
    return given * (count // len(given))


def _bound(project: Project, options: Namespace) -> Setup:
    setup, left_out = first_scan(project.bind(corrected=options.corrected))
    if left_out:
        _warn(project, [f"A study leaves out the project's {', '.join(left_out)}."])
    return setup


@contextmanager
def _studying(project: Project, setup: Setup, options: Namespace) -> Iterator[BoundStudy]:
    background = Background(
        incidence=options.incidence,
        shares=options.background_shares,
        mean=options.background_mean,
        sd=options.sd,
        censored=options.censored,
    )
    with connected(options.scheduler) as client, progress_bar("Simulating") as progress:
        threads = project.settings.threads or None
        workers = Workers(threads=threads, progress=progress, client=client)
        study = BoundStudy(setup, background=background, alpha=options.alpha, workers=workers)
        yield study
    advice = "--corrected mends this defect of SaTScan's."
    _warn(project, [f"{each} {advice}" for each in study.warnings])
    say(f"Background: {_in_words(vars(study.background))}")
    if study.categories:
        say(f"Shares are in the order of the categories: {', '.join(map(str, study.categories))}")


def _warn(project: Project, warnings: Sequence[str]) -> None:
    if not project.settings.suppress_warnings:
        warn(warnings)


def _in_words(levels: Mapping[str, Any]) -> str:
    return "; ".join(
        f"{name.replace('_', ' ')} {', '.join(f'{each:.6g}' for each in np.ravel(value))}"
        for name, value in levels.items()
        if value is not None
    )


def _cluster_size(options: Namespace) -> int:
    return CLUSTER_SIZE if options.cluster_size is None else int(options.cluster_size)


def _map(words: Sequence[str]) -> None:
    options, overrides = _parser("map", "--relative-risk X").parse_project(words)
    (effect,), size = _effects(options, 1), _cluster_size(options)
    project = run.load(options.prm, overrides, corrected=options.corrected)
    check_folder(options.output, [*MAP_TABLES, MAP_PICTURE], project)
    setup = _bound(project, options)
    with _studying(project, setup, options) as study:
        found = study.map(
            **effect,
            cluster_size=size,
            datasets=options.datasets,
            folder=options.output / "map-parts",
        )
    files = map_tables(found)
    if setup.layout.locations.coordinates is None:
        _warn(project, [f"The locations have no coordinates, so there is no {MAP_PICTURE}."])
    else:
        levels = f"{_in_words(effect)}. Background: {_in_words(vars(study.background))}"
        files[MAP_PICTURE] = map_picture(found, f"Clusters of {size} with {levels}")
    _publish(found, files, options.output, project.input_paths)


def _sizes(words: Sequence[str]) -> None:
    parser = _parser("sizes", "--cluster ID,ID,... --relative-risk X")
    add = parser.add_argument_group("the clusters (repeat these for several)").add_argument
    planted: dict[str, Any] = {"dest": "clusters", "action": "append", "default": []}
    add("--cluster", type=_ids, metavar="ID,ID,...", help="its locations", **planted)
    add("--around", metavar="ID", help="its centre; see --cluster-size", **planted)
    add_sweep_options(parser)
    options, overrides = parser.parse_project(with_sizes_joined(words))
    if not options.clusters:
        parser.error("Name a cluster, with --cluster or --around")
    if options.cluster_size is not None and not any(isinstance(e, str) for e in options.clusters):
        parser.error("--cluster-size goes with --around")
    effects = _effects(options, len(options.clusters))
    project = as_swept(run.load(options.prm, overrides, corrected=options.corrected))
    check_folder(options.output, SIZE_TABLES, project)
    setup = _bound(project, options)
    adjacency = given_adjacency(options.adjacency, setup.layout.locations)
    with _studying(project, setup, options) as study:
        members = [
            study.around(each, _cluster_size(options)) if isinstance(each, str) else each
            for each in options.clusters
        ]
        found = study.sizes(
            [Planted(ids, **effect) for ids, effect in zip(members, effects, strict=True)],
            datasets=options.datasets,
            sizes=options.sizes,
            adjacency=adjacency,
            folder=options.output / "sizes-parts",
        )
    inputs = [*project.input_paths, *filter(None, [options.adjacency])]
    _publish(found, size_tables(found), options.output, inputs)


def _publish(found: object, files: dict[str, bytes], folder: Path, inputs: list[Path]) -> None:
    save({folder.absolute() / name: each for name, each in files.items()}, inputs)
    say(f"{found}\n\nThe results are in {folder}: {', '.join(files)}")
