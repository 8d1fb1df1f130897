"""The main report. Scripts pick its lines by position and by label, so those are SaTScan's."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from pathlib import Path

import satpy
from compat.outputs.cluster_lines import Line, cluster_lines
from compat.outputs.formats import rounded
from compat.outputs.notes import (
    RULE,
    WIDTH,
    shared_points,
    untested,
    unused_data_sets,
    zero_populations,
)
from compat.outputs.overview import description, study_period, summary_lines
from compat.outputs.publication import Publication
from satpy.inference import CRITICAL_LEVELS
from satpy.options import POWER_LEVELS
from satpy.rounds import Round

_CLUSTER_LABEL_WIDTH = 22
_STEP_LABEL_WIDTH = 30


def report_text(publication: Publication, files: Sequence[tuple[str, Path]]) -> str:
    """`files` are the further files to list, each with its label."""
    lines = [*_banner(publication), *description(publication)]
    for number, found in enumerate(publication.result.rounds):
        lines += _round(publication, found, number)
    lines += [*_power(publication), *untested(publication)]
    if not publication.moniker:
        lines += [*zero_populations(publication), *shared_points(publication)]
    if files:
        width = max(len(label) for label, _ in files)
        lines += section(
            "ADDITIONAL RESULTS FILES", (f"{label:{width}} : {path}" for label, path in files)
        )
    lines += section("PARAMETER SETTINGS", publication.settings_lines)
    notes = [*publication.notes, *publication.warnings]
    if notes:
        lines += section("NOTES", (line for note in notes for line in _bulleted(note)))
    seconds = (datetime.now() - publication.began).total_seconds()
    lines += section(
        "RUN INFORMATION",
        [
            f"Program completed  : {datetime.now().ctime()}",
            f"Total Running Time : {seconds:.1f} seconds",
        ],
    )
    return "\n".join(lines) + "\n"


def section(heading: str, lines: Iterable[str]) -> list[str]:
    return [RULE, "", heading, "", *lines]


def _bulleted(text: str) -> list[str]:
    return textwrap.wrap(
        text,
        WIDTH,
        initial_indent="- ",
        subsequent_indent="  ",
        break_long_words=False,
        break_on_hyphens=False,
    )


def _banner(publication: Publication) -> list[str]:
    rule, title = ("_" * 29).center(WIDTH).rstrip(), " ".join(publication.settings.title.split())
    name = f"satpy {satpy.__version__}".center(WIDTH).rstrip()
    return [
        rule,
        "",
        name,
        rule,
        "",
        *([title] if title else []),
        "",
        f"Program run on: {publication.began.ctime()}",
        "",
    ]


def labelled(line: Line, width: int, indent: str = "") -> list[str]:
    """Long values run on under their own beginning."""
    if line.value is None:
        return [f"{indent}{line.label} "]
    head = f"{indent}{line.label:.<{width}}: "
    wrapper = textwrap.TextWrapper(
        WIDTH - len(head), break_long_words=False, break_on_hyphens=False
    )
    parts = [part for each in line.value.split("\n") for part in wrapper.wrap(each)]
    return [head + "".join(parts[:1]), *(" " * len(head) + part for part in parts[1:])]


def _round(publication: Publication, found: Round, number: int) -> Iterator[str]:
    if found.clusters or not number:
        removed = "TOP CLUSTER" if number == 1 else f"TOP {number} CLUSTERS"
        width = 35 if len(found.setup.data_sets) == 1 else 45
        summary = [*(() if number else study_period(publication)), *summary_lines(found.setup)]
        heading = f"REMAINING DATA AFTER {removed} REMOVED" if number else "SUMMARY OF DATA"
        yield from section(heading, (text for line in summary for text in labelled(line, width)))
    analysis = publication.result.analysis
    if analysis.power and analysis.power.only:
        return
    yield RULE
    if not found.clusters:
        yield from ("", "No further clusters were found." if number else "No clusters were found.")
        yield "No window both stands out in the direction scanned and meets the restrictions."
    else:
        yield from ("", f"CLUSTER{'' if analysis.iterate else 'S'} DETECTED")
    width = _STEP_LABEL_WIDTH if analysis.window.isotonic else _CLUSTER_LABEL_WIDTH
    for cluster in publication.clusters_of(found):
        tag = f"{cluster['cluster']}."
        lines = cluster_lines(publication, cluster)
        first, *rest = (t for line in lines for t in labelled(line, width, " " * len(tag)))
        yield from ("", tag + first[len(tag) :], *rest)
    if found.null.stopped_early and found.clusters:
        yield from (
            "",
            f"NOTE: The sequential test was decided after {len(found.null.maxima)} replicates.",
        )
    elif publication.settings.report_critical_values and found.clusters:
        yield from _critical_values(publication, found)
    if publication.settings.gini_coefficients and found.gini_coefficients:
        yield from _gini_coefficients(publication, found)
    yield from unused_data_sets(publication)


def _critical_values(publication: Publication, found: Round) -> list[str]:
    null = found.null
    levels = [level for level in CRITICAL_LEVELS if (len(null.maxima) + 1) * level >= 1]
    if not levels:
        return []
    statistic = "log likelihood ratio" if publication.is_plain_likelihood else "test statistic"
    lines = [f"A cluster is significant at each level below if its {statistic} is above the value."]
    if null.test.method != "gumbel":
        lines += ["", "Standard Monte Carlo Critical Values:"]
        lines += [
            f"{f' {level:.5f}'.rstrip('0'):.>11}: {null.critical_value(level):f}"
            for level in levels
        ]
    return section("CRITICAL VALUES", lines)


def _gini_coefficients(publication: Publication, found: Round) -> Iterator[str]:
    coefficients, options = found.gini_coefficients, publication.result.analysis.report.gini
    yield from (RULE, "", "Gini Indexes", "-" * 58)
    for size, coefficient in coefficients.items():
        yield from labelled(
            Line(f"{size:g} percent", rounded(coefficient, 4)), _CLUSTER_LABEL_WIDTH
        )
    best = max(coefficients, key=coefficients.__getitem__)
    if coefficients[best] > 0:
        yield f"The coefficient is largest for clusters of at most {best:g}%."
    if options and found.null.test.has_p_values:
        yield f"It counts the clusters with p<{rounded(options.alpha)}."


def _power(publication: Publication) -> Iterator[str]:
    if not publication.result.alternatives:
        return
    rows = [["Alpha", *map(str, POWER_LEVELS)]]
    rows.append(["-" * len(each) for each in rows[0]])
    for number, each in enumerate(publication.result.alternatives, 1):
        rows.append([f"Alternative #{number}", *(f"{power:.3f}" for power in each.power)])
    lines = (f"{name:24}" + "".join(f"{each:20}" for each in cells) for name, *cells in rows)
    yield from section("ESTIMATED POWER", lines)
