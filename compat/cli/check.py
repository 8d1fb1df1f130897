"""`satpy check`: everything that a run does before it scans."""

from collections.abc import Iterator, Sequence

from compat.cli.arguments import Parser
from compat.cli.run import load
from compat.cli.terminal import progress_bar, say, warn
from satpy.cost import estimate_cost
from satpy.engine.runner import Workers
from satpy.setup import Setup

_TIME_UNITS = {"days": 86_400, "hours": 3600, "minutes": 60, "seconds": 1}


def main(words: Sequence[str]) -> int:
    parser = Parser(
        "satpy check FILE.prm [--Key value ...]",
        "Read and check a project without scanning, and estimate its time and memory.",
    )
    parser.add_corrected()
    options, overrides = parser.parse_project(words)
    project = load(options.prm, overrides, corrected=options.corrected)
    warn(project.inputs.left_out)
    threads = Workers(threads=project.settings.threads or None).thread_count
    with progress_bar("Checking"):
        lines = list(_findings(project.bind(corrected=options.corrected), threads))
    say("\n".join(["The project can be run.", *(f"  {k:11} {v}" for k, v in lines)]))
    return 0


def _findings(setup: Setup, threads: int) -> Iterator[tuple[str, str]]:
    analysis, cost = setup.analysis, estimate_cost(setup, threads)
    yield "Analysis", f"{analysis.kind}, {analysis.model_name} model"
    yield "Locations", f"{len(setup.layout.locations):,}"
    yield "Intervals", f"{len(setup.layout.timeline):,}"
    yield "Cases", " + ".join(f"{each.summary()['cases']:,.0f}" for each in setup.data_sets)
    yield "Windows", f"about {_rounded(cost.windows)}"
    yield "Replicates", f"{'up to ' * bool(setup.test.stopping_count)}{analysis.replicates:,}"
    unit = next((name for name, size in _TIME_UNITS.items() if cost.seconds >= 2 * size), "seconds")
    time = f"roughly {_rounded(max(cost.seconds / _TIME_UNITS[unit], 2))} {unit} on one core"
    repeats = analysis.iterate or analysis.drilldown or analysis.power or analysis.report.oliveira
    yield "Time", time + (" for the first of several scans" if repeats else "")
    yield "Memory", f"roughly {_rounded(cost.memory / 1e6)} MB"


def _rounded(number: float) -> str:
    return f"{float(f'{number:.2g}'):,.0f}"
