"""The columns of a text table that has no header, worked out from the report beside it."""

import re
from dataclasses import dataclass
from functools import cached_property

from compat.comparison.report import Report
from compat.comparison.versions import has_column

_TRENDS = "IN_TREND OUT_TREND IN_ITRCPT IN_LINEAR IN_QUAD OUT_ITRCPT OUT_LINEAR OUT_QUAD"
_YES = r"(Yes|y)\b"


def column_names(table: str, report: Report) -> list[str]:
    names = getattr(_Layout(report), table)().split()
    return [name for name in names if has_column(name, report.version)]


def _only(condition: object, names: str) -> str:
    return f" {names} " if condition else " "


@dataclass(frozen=True)
class _Layout:
    """Each table's method gives its names, between blanks."""

    report: Report

    def _says(self, pattern: str) -> bool:
        return bool(re.search(pattern, self.report.description))

    @cached_property
    def _fields(self) -> dict[str, str]:
        """What any cluster has, whatever the data set."""
        pairs = (pair for each in self.report.clusters for pair in each.fields.items())
        return {label.partition(" (set")[0]: value for label, value in pairs}

    @property
    def _has_risk(self) -> bool:
        return self._says("(Discrete|the) Poisson|Bernoulli")

    @property
    def _has_population(self) -> bool:
        is_temporal = self._says("Purely Temporal|Seasonal")
        return self._says("Bernoulli") or (self._has_risk and not is_temporal)

    @property
    def _has_categories(self) -> bool:
        return self._says("Ordinal|Multinomial")

    @property
    def _has_several_sets(self) -> bool:
        return self._says(r"using \d+ data sets")

    @property
    def _has_own_figures(self) -> bool:
        return not (self._has_categories or self._has_several_sets)

    @property
    def _is_weighted(self) -> bool:
        labels = (label for block in self.report.blocks.values() for label in block)
        return any(label.startswith("Total weights") for label in labels)

    def _axes(self, latitude: str, longitude: str, prefix: str = "") -> str:
        place = self._fields.get("Coordinates") or self._fields.get("Coordinates / radius", "")
        if re.search(r"\d [NS],", place):
            return f" {latitude} {longitude} "
        axes = ["X", "Y", *(f"Z{number}" for number in range(1, place.count(",")))]
        return _only(place, " ".join(prefix + axis for axis in axes))

    def _significance(self) -> str:
        return (
            " P_VALUE"
            + _only(self._says("Prospective"), "RECURR_INT")
            + _only("Gumbel P-value" in self._fields, "GBL_PVALUE")
        )

    def _oliveira(self) -> str:
        is_top_only = self.report.setting("Report ?Hierarchical ?Clusters", r"(No|n)\b")
        is_wanted = self.report.setting("Report Oliveira's F|CalculateOliveira", _YES)
        return _only(is_wanted, "F_MLC" if is_top_only else "F_HIERARCH")

    def _figures(self) -> str:
        if self._says("Normal"):
            return (
                " OBSERVED"
                + _only(self._is_weighted, "WEIGHT_IN")
                + "MEAN_IN MEAN_OUT VARIANCE STD"
                + _only(self._is_weighted, "W_MEAN_IN W_MEAN_OUT W_VARIANCE W_STD")
            )
        return (
            _only(self._says("Batched"), "BATCHES")
            + "OBSERVED EXPECTED ODE"
            + _only(self._says("Batched"), "PROB_P_IN PROB_P_OUT")
            + _only(self._has_risk or self._has_categories, "REL_RISK")
            + _only(self._has_population, "POPULATION")
        )

    def col(self) -> str:
        axes, is_elliptic = self._axes("LATITUDE", "LONGITUDE"), "Shape" in self._fields
        is_likelihood = "Log likelihood ratio" in self._fields
        size = "E_MINOR E_MAJOR E_ANGLE E_SHAPE" if is_elliptic else "RADIUS"
        return (
            "CLUSTER LOC_ID"
            + _only(axes.strip(), f"{axes} {size} SPAN")
            + _only(not self._says("Continuous"), "START_DATE END_DATE")
            + "NUMBER_LOC"
            + _only(is_likelihood, "LLR")
            + _only(is_elliptic or not is_likelihood, "TEST_STAT")
            + self._significance()
            + _only(self._has_own_figures, self._figures())
            + _only(self._says("Temporal Trends"), _TRENDS)
            + "GINI_CLUST"
        )

    def sci(self) -> str:
        has_percent = self._has_categories or self._says("Bernoulli")
        return "CLUSTER DATASET CATEGORY" + self._figures() + _only(has_percent, "PCT_CASES")

    def gis(self) -> str:
        whole, own = self._member_figures("CLU"), self._member_figures("LOC")
        if self._says("Normal"):
            whole = "CLU_OBS CLU_MEAN_I CLU_MEAN_O" + _only(
                self._is_weighted, "CL_WMEAN_I CL_WMEAN_O"
            )
            own = "LOC_OBS LOC_MEAN" + _only(self._is_weighted, "LOC_WMEAN")
        if self._says("Temporal Trends"):
            whole, own = f"{whole} CLU_TT_IN CLU_TT_OUT", f"{own} LOC_TREND"
        return (
            "LOC_ID CLUSTER"
            + self._significance()
            + _only(self._has_own_figures, whole + _only(not self._says("Uniform"), own))
            + self._axes("LOC_LAT", "LOC_LONG", prefix="LOC_")
            + self._oliveira()
            + "GINI_CLUST"
        )

    def _member_figures(self, prefix: str) -> str:
        risk = "RR" if self.report.version >= (9, 4, 0) else "RISK"
        names = "OBS EXP ODE" + _only(self._has_risk, risk) + _only(self._has_population, "POP")
        return " ".join(f"{prefix}_{name}" for name in names.split())

    def rr(self) -> str:
        figures = "OBSERVED EXPECTED ODE" + _only(not self._says("Permutation"), "REL_RISK")
        if self._says("Normal"):
            figures = "MEAN W_MEAN" if self._is_weighted else "MEAN STD"
        return (
            "LOC_ID"
            + _only(self._has_several_sets, "DATASET")
            + figures
            + _only(self._says("Temporal Trends"), _TRENDS)
            + self._oliveira()
        )

    def llr(self) -> str:
        tests = (each.fields for each in self.report.clusters if "Test statistic" in each.fields)
        is_plain = all(each["Test statistic"] == each.get("Log likelihood ratio") for each in tests)
        return "LLR" if is_plain else "TST_STAT"

    llr_ha = llr
