"""Where SaTScan 10.3.2 looks wrong, and satpy can go either way."""

from dataclasses import dataclass, field
from enum import Enum


class Defect(Enum):
    GINI_CAPS_HIERARCHY = (
        "With Gini reporting, hierarchical clusters stop at the largest Gini size "
        "instead of the maximum size."
    )
    GINI_FORMULA = (
        "The Gini coefficient of Bernoulli, normal and exponential data is not the published one."
    )
    GUMBEL_OFF_FOR_MULTINOMIAL = (
        "A multinomial scan has no direction, yet asking for low or both turns Gumbel p-values off."
    )
    FIRST_FOUND_PERIOD = (
        "Purely temporal secondary clusters are the first periods found with a statistic above 1, "
        "not the best that remain."
    )
    LAST_INTERVAL_SKIPPED = (
        "A secondary cluster that follows a stronger one in the same place never includes "
        "the last time interval."
    )
    LAST_SHAPE_ONLY = "A centre's further periods are taken from the last ellipse shape only."
    FLEXIBLE_START = (
        "With a flexible window, replicates may not start in the last permitted interval "
        "although the data may, so p-values are too small."
    )
    STRICT_RISK_IN_REPLICATES = (
        "A window whose risk is exactly at the limit counts in the data but not in the replicates."
    )
    STRATIFIED_EXPECTED = (
        "With the time-stratified adjustment, a cluster's expected cases include all time after it."
    )
    STRATIFIED_DRIFT = (
        "Spatially stratified replicates do not keep each location's number of cases."
    )
    SEASON_LOSES_LAST = (
        "A seasonal Poisson scan leaves out the last day or month of the study period."
    )
    QUADRATIC_SHIFTED = "The quadratic trend is applied one interval away from where it was fitted."
    WEEKDAY_BLURRED = (
        "The Poisson weekday adjustment blurs each day with its neighbours, "
        "so part of the weekly pattern remains."
    )
    ONE_RISK_PER_INTERVAL = (
        "Where several known relative risks fall in one time interval of a location, "
        "only the latest is applied."
    )
    WEIGHTED_MEANS_OVERRUN = (
        "A weighted normal cluster's counts, means and variances include the interval after it."
    )
    NORMAL_MINIMA_SWAPPED = (
        "The normal model applies the minimum of cases for low clusters to high ones, and the "
        "reverse; so by default one extreme observation can be a high cluster."
    )
    NORMAL_MINIMA_IGNORED = "A scan of several normal data sets ignores the minimum of cases."
    FIT_WEIGHTS_INVERTED = (
        "The normal model fits covariates with the inverse of the weights, "
        "and then judges the fit with the weights."
    )
    ROUNDING_FOR_ZERO = (
        "A Bernoulli replicate in which no window counts scores a rounding error instead of 0."
    )
    ZERO_SUM_SKIPPED = "The normal model passes over windows whose values add up to exactly 0."
    ITERATED_ANNUAL_RATE = (
        "In an iterative scan, later clusters' annual rates count the cases already removed."
    )
    FIRST_PATH_KEPT = (
        "On a network, a location keeps the length of the first path that reaches it, "
        "even where another is shorter."
    )
    CENTRE_BY_ROW = (
        "With lists of neighbours, the rules on centres take the nth list to be centred on the "
        "nth location in the order of the IDs, not on the list's first."
    )
    TIED_BY_FIRST_SITE = (
        "On a network, observations with several locations enter a window together if they share "
        "their first location, not the one that the window has reached."
    )
    POWER_MIXES_NULL = (
        "The Gumbel estimate of power is fitted to the null replicates and the alternative's "
        "together, so it is too low."
    )
    ALTERNATIVE_UNADJUSTED = (
        "Where an alternative hypothesis gives a relative risk, the analysis's own adjustments "
        "are dropped from the expected cases."
    )
    DRILLDOWN_WEEKDAYS = (
        "A Bernoulli drilldown by weekday leaves out the day after the cluster, and mixes "
        "weekdays if the cluster is shorter than a week."
    )
    DRILLDOWN_CONTROLS = (
        "With several Bernoulli data sets, a cluster counts as having controls, and so gets a "
        "drilldown, only if some set's population there exceeds the first set's cases."
    )
    TREND_AT_AN_END = (
        "Where all cases of an area fall in the first or the last interval, its trend is scored "
        "as if it were a purely spatial cluster."
    )
    QUADRATIC_INTERCEPT = (
        "Quadratic trends are compared with the linear coefficient added to the intercept, "
        "which distorts the likelihood ratio."
    )
    SHARE_OF_RADIUS = (
        "The continuous Poisson model applies the largest size to a circle's radius, not to its "
        "area, so 50% means a quarter of the study area."
    )
    EXPECTED_BY_LOCATION = (
        "The expected count given for each location is the whole cluster's in the continuous "
        "Poisson model, and the number of batches in the batched model."
    )
    RANKS_AS_EXPECTED = (
        "The rank model takes sums of ranks for expected cases: it finds low values when asked "
        "for high ones and the reverse, measures size in ranks, and adds 1 to the sums it averages."
    )
    ROUGH_PREVALENCE = "The batched model's probabilities are fitted only to two or three digits."
    BATCHED_LOW_MINIMUM = (
        "The batched model applies the minimum of cases for high clusters to low ones too."
    )
    STRATIFIED_BATCHES_HIGH_ONLY = (
        "With the time-stratified adjustment, the batched model gives low clusters no score."
    )
    REGRESSION_REPLICATES = (
        "With covariates, the normal model's replicates score 0 (in SaTScan, all but a few), so "
        "every cluster gets the smallest p-value. Do not trust these p-values."
    )


@dataclass
class Defects:
    """Decides whether a scan repeats SaTScan's defects, and remembers those that it met."""

    corrected: bool
    met: list[Enum] = field(default_factory=list)

    def repeats(self, defect: Enum) -> bool:
        if not self.corrected and defect not in self.met:
            self.met.append(defect)
        return not self.corrected
