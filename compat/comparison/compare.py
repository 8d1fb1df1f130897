"""Two sets of results, compared field by field."""

import re
from collections.abc import Sequence
from dataclasses import replace
from os import PathLike

from compat.comparison.compare_tables import compare_tables
from compat.comparison.fields import Ledger
from compat.comparison.matching import Pair, match_clusters
from compat.comparison.noise import P_VALUE, Noise
from compat.comparison.numbers import NUMBER, TOLERANCE
from compat.comparison.report import Listed, Part, Report
from compat.comparison.results import Results, read_results
from compat.comparison.verdict import Comparison, Difference, Kind
from compat.comparison.versions import Gap
from compat.problems import Problem, ProjectError
from satpy.checks import columns

_REPORT = "report"
_OVERLAPS = "Overlap with clusters"
_UNKNOWN_VERSION = (0, 0, 0)


def compare(
    theirs: str | PathLike[str] | Results,
    ours: str | PathLike[str] | Results,
    *,
    tolerance: float = TOLERANCE,
    strict: bool = False,
) -> Comparison:
    """Compare two sets of results, each named as for `read_results`.

    Figures are the same if they are equal as printed, or within the relative `tolerance`.
    With `strict`, Monte Carlo noise and known changes between versions count as differences.
    """
    columns.check_range("tolerance", tolerance, 0, 1)
    one, other = (e if isinstance(e, Results) else read_results(e) for e in (theirs, ours))
    comparison = _compare_sets(one, other, tolerance, strict)
    if not comparison.files:
        message = f"there is no report or table to compare with one beside {other.path}."
        raise ProjectError(Problem(message, one.path))
    return comparison


def _compare_sets(theirs: Results, ours: Results, tolerance: float, strict: bool) -> Comparison:
    clusters = _clusters(theirs, ours)
    pairs = match_clusters(*clusters)
    ledger = Ledger(
        noise=Noise((theirs, ours), pairs, tolerance), gap=_gap(theirs, ours), tolerance=tolerance
    )
    files = [_REPORT] if theirs.report and ours.report else []
    _compare_identities(ledger, _REPORT if files else "tables", clusters, pairs)
    if theirs.report and ours.report:
        _compare_descriptions(ledger, theirs.report, ours.report)
        _compare_clusters(ledger, pairs)
        _compare_blocks(ledger, theirs.report, ours.report)
    files += compare_tables(ledger, theirs, ours, pairs)
    differences = list(ledger.differences)
    is_different = any(each.kind is Kind.REAL for each in differences)
    notes = [f"{each}, which may be the cause." for each in ledger.gap.suspects if is_different]
    for name in {**theirs.drilldowns, **ours.drilldowns}:
        sides = theirs.drilldowns.get(name), ours.drilldowns.get(name)
        files.append(f"drilldown {name}")
        differences += _drilldown_differences(files[-1], sides, tolerance)
    return Comparison(
        programs=(theirs.program, ours.program),
        files=files,
        matched=len(pairs),
        differences=differences,
        notes=notes,
        strict=strict,
    )


def _drilldown_differences(
    name: str, sides: tuple[Results | None, Results | None], tolerance: float
) -> list[Difference]:
    theirs, ours = sides
    if theirs and ours:
        found = _compare_sets(theirs, ours, tolerance, strict=False).differences
        return [replace(each, file=f"{name} {each.file}") for each in found]
    one, other = ("written" if each else "" for each in sides)
    return [Difference(kind=Kind.REAL, file=name, where="", field="", theirs=one, ours=other)]


def _clusters(theirs: Results, ours: Results) -> tuple[list[Listed], list[Listed]]:
    """From the fullest source that both have."""
    if theirs.report and ours.report:
        return theirs.listed, ours.listed
    shared = {
        table
        for table in ("col", "gis")
        if all(e.finest(table) is not None for e in (theirs, ours))
    }
    return theirs.tabulated(shared), ours.tabulated(shared)


def _gap(theirs: Results, ours: Results) -> Gap:
    reports = [each.report for each in (theirs, ours) if each.report]
    words = [each.description for each in reports]
    words += [label for each in reports for first in each.clusters[:1] for label in first.fields]
    one, other = (e.report.version if e.report else _UNKNOWN_VERSION for e in (theirs, ours))
    return Gap((one, other), " ".join(words))


def _compare_identities(
    ledger: Ledger, file: str, clusters: tuple[list[Listed], list[Listed]], pairs: Sequence[Pair]
) -> None:
    for theirs, ours in pairs:
        where = f"cluster {theirs.number}"
        one, other = set(theirs.members), set(ours.members)
        if one != other:
            only = ", ".join(sorted(one - other)), ", ".join(sorted(other - one))
            ledger.add(Kind.REAL, (file, where, "members on one side only"), *only)
        if theirs.number != ours.number:
            ledger.add(Kind.REAL, (file, where, "number"), str(theirs.number), str(ours.number))
    matched = {each for pair in pairs for each in pair}
    for side, own in enumerate(clusters):
        for cluster in (each for each in own if each not in matched):
            is_noise = ledger.noise.explains_absence(cluster, clusters[1 - side])
            text = _in_brief(cluster)
            where = f"{'our ' * side}cluster {cluster.number}"
            texts = ("", text) if side else (text, "")
            ledger.add(Kind.NOISE if is_noise else Kind.REAL, (file, where, ""), *texts)


def _in_brief(cluster: Listed) -> str:
    fields = cluster.fields
    statistic = fields.get("Test statistic") or fields.get("Log likelihood ratio") or "n/a"
    p_value = fields.get(P_VALUE) or "n/a"
    return f"statistic {statistic}, p={p_value} in {', '.join(cluster.members)}"


def _compare_descriptions(ledger: Ledger, theirs: Report, ours: Report) -> None:
    """The analysis and model in words; of the adjustments, which are free text, the figures."""
    records = []
    for report in (theirs, ours):
        analysis, _, rest = report.description.partition(" model")
        facts = re.findall(rf"{NUMBER.pattern}|(?:in|de)crease", rest)
        records.append({"analysis": analysis.lower(), "adjustments": " ".join(facts)})
    ledger.compare_records(_REPORT, "description", (records[0], records[1]), None)


def _compare_clusters(ledger: Ledger, pairs: Sequence[Pair]) -> None:
    as_theirs = [{str(pair[side].number): pair[0].number for pair in pairs} for side in (0, 1)]
    for pair in pairs:
        theirs, ours = (dict(each.fields) for each in pair)
        for fields, numbers in zip((theirs, ours), as_theirs, strict=True):
            if _OVERLAPS in fields:  # a cluster that only one side has is a difference already
                known = sorted(numbers[n] for n in fields[_OVERLAPS].split(", ") if n in numbers)
                fields[_OVERLAPS] = ", ".join(map(str, known))
        ledger.compare_records(_REPORT, f"cluster {pair[0].number}", (theirs, ours), pair)


def _compare_blocks(ledger: Ledger, theirs: Report, ours: Report) -> None:
    for block in {**theirs.blocks, **ours.blocks}:
        records = []
        for report in (theirs, ours):
            figures = report.blocks.get(block, {})
            names = ledger.current_names(_REPORT, figures, in_summary=block.part is Part.SUMMARY)
            records.append({names[label]: value for label, value in figures.items()})
        for label in {**records[0], **records[1]}:
            one, other = (each.get(label, "") for each in records)
            is_same = ledger.is_same(label, one, other)
            if not is_same and ledger.noise.explains_figure(block, label, one, other):
                ledger.add(Kind.NOISE, (_REPORT, str(block), label), one, other)
                records[0][label] = records[1][label] = ""
        ledger.compare_records(_REPORT, str(block), (records[0], records[1]), None)
