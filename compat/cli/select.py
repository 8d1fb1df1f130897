"""`satpy select`: one scan, every reported size, and the results at the size that is chosen."""

import argparse
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from compat.adjacency import read_adjacency
from compat.cli.arguments import Parser
from compat.cli.run import load
from compat.cli.scheduler import connected
from compat.cli.terminal import gathering, progress_bar, say, warn
from compat.outputs.files import result_files
from compat.outputs.saving import save
from compat.outputs.sizes import size_files
from compat.parameters import Settings
from compat.parameters.choices import SecondaryClusters
from compat.project import Project
from satpy.engine.runner import Workers
from satpy.places.locations import Locations
from satpy.selection.adjacency import Adjacency
from satpy.selection.choice import SizeChoice, select_size
from satpy.selection.criteria import CRITERIA

_AS_SWEPT = {
    "hierarchical": True,
    "secondary_clusters": SecondaryClusters.NO_OVERLAP,
    "gini": False,
    "limit_reported": False,
}
"""The criteria compare hierarchical clusters that do not overlap, at sizes of their own."""


def _sizes(text: str) -> list[float]:
    try:
        return [float(each.removesuffix("%")) for each in text.replace(",", " ").split()]
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a list such as 5,10,20") from None


def _parser() -> Parser:
    parser = Parser(
        "satpy select FILE.prm [--criterion NAME] [--sizes 5,10,20] [--Key value ...] [options]",
        "Scan a purely spatial project once, and choose the largest reported cluster size.\n"
        "Writes the project's results at that size and, beside them, the table of criteria\n"
        "(.sizes.csv) and a page of curves and maps (.sizes.html).",
    )
    add = parser.add_argument
    add("--criterion", default="scic1", type=_name, choices=CRITERIA, help="the default is scic1")
    add("--alpha", type=float, default=0.05, help="the significance level (default: 0.05)")
    add_sweep_options(parser)
    parser.add_corrected()
    parser.add_scheduler()
    return parser


def add_sweep_options(parser: argparse.ArgumentParser) -> None:
    """Parse the words `with_sizes_joined`, and read --adjacency with `given_adjacency`."""
    parser.add_argument(
        "--sizes",
        type=_sizes,
        metavar="5,10,20",
        help="the sizes to compare, in percent (default: 17 from 1 to 50, as far as are scanned)",
    )
    parser.add_argument(
        "--adjacency",
        type=Path,
        metavar="FILE",
        help="for mchs_p, which locations touch: lines of an ID and its neighbours, a .gal file, "
        "or a shapefile of polygons (default: the Delaunay graph)",
    )


def given_adjacency(file: Path | None, locations: Locations) -> Adjacency | None:
    if file is None:
        return None
    with gathering() as findings:
        adjacency = read_adjacency(file, locations, findings)
    warn(findings.warnings)
    return adjacency


def _name(criterion: str) -> str:
    """The papers write MCS-P."""
    return criterion.lower().replace("-", "_")


def with_sizes_joined(words: Sequence[str]) -> list[str]:
    """--sizes 5 10 20 means --sizes 5,10,20."""
    joined: list[str] = []
    for word in words:
        if joined[-2:-1] == ["--sizes"] and re.fullmatch(r"[\d.,%]+", word):
            joined[-1] += f",{word}"
        else:
            joined.append(word)
    return joined


def main(words: Sequence[str]) -> int:
    options, overrides = _parser().parse_project(with_sizes_joined(words))
    project = as_swept(load(options.prm, overrides, corrected=options.corrected))
    choice = _choose(project, options)
    settings = project.settings
    if choice.size is not None:
        settings = replace(settings, limit_reported=True, reported_max_share=choice.size)
    publication = replace(project, settings=settings).publication(choice.result)
    files = size_files(choice, publication) | result_files(publication)
    save(files, [*project.input_paths, *filter(None, [options.adjacency])])
    if not settings.suppress_warnings:
        warn(publication.warnings)
    table, page = (publication.path(f".sizes.{each}") for each in ("csv", "html"))
    say(f"{choice}\n\nThe criteria are in {table} and {page.name}")
    say(f"The report is in {publication.report_path}")
    return 0


def as_swept(project: Project) -> Project:
    settings = project.settings
    changed = {name: value for name, value in _AS_SWEPT.items() if settings.value(name) != value}
    if changed and settings.is_purely_spatial and not settings.suppress_warnings:
        keys = ", ".join(map(Settings.key, changed))
        warn([f"The criteria compare non-overlapping clusters at each size, overriding {keys}."])
    return replace(project, settings=replace(settings, **changed))  # type: ignore[arg-type]


def _choose(project: Project, options: argparse.Namespace) -> SizeChoice:
    setup = project.bind(corrected=options.corrected)
    adjacency = given_adjacency(options.adjacency, setup.layout.locations)
    with connected(options.scheduler) as client, progress_bar("Scanning") as progress:
        threads = project.settings.threads or None
        workers = Workers(threads=threads, progress=progress, client=client)
        choice = select_size(
            setup,
            workers,
            options.criterion,
            sizes=options.sizes,
            alpha=options.alpha,
            adjacency=adjacency,
        )
        _ = choice.result  # any drilldown or power evaluation needs the workers too
    return choice
