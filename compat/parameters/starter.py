"""The short, explained parameter file that `satpy init` writes."""

import textwrap
from itertools import groupby

from compat.parameters.settings import KEYS
from compat.parameters.writing import VERSION_TEXT, help_text

_INTRODUCTION = """\
; A purely spatial Poisson scan. Name your files below, then:
;   satpy check FILE.prm    to check the settings and the data
;   satpy FILE.prm          to run the analysis
; A line that starts with ; is a comment. A key that is left out takes its default.
"""

# Each field's value, and advice to add to its help.
_STARTER = {
    "cases": ("cases.csv", "Columns: location ID, count, then a date if dates are used."),
    "controls": ("", "Columns as for cases."),
    "population": ("population.csv", "Columns: location ID, year, population."),
    "coordinates_file": ("coordinates.csv", "Columns: ID, then latitude, longitude or x, y."),
    "coordinates": ("1", ""),
    "precision": ("0", ""),
    "start_date": ("2020/1/1", "Write year/month/day."),
    "end_date": ("2020/12/31", ""),
    "analysis": ("1", ""),
    "model": ("0", ""),
    "scan_areas": ("1", ""),
    "aggregation_unit": ("0", "Only for analyses with time."),
    "aggregation_length": ("1", ""),
    "max_share": ("50", ""),
    "replicates": ("999", "With 999, p-values have three decimals."),
    "results_file": ("results.txt", ""),
    "col_text": ("y", ""),
    "gis_text": ("y", ""),
    "html_map": ("y", ""),
    "text_headers": ("y", ""),
}


def starter_text() -> str:
    rows = [_INTRODUCTION]
    for section, names in groupby(_STARTER, key=lambda name: KEYS[name].section):
        rows.append(f"[{section}]")
        for name in names:
            value, advice = _STARTER[name]
            rows += (f"; {row}" for row in textwrap.wrap(f"{help_text(name)} {advice}", 90))
            rows.append(f"{KEYS[name].name}={value}")
        rows.append("")
    return "\n".join([*rows, "[System]", f"Version={VERSION_TEXT}", ""])
