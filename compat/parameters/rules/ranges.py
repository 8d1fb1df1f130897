"""The values that each number may take."""

from compat.parameters.normalise import SEED_LIMIT, seeds_needed
from compat.parameters.rules.rule import Rule

MAX_REPLICATES = 10_000_000
MAX_ITERATIONS = 32_000
MAX_ELLIPSE_SHAPES = 10
MAX_ELLIPSE_ANGLES = 3600


def _at_least(name: str, least: int) -> Rule:
    return Rule(name, lambda s: s.value(name) < least, f"too small. Use {least} or more.")


def _above(name: str, bound: int) -> Rule:
    return Rule(name, lambda s: s.value(name) <= bound, f"too small. Use more than {bound}.")


def _between(name: str, least: int, most: int) -> Rule:
    advice = f"out of range. Use a value from {least} to {most}."
    return Rule(name, lambda s: not least <= s.value(name) <= most, advice)


def _percent(name: str) -> Rule:
    advice = "out of range. Use a percentage above 0 and at most 100."
    return Rule(name, lambda s: not 0 < s.value(name) <= 100, advice)


def _hundreds(name: str) -> Rule:
    advice = f"use a multiple of 100, from 100 to {MAX_REPLICATES}."
    return Rule(name, lambda s: s.value(name) not in range(100, MAX_REPLICATES + 1, 100), advice)


def _cutoff(name: str) -> Rule:
    return Rule(
        f"{name} analysis",
        lambda s: s.value(name) < 1 if s.is_prospective else not 0 <= s.value(name) <= 1,
        lambda s: (
            "in a prospective analysis this is a recurrence interval in days. Use 1 or more."
            if s.is_prospective
            else "in a retrospective analysis this is a p-value. Use a value from 0 to 1."
        ),
    )


def _within_scanned(name: str, *, switch: str | None = None) -> Rule:
    return Rule(
        f"reported_{name} {name}",
        lambda s: (not switch or s.value(switch)) and s.value(f"reported_{name}") > s.value(name),
        "clusters larger than those scanned cannot be reported. Lower the reported size.",
    )


RULES = (
    _percent("max_share"),
    _percent("max_circle_share"),
    _above("max_radius", 0),
    _percent("reported_max_share"),
    _percent("reported_max_circle_share"),
    _above("reported_max_radius", 0),
    _within_scanned("max_share"),
    _within_scanned("max_circle_share", switch="use_max_circle"),
    _within_scanned("max_radius", switch="use_max_radius"),
    Rule(
        "ellipse_shapes",
        lambda s: len(s.ellipse_shapes) > MAX_ELLIPSE_SHAPES or min(s.ellipse_shapes) < 1,
        f"give at most {MAX_ELLIPSE_SHAPES} shapes, each 1 or more.",
    ),
    Rule(
        "ellipse_angles",
        lambda s: not all(1 <= count <= MAX_ELLIPSE_ANGLES for count in s.ellipse_angles),
        f"give each shape from 1 to {MAX_ELLIPSE_ANGLES} angles.",
    ),
    Rule(
        "ellipse_angles ellipse_shapes",
        lambda s: len(s.ellipse_angles) != len(s.ellipse_shapes),
        "the lists differ in length. Give one number of angles for each shape.",
    ),
    Rule(
        "gini_sizes max_share",
        lambda s: s.max_share > 0 and min(s.gini_sizes, default=0) <= 0,
        "Gini sizes must be above 0, and one at least within the largest reported size. Fix them.",
    ),
    _between("gini_cutoff", 0, 1),
    _above("trend_percent", -100),
    _at_least("min_cases_high", 2),
    _at_least("min_cases_low", 0),
    _at_least("high_risk_threshold", 1),
    _between("low_risk_threshold", 0, 1),
    _between("replicates", 0, MAX_REPLICATES),
    Rule(
        "early_stop_threshold replicates",
        lambda s: not 1 <= s.early_stop_threshold <= s.replicates,
        "use a threshold from 1 to the number of replicates.",
    ),
    Rule(
        "seed replicates",
        lambda s: s.replicates <= MAX_REPLICATES and not 0 < s.seed < SEED_LIMIT - seeds_needed(s),
        lambda s: f"out of range. Use a seed from 1 to {SEED_LIMIT - seeds_needed(s) - 1}.",
    ),
    _at_least("threads", 0),
    _at_least("frequency", 1),
    _between("max_iterations", 0, MAX_ITERATIONS),
    _cutoff("iterative_cutoff"),
    _at_least("drilldown_min_locations", 2),
    _at_least("drilldown_min_cases", 10),
    _cutoff("drilldown_cutoff"),
    _hundreds("oliveira_replicates"),
    _between("oliveira_cutoff", 0, 1),
    _hundreds("power_replicates"),
    _at_least("power_total_cases", 1),
    _at_least("critical_value_05", 0),
    _at_least("critical_value_01", 0),
    _at_least("critical_value_001", 0),
    _at_least("kml_locations_threshold", 0),
    _at_least("graph_count", 0),
    _cutoff("graph_cutoff"),
    _cutoff("line_list_cutoff"),
)
