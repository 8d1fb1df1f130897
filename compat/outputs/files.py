"""Which result files there are, and what goes into each."""

from collections.abc import Iterator
from functools import partial
from itertools import count
from pathlib import Path

from compat.outputs import columns
from compat.outputs.charts import chart_outputs
from compat.outputs.drilldowns import inner_publications
from compat.outputs.encode import as_dbase, as_text
from compat.outputs.line_list import cache_file, line_list_outputs
from compat.outputs.maps import map_outputs
from compat.outputs.publication import FileDefect, Output, Publication
from compat.outputs.report import report_text
from compat.outputs.simulations import simulation_files

_TABLES = (
    ("col", columns.cluster_table, "Cluster Information", "Cluster Information"),
    ("sci", columns.stratum_table, "Stratified Cluster Information", "Stratified Cluster File"),
    ("gis", columns.member_table, "Location Information", "Location Information"),
    (
        "rr",
        columns.location_table,
        "Risk Estimates for Each Location",
        "Risk Estimates for Each Location",
    ),
    (
        "llr",
        columns.replicate_table,
        "Simulated Log Likelihood Ratios",
        "Simulated Log Likelihood Ratios",
    ),
)


def _tables(publication: Publication) -> Iterator[Output]:
    settings, encoding = publication.settings, publication.encoding
    caps = partial(publication.repeats, FileDefect.CAPPED_NUMBER)
    for name, build, text_label, dbase_label in _TABLES:
        as_wanted = getattr(settings, f"{name}_text"), getattr(settings, f"{name}_dbase")
        if not any(as_wanted):
            continue
        table = build(publication)
        if name == "llr" and not publication.is_plain_likelihood:
            text_label = "Simulated Test Statistics"
        if as_wanted[0]:
            yield Output(
                f".{name}.txt",
                text_label,
                partial(as_text, table, encoding, header=settings.text_headers),
            )
        if as_wanted[1]:
            yield Output(f".{name}.dbf", dbase_label, partial(as_dbase, table, encoding, caps))


def _alternatives(publication: Publication) -> Iterator[Output]:
    """The replicates of a power evaluation, which the report does not list."""
    maxima = [each for own in publication.result.alternatives for each in own.maxima.tolist()]
    table, settings = columns.replicate_table(publication, maxima), publication.settings
    if maxima and settings.llr_text:
        yield Output(
            ".llr_ha.txt", None, partial(as_text, table, "ascii", header=settings.text_headers)
        )
    if maxima and settings.llr_dbase:
        caps = partial(publication.repeats, FileDefect.CAPPED_NUMBER)
        yield Output(".llr_ha.dbf", None, partial(as_dbase, table, "ascii", caps))


def result_files(publication: Publication) -> dict[Path, bytes]:
    """The report comes last, so that whoever waits for it finds the others complete."""
    return _files(publication, publication.report_path, count(1))


def _files(publication: Publication, main_report: Path, runs: Iterator[int]) -> dict[Path, bytes]:
    outputs = [
        *map_outputs(publication),
        *_tables(publication),
        *_alternatives(publication),
        *chart_outputs(publication),
        *line_list_outputs(publication),
    ]
    files = {publication.path(each.ending): each.content() for each in outputs}
    listed = [(each.label, publication.path(each.ending)) for each in outputs if each.label]
    if cache := publication.settings.line_list_cache:
        is_beside = cache.parent == publication.report_path.parent
        listed.append(("Individuals Cache", Path(cache.name) if is_beside else cache))
    for inner in inner_publications(publication, main_report, runs):
        files |= _files(inner, main_report, runs)
        listed.append(("Drilldown Results", inner.report_path))
    # The cache follows the line lists, so that nobody counts as seen who was never listed.
    files |= simulation_files(publication) | (
        {} if publication.moniker else cache_file(publication)
    )
    report = report_text(publication, listed).encode(publication.encoding, "replace")
    return files | {publication.report_path: report}
