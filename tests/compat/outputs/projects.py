"""The projects in fixtures/, run with further outputs."""

import shutil
import warnings
from contextlib import chdir
from pathlib import Path
from typing import NamedTuple

import lxml.html
import pandas as pd
from lxml import etree

import compat
import satpy

FIXTURES = Path(__file__).parents[3] / "fixtures"
ON_THE_GLOBE = {"CoordinatesFile": "../../data/towns-degrees.geo", "CoordinatesType": 1}
AWKWARD = ["<script>alert(1)</script>", "]]>", "a\"b'c&amp;", "=1+1", "Łódź", "</title>$[name]"]


class Run(NamedTuple):
    result: satpy.Result
    folder: Path
    warnings: str

    def kml(self, name="out.kml"):
        return without_namespace(etree.parse(self.folder / name).getroot())

    def page(self, name):
        return lxml.html.parse(self.folder / name).getroot()

    def names(self, pattern):
        return sorted(each.name for each in self.folder.glob(pattern))


class Projects:
    def __init__(self, folder):
        self.root = shutil.copytree(FIXTURES, folder, ignore=shutil.ignore_patterns("expected"))
        self.data = self.root / "data"

    def run(self, case, **keys):
        with chdir(self.root / case), warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            result = compat.run(self.root / case / "case.prm", **keys)
        return Run(result, self.root / case, "\n".join(str(each.message) for each in caught))

    def move_east(self, degrees):
        path = self.data / "towns-degrees.geo"
        towns = pd.read_csv(path, sep=" ", names=["id", "latitude", "longitude"])
        towns["longitude"] = (towns["longitude"] + degrees + 180) % 360 - 180
        towns.to_csv(path, sep=" ", header=False, index=False)

    def place_people(self):
        """Give each person in the line list coordinates, and return its table."""
        people = pd.read_csv(self.data / "visits.csv")
        people["north"], people["east"] = 44 + people.index / 1000, "7,25"
        people.loc[0, ["age", "person"]] = AWKWARD[:2]
        people.loc[1, "east"] = "unknown"
        people.to_csv(self.data / "visits.csv", index=False)
        prm = self.root / "advanced" / "line-list" / "case.prm"
        columns = '3:3:"Age",5:1:"North",6:2:"East"'
        prm.write_text(prm.read_text().replace('3:3:"Age"', columns))
        return people


def without_namespace(root):
    assert root.tag == "{http://www.opengis.net/kml/2.2}kml"
    for element in root.iter():
        element.tag = etree.QName(element).localname
    return root


def scan_of(ids, cases=40):
    """Places in a row, of which the first three are a cluster."""
    towns = pd.DataFrame({"id": ids, "latitude": 50.0, "people": 1000, "cases": 10})
    towns["longitude"] = towns.index**1.1 / 10
    towns.loc[:2, "cases"] = cases
    where = satpy.LatLong("latitude", "longitude", id="id")
    return satpy.scan(towns, satpy.Poisson("cases", "people"), where=where, replicates=99)
