"""Which windows count as a project's clusters, and which of those it reports."""

from typing import Any

import satpy
from compat.parameters import Settings
from compat.parameters.choices import GiniReport, SecondaryClusters
from compat.parameters.usage import is_used

_OVERLAP = {
    SecondaryClusters.NO_OVERLAP: "none",
    SecondaryClusters.NO_CENTRES_IN_OTHER: "no-centres-in-other",
    SecondaryClusters.NO_CENTRES_IN_MORE_LIKELY: "no-centres-in-more-likely",
    SecondaryClusters.NO_CENTRES_IN_LESS_LIKELY: "no-centres-in-less-likely",
    SecondaryClusters.NO_PAIRS_OF_CENTRES: "no-mutual-centres",
    SecondaryClusters.UNRESTRICTED: "any",
}


def restrictions(settings: Settings) -> satpy.Restrictions:
    if not any(is_used(settings, f"min_cases_{side}") for side in ("high", "low")):
        return satpy.Restrictions()
    return satpy.Restrictions(
        min_cases_high=settings.min_cases_high,
        min_cases_low=settings.min_cases_low,
        min_risk_high=settings.high_risk_threshold if settings.limit_high_risk else None,
        max_risk_low=settings.low_risk_threshold if settings.limit_low_risk else None,
    )


def reporting(settings: Settings) -> satpy.Reporting:
    if settings.is_purely_temporal:
        return satpy.Reporting()
    options: dict[str, Any] = {"overlap": _OVERLAP[settings.secondary_clusters]}
    if is_used(settings, "reported_max_share"):
        options["max_share"] = settings.reported_max_share
    if settings.reported_use_max_radius:
        options["max_distance"] = settings.reported_max_radius
    if settings.reported_use_max_circle:
        options["max_reference_share"] = settings.reported_max_circle_share
    if settings.gini:
        all_sizes = settings.gini_report is GiniReport.ALL_SIZES
        options["gini"] = satpy.Gini(
            sizes=settings.gini_sizes, alpha=settings.gini_cutoff, all_sizes=all_sizes
        )
    if settings.oliveira:
        samples, alpha = settings.oliveira_replicates, settings.oliveira_cutoff
        options["oliveira"] = satpy.Oliveira(samples=samples, alpha=alpha)
    return satpy.Reporting(hierarchical=settings.hierarchical, **options)
