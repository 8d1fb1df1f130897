"""The numbered choices of a parameter file. Each value is the number that SaTScan uses."""

from enum import IntEnum


class Analysis(IntEnum):
    SPATIAL = 1
    TEMPORAL = 2
    SPACE_TIME = 3
    PROSPECTIVE_SPACE_TIME = 4
    SPATIAL_VARIATION_IN_TRENDS = 5
    PROSPECTIVE_TEMPORAL = 6
    SEASONAL = 7


class Model(IntEnum):
    POISSON = 0
    BERNOULLI = 1
    PERMUTATION = 2
    ORDINAL = 3
    EXPONENTIAL = 4
    NORMAL = 5
    CONTINUOUS_POISSON = 6
    MULTINOMIAL = 7
    RANK = 8
    UNIFORM_TIME = 9
    BATCHED = 10


class ScanAreas(IntEnum):
    HIGH = 1
    LOW = 2
    BOTH = 3


class TimeUnit(IntEnum):
    NONE = 0
    YEAR = 1
    MONTH = 2
    DAY = 3
    GENERIC = 4


class Coordinates(IntEnum):
    CARTESIAN = 0
    LATITUDE_LONGITUDE = 1


class DataSetPurpose(IntEnum):
    MULTIVARIATE = 0
    ADJUSTMENT = 1


class Strictness(IntEnum):
    STRICT = 0
    RELAXED = 1


class MultipleLocations(IntEnum):
    ONLY_ONE = 0
    AT_LEAST_ONE = 1
    ALL = 2


class WindowShape(IntEnum):
    CIRCLE = 0
    ELLIPSE = 1


class Penalty(IntEnum):
    NONE = 0
    MEDIUM = 1
    STRONG = 2


class RiskShape(IntEnum):
    STANDARD = 0
    ISOTONIC = 1


class TemporalSizeUnit(IntEnum):
    PERCENT = 0
    TIME = 1


class TimeWindows(IntEnum):
    ALL = 0
    ALIVE = 1
    FLEXIBLE = 2


class TimeAdjustment(IntEnum):
    NONE = 0
    NONPARAMETRIC = 1
    GIVEN_LOG_LINEAR = 2
    FITTED_LOG_LINEAR = 3
    STRATIFIED = 4
    FITTED_QUADRATIC = 5


class SpatialAdjustment(IntEnum):
    NONE = 0
    STRATIFIED = 1
    NONPARAMETRIC = 2


class Trend(IntEnum):
    LINEAR = 0
    QUADRATIC = 1


class PValues(IntEnum):
    DEFAULT = 0
    STANDARD = 1
    SEQUENTIAL = 2
    GUMBEL = 3


class Frequency(IntEnum):
    SAME_AS_AGGREGATION = 0
    DAILY = 1
    WEEKLY = 2
    MONTHLY = 3
    QUARTERLY = 4
    YEARLY = 5


class PowerMethod(IntEnum):
    WITH_ANALYSIS = 0
    ONLY_WITH_CASE_FILE = 1
    ONLY_WITH_TOTAL_CASES = 2


class CriticalValues(IntEnum):
    MONTE_CARLO = 0
    GUMBEL = 1
    GIVEN = 2


class PowerEstimation(IntEnum):
    MONTE_CARLO = 0
    GUMBEL = 1


class Simulation(IntEnum):
    RANDOM = 0
    ALTERNATIVE_HYPOTHESIS = 1
    FROM_FILE = 2


class SecondaryClusters(IntEnum):
    NO_OVERLAP = 0
    NO_CENTRES_IN_OTHER = 1
    NO_CENTRES_IN_MORE_LIKELY = 2
    NO_CENTRES_IN_LESS_LIKELY = 3
    NO_PAIRS_OF_CENTRES = 4
    UNRESTRICTED = 5


class GiniReport(IntEnum):
    OPTIMAL_ONLY = 0
    ALL_SIZES = 1


class GraphedClusters(IntEnum):
    MOST_LIKELY = 0
    FIRST_FEW = 1
    SIGNIFICANT = 2


class Execution(IntEnum):
    AUTOMATIC = 0
    BY_REPLICATE = 1
    BY_CENTRE = 2


def label(choice: IntEnum) -> str:
    """A choice in words, for messages and the reference page."""
    words = choice.name.lower().replace("_", " ")
    for name in ("Poisson", "Bernoulli", "Gumbel", "Monte Carlo", "Cartesian"):
        words = words.replace(name.lower(), name)
    words = words.replace("latitude longitude", "latitude/longitude")
    for compound in ("space-time", "log-linear"):
        words = words.replace(compound.replace("-", " "), compound)
    return words
