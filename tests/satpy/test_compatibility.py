"""Options that do not go together are refused, and none is ignored."""

import pandas as pd
import pytest

import satpy
from tests.satpy import worked

STREET = worked.street([14, 9, 11, 6]).assign(day=range(4))
POISSON = satpy.Poisson("cases", "people")
DAYS = satpy.Retrospective("day", unit="generic")
TRENDS = satpy.Trends("day", unit="generic")
STEPS = satpy.Circles(isotonic=True)
POWER = satpy.PowerEvaluation(alternatives=[pd.DataFrame({"id": ["a"], "risk": [2]})])


@pytest.mark.parametrize(
    ("model", "options", "words"),
    [
        ([POISSON, satpy.Rank("cases")], {}, "same kind of model"),
        (satpy.Permutation(), {}, "needs both where= and time="),
        (satpy.UniformTime(), {}, "cannot make a spatial scan"),
        (satpy.Rank("cases"), {"iterate": satpy.Iterate()}, "cannot be iterated"),
        (satpy.Normal("cases"), {"restrict": satpy.Restrictions(min_risk_high=2)}, "no risk"),
        (satpy.Ordinal("cases"), {"restrict": satpy.Restrictions(min_cases_high=3)}, "no minimum"),
        (satpy.Normal("cases"), {"adjust": satpy.Adjustments(time="quadratic")}, "time=quadratic"),
        ([satpy.Ordinal("cases")] * 2, {"combine": "adjustment"}, "cannot combine"),
        ([satpy.Batched("people", "cases")] * 2, {}, 'need combine="adjustment"'),
        ([POISSON] * 2, {"report": satpy.Reporting(gini=satpy.Gini())}, "no Gini coefficient"),
        ([POISSON] * 2, {"window": STEPS}, "one data set"),
        (satpy.Bernoulli("cases", "people"), {"time": TRENDS}, "Poisson model"),
        (satpy.Bernoulli("cases", "people"), {"power": POWER}, "ordinary Poisson scans"),
        (POISSON, {"time": satpy.Trends("day", quadratic=True)}, 'direction="both"'),
        (POISSON, {"time": satpy.Seasonal("day")}, "takes no where="),
        (POISSON, {"time": DAYS, "window": STEPS}, "must be purely spatial"),
        (POISSON, {"time": DAYS, "iterate": satpy.Iterate()}, "needs the Permutation model"),
        (POISSON, {"adjust": satpy.Adjustments(weekday=True)}, "Only known risks"),
        (POISSON, {"report": satpy.Reporting(max_share=60)}, "more than the scanned"),
        (POISSON, {"report": satpy.Reporting(oliveira=satpy.Oliveira())}, "99 replicates"),
        (POISSON, {"power": POWER}, "999 replicates"),
        (POISSON, {"iterate": satpy.Iterate(min_recurrence=100)}, "for prospective scans"),
        (POISSON, {"drilldown": satpy.Drilldown(min_recurrence=100)}, "for prospective scans"),
        (POISSON, {"drilldown": satpy.Drilldown(bernoulli=True)}, "space-time scan"),
    ],
)
def test_refusals(model, options, words):
    with pytest.raises(satpy.InputError, match=words):
        worked.scan(STREET, model, STREET, **options)
