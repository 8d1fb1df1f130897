"""`satpy FILE.prm`: SaTScan's own command line."""

from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import satpy
from compat.cli import COMMANDS
from compat.cli.arguments import Parser
from compat.cli.scheduler import connected
from compat.cli.terminal import gathering, progress_bar, say, warn
from compat.outputs.publication import Publication
from compat.outputs.saving import save
from compat.parameters import describe_settings, read_settings, write_settings
from compat.parameters.settings import KEYS
from compat.project import Project, load_settings

_ALL_TABLES = [
    f"{table}_{form}" for table in ("col", "sci", "gis", "rr", "llr") for form in ("text", "dbase")
]


def _parser() -> Parser:
    commands = "\n".join(f"  satpy {name:8} {purpose}" for name, purpose in COMMANDS.items())
    parser = Parser(
        "satpy FILE.prm [--Key value ...] [options]",
        "Run a SaTScan project. Any key of the parameter file can be given as --Key value.",
        f"other commands, each with its own --help:\n{commands}",
    )
    parser.add_argument("-v", "--version", action="version", version=f"satpy {satpy.__version__}")
    parser.add_argument(
        "-f",
        "--parameter-file",
        type=Path,
        metavar="FILE",
        help="another way to name the parameter file",
    )
    parser.add_argument("-o", "--results-file", metavar="FILE", help="the same as --ResultsFile")
    parser.add_argument(
        "-c", "--verify-parameters", action="store_true", help="check the parameters, and stop"
    )
    parser.add_argument(
        "-p",
        "--print-parameters",
        action="store_true",
        help="print the parameters in use, and stop",
    )
    parser.add_argument(
        "-w",
        "--write-parameters",
        type=Path,
        metavar="FILE",
        help="write a complete parameter file, and stop",
    )
    parser.add_argument(
        "-s", "--display-parameters", action="store_true", help="list the keys, and stop"
    )
    parser.add_argument("-a", "--all-out", action="store_true", help="write every table")
    parser.add_argument(
        "-d", "--standard-pvalue", action="store_true", help="the same as --PValueReportType 1"
    )
    parser.add_corrected()
    parser.add_scheduler()
    return parser


def main(words: Sequence[str]) -> int:
    parser = _parser()
    options, overrides = parser.parse_project(words, required=False)
    prm, overrides = options.prm or options.parameter_file, _shorthands(options) | overrides
    if options.display_parameters:
        say("\n".join(f"--{key.name}: {key.help}" for key in KEYS.values()))
    elif options.write_parameters:
        _write_parameters(prm, overrides, options.write_parameters)
    elif prm is None and KEYS["results_file"].name.lower() not in map(str.lower, overrides):
        parser.error("Name a parameter file, or give the whole project as keys, with --ResultsFile")
    elif options.verify_parameters or options.print_parameters:
        with gathering() as findings:
            settings = load_settings(prm, overrides, findings)
        warn(findings.warnings)
        say(
            "\n".join(describe_settings(settings))
            if options.print_parameters
            else "The parameters are valid."
        )
    else:
        project = load(prm, overrides, corrected=options.corrected)
        with connected(options.scheduler) as client:
            result = scan(project, corrected=options.corrected, client=client)
        announce(project.write(result))
    return 0


def _shorthands(options: Namespace) -> dict[str, str]:
    fields = dict.fromkeys(_ALL_TABLES if options.all_out else (), "y")
    fields |= {"p_values": "1"} if options.standard_pvalue else {}
    fields |= {"results_file": options.results_file} if options.results_file else {}
    return {KEYS[name].name: value for name, value in fields.items()}


def _write_parameters(prm: Path | None, overrides: dict[str, str], path: Path) -> None:
    with gathering() as findings:
        settings = read_settings(prm, overrides, findings)
        findings.stop_on_faults()
    warn(findings.warnings)
    save({path.absolute(): write_settings(settings).encode()}, [prm] if prm else [])
    say(f"The parameters are in {path}")


def load(prm: Path | None, overrides: dict[str, str], *, corrected: bool = False) -> Project:
    with gathering() as findings:
        project = Project.load(prm, overrides, findings, corrected=corrected)
    if not project.settings.suppress_warnings:
        warn(project.warnings)
    return project


def scan(project: Project, *, corrected: bool, client: Any = None) -> satpy.Result:
    with progress_bar("Scanning") as progress:
        return project.scan(corrected=corrected, progress=progress, client=client)


def announce(publication: Publication) -> None:
    if not publication.settings.suppress_warnings:
        warn(publication.warnings)
    say(f"{publication.result}\n\nThe report is in {publication.report_path}")
