"""The columns of the col, sci, gis, rr and llr tables, declared once for text and dBase."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Literal, NamedTuple

import satpy
from compat.outputs.publication import Publication, Record
from satpy.ranking import LEAST_STATISTIC

_NARROWEST_ID, _WIDEST_ID = 30, 254
_ENDLESS_TREND = 999999.0


class Column(NamedTuple):
    name: str
    source: str
    """Its name in the result's table."""
    digits: int = 2
    """In text; see `formats.rounded`."""
    decimals: int = 10
    """In dBase."""
    kind: Literal["N", "C", "L"] = "N"
    width: int = 19


class Table(NamedTuple):
    columns: Sequence[Column]
    rows: Sequence[Record]

    def cells(self) -> Iterator[list[Any]]:
        """Each row's values, with None where there is none."""
        for row in self.rows:
            values = (row.get(column.source) for column in self.columns)
            yield [_finite(*pair) for pair in zip(values, self.columns, strict=True)]


def _finite(value: Any, column: Column) -> Any:
    if not isinstance(value, float) or math.isfinite(value):
        return value
    is_endless_trend = math.isinf(value) and "trend" in column.source
    return math.copysign(_ENDLESS_TREND, value) if is_endless_trend else None


def _whole(name: str, source: str) -> Column:
    return Column(name, source, digits=0, decimals=0)


_CLUSTER = _whole("CLUSTER", "cluster")
_DATA_SET = _whole("DATASET", "data_set")
_GINI = Column("GINI_CLUST", "gini", decimals=0, kind="L", width=1)
_COUNTS = (
    _whole("OBSERVED", "observed"),
    Column("EXPECTED", "expected"),
    Column("ODE", "obs_over_exp"),
)
_RISK = Column("REL_RISK", "relative_risk")
_MEANS = (
    Column("WEIGHT_IN", "weight"),
    Column("MEAN_IN", "mean_inside"),
    Column("MEAN_OUT", "mean_outside"),
    Column("VARIANCE", "variance"),
    Column("STD", "std"),
    Column("W_MEAN_IN", "weighted_mean_inside"),
    Column("W_MEAN_OUT", "weighted_mean_outside"),
    Column("W_VARIANCE", "weighted_variance"),
    Column("W_STD", "weighted_std"),
)
_FIGURES = (
    _whole("BATCHES", "batches"),
    *_COUNTS,
    Column("PROB_P_IN", "probability_inside", digits=8),
    Column("PROB_P_OUT", "probability_outside", digits=8),
    *_MEANS,
    _RISK,
)
_TRENDS = (
    Column("IN_TREND", "trend_inside"),
    Column("OUT_TREND", "trend_outside"),
    *(
        Column(f"{side.upper()}_{name}", f"{term}_{side}side", digits=10)
        for side in ("in", "out")
        for name, term in (("ITRCPT", "intercept"), ("LINEAR", "linear"), ("QUAD", "quadratic"))
    ),
)
_COL_FIGURES = (*_FIGURES, Column("POPULATION", "population", decimals=2))
_SCI_FIGURES = (
    *_FIGURES,
    Column("POPULATION", "population"),
    Column("PCT_CASES", "percent_cases", digits=1, decimals=1, width=5),
)
_GIS_CLUSTER_FIGURES = (
    _whole("CLU_OBS", "observed"),
    Column("CLU_MEAN_I", "mean_inside"),
    Column("CLU_MEAN_O", "mean_outside"),
    Column("CL_WMEAN_I", "weighted_mean_inside"),
    Column("CL_WMEAN_O", "weighted_mean_outside"),
    Column("CLU_EXP", "expected"),
    Column("CLU_ODE", "obs_over_exp"),
    Column("CLU_RR", "relative_risk"),
    Column("CLU_POP", "population", decimals=2),
)
_GIS_MEMBER_FIGURES = (
    _whole("LOC_OBS", "observed"),
    Column("LOC_MEAN", "mean"),
    Column("LOC_WMEAN", "weighted_mean"),
    Column("LOC_EXP", "expected"),
    Column("LOC_ODE", "obs_over_exp"),
    Column("LOC_RR", "relative_risk"),
    Column("LOC_POP", "population", decimals=2),
)
_RR_MEANS = (Column("MEAN", "mean"), Column("STD", "std"), Column("W_MEAN", "weighted_mean"))


def _present(columns: Iterable[Column], names: Iterable[str]) -> list[Column]:
    return [column for column in columns if column.source in set(names)]


def _id(publication: Publication) -> Column:
    longest = max(
        len(str(name).encode(publication.encoding, "replace"))
        for name in publication.locations.names
    )
    return Column(
        "LOC_ID",
        "location",
        decimals=0,
        kind="C",
        width=min(max(longest, _NARROWEST_ID), _WIDEST_ID),
    )


def _coordinates(publication: Publication, prefix: str = "") -> list[Column]:
    locations = publication.locations
    short = {"latitude": "LAT", "longitude": "LONG"} if prefix else {}
    return [
        Column(
            prefix + short.get(axis, axis.upper()), axis, digits=6 if locations.geographic else 19
        )
        for axis in locations.axis_names
    ]


def _significance(publication: Publication) -> Iterator[Column]:
    yield Column(
        "P_VALUE", "p_value", digits=len(str(publication.result.analysis.replicates)), decimals=17
    )
    if publication.is_prospective:
        yield _whole("RECURR_INT", "recurrence_days")
    if publication.settings.report_gumbel:
        yield Column("GBL_PVALUE", "gumbel_p_value", decimals=17)


def _of_trends(publication: Publication, *columns: Column) -> Sequence[Column]:
    return columns if isinstance(publication.result.analysis.time, satpy.Trends) else ()


def _oliveira(publication: Publication) -> Iterator[Column]:
    report = publication.result.analysis.report
    if report.oliveira:
        digits = min(max(len(str(report.oliveira.samples - 1)), 2), 5)
        yield Column("F_HIERARCH" if report.hierarchical else "F_MLC", "oliveira_f", digits, digits)


def _figure_names(publication: Publication) -> list[str]:
    """A cluster has figures of its own only with one data set and no categories."""
    names = list(publication.result.strata.columns)
    return [] if publication.has_several_sets or "category" in names else names


def _zeroed(row: Record, *names: str) -> Record:
    """SaTScan writes 0 for these ratios where they are undefined."""
    return row | {name: 0.0 for name in names if name in row and math.isnan(row[name])}


def tabulated_clusters(publication: Publication) -> list[Record]:
    least = 0 if publication.result.analysis.iterate else LEAST_STATISTIC
    return [each for each in publication.clusters if each["statistic"] >= least]


def cluster_table(publication: Publication) -> Table:
    columns = [_CLUSTER, _id(publication), *_coordinates(publication)]
    if publication.is_elliptic:
        columns += [
            Column("E_MINOR", "radius"),
            Column("E_MAJOR", "major"),
            Column("E_ANGLE", "angle"),
            Column("E_SHAPE", "shape"),
        ]
    elif publication.has_coordinates:
        columns.append(Column("RADIUS", "radius"))
    columns += [Column("SPAN", "span")] if publication.has_coordinates else []
    columns += [
        Column(f"{end.upper()}_DATE", end, decimals=0, kind="C", width=16)
        for end in ("start", "end")
        if not isinstance(publication.result.analysis.model, satpy.ContinuousPoisson)
    ]
    columns.append(_whole("NUMBER_LOC", "locations"))
    if publication.is_likelihood:
        columns.append(Column("LLR", "llr", digits=6))
    if publication.is_elliptic or not publication.is_likelihood:
        columns.append(Column("TEST_STAT", "statistic", digits=6))
    columns += [
        *_significance(publication),
        *_present(_COL_FIGURES, _figure_names(publication)),
        *_of_trends(publication, *_TRENDS),
        _GINI,
    ]
    return Table(
        columns, [_cluster_row(publication, each) for each in tabulated_clusters(publication)]
    )


def _cluster_row(publication: Publication, cluster: Record) -> Record:
    row = {"gini": False} | _zeroed(cluster, "obs_over_exp", "relative_risk")
    row |= zip(("start", "end"), publication.period(cluster), strict=False)
    row |= {name: publication.listed_as(cluster).get(name) for name in ("span", "locations")}
    if cluster["kind"] == "temporal":
        return row | {"location": "All"}
    return {"radius": 0.0} | row | {"major": cluster.get("radius", 0.0) * cluster.get("shape", 1.0)}


def stratum_table(publication: Publication) -> Table:
    figures = _present(_SCI_FIGURES, publication.result.strata.columns)
    rows = []
    for cluster in tabulated_clusters(publication):
        seen: dict[int, int] = {}
        for row in publication.strata(cluster):
            seen[row["data_set"]] = seen.get(row["data_set"], 0) + 1
            labels = {
                "cluster": row["cluster"],
                "data_set": publication.set_numbers[row["data_set"] - 1],
            }
            shown = _zeroed(row, "obs_over_exp", "relative_risk") if row["contributes"] else {}
            if shown or "category" not in row:
                rows.append(shown | labels | {"category": seen[row["data_set"]]})
    return Table([_CLUSTER, _DATA_SET, _whole("CATEGORY", "category"), *figures], rows)


def member_table(publication: Publication) -> Table:
    names = _figure_names(publication)
    own = _present(_GIS_MEMBER_FIGURES, publication.result.members.columns if names else ())
    if "population" not in names:
        own = [column for column in own if column.source != "population"]
    if isinstance(publication.result.analysis.model, satpy.UniformTime):
        own = []
    own += _of_trends(publication, Column("LOC_TREND", "trend_inside"))
    trends = Column("CLU_TT_IN", "trend_inside"), Column("CLU_TT_OUT", "trend_outside")
    whole = [*_significance(publication), *_present(_GIS_CLUSTER_FIGURES, names)]
    whole += _of_trends(publication, *trends)
    columns = [
        *(_id(publication), _CLUSTER),
        *(column._replace(source=f"cluster_{column.source}") for column in whole),
        *(*own, *_coordinates(publication, "LOC_"), *_oliveira(publication), _GINI),
    ]
    rows = []
    for cluster in publication.clusters:
        shared = {
            f"cluster_{name}": value for name, value in _cluster_row(publication, cluster).items()
        }
        shared |= {"cluster": cluster["cluster"], "gini": cluster.get("gini", False)}
        figures = {each["id"]: each for each in publication.members(cluster)}
        for listed in publication.members(publication.listed_as(cluster)):
            if listed["id"] == listed["location"]:
                place = {
                    name: listed[name] for name in ("location", *publication.locations.axis_names)
                }
                rows.append(shared | place | _member_figures(figures.get(listed["id"], {})))
    return Table(columns, rows)


def _member_figures(member: Record) -> Record:
    if member.get("observations") == 0:
        return member
    means = ("mean", "weighted_mean") if "weighted_mean" in member else ()
    return _zeroed(member, "relative_risk", *means)


def location_table(publication: Publication) -> Table:
    table, identifier = publication.result.locations, _id(publication)
    figures = _present(_RR_MEANS if "mean" in table else (*_COUNTS, _RISK), table.columns)
    figures += [*_of_trends(publication, *_TRENDS), *_oliveira(publication)]
    shared = set(table["location"][table["id"] != table["location"]])
    if "observations" in table:
        shared |= set(table["location"][table["observations"] > table["distinct_observations"]])
    rows: list[Any] = table[table["id"] == table["location"]].to_dict("records")
    for row in rows:
        row |= _zeroed(row, "mean", "weighted_mean") | {
            "data_set": publication.set_numbers[row["data_set"] - 1]
        }
        if row["location"] in shared and len(f"{row['location']} et al") <= identifier.width:
            row["location"] = f"{row['location']} et al"
    return Table([identifier, *[_DATA_SET] * publication.has_several_sets, *figures], rows)


def replicate_table(publication: Publication, maxima: Iterable[float] | None = None) -> Table:
    if maxima is None:
        maxima = (
            each for found in publication.result.rounds for each in found.null.maxima.tolist()
        )
    column = Column("LLR" if publication.is_plain_likelihood else "TST_STAT", "statistic", digits=6)
    return Table([column], [{"statistic": each} for each in maxima])
