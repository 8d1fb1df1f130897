"""Keys that say what the data are."""

# ruff: noqa: RUF009 (a section returns a dataclass field)

from dataclasses import dataclass
from pathlib import Path

from compat.parameters.choices import (
    Coordinates,
    DataSetPurpose,
    MultipleLocations,
    Strictness,
    TimeUnit,
)
from compat.parameters.keys import Date, EndDate, Section
from compat.parameters.source import Source

_input = Section("Input")
_sets = Section("Multiple Data Sets")
_checking = Section("Data Checking")
_neighbors = Section("Spatial Neighbors")
_network = Section("Locations Network")
_line_list = Section("Line List")
_polygons = Section("Polygons")


@dataclass(frozen=True, kw_only=True)
class DataSetFiles:
    """One data set. From the second on, keys end in its number, as in CaseFile2."""

    cases: Source | None = _input("CaseFile", None, "Cases, or observations.")
    controls: Source | None = _input("ControlFile", None, "Controls, for the Bernoulli model.")
    population: Source | None = _input("PopulationFile", None, "Population, for the Poisson model.")
    name: str = "Data Set #1"


@dataclass(frozen=True, kw_only=True)
class InputSettings:
    data_sets: tuple[DataSetFiles, ...] = (DataSetFiles(),)

    precision: TimeUnit = _input("PrecisionCaseTimes", TimeUnit.YEAR, "Precision of case dates.")
    start_date: Date = _input("StartDate", 10957, "First day of the study period.")
    end_date: EndDate = _input("EndDate", 11322, "Last day of the study period.")
    coordinates_file: Source | None = _input("CoordinatesFile", None, "Where locations lie.")
    coordinates: Coordinates = _input(
        "CoordinatesType", Coordinates.LATITUDE_LONGITUDE, "Kind of coordinates."
    )
    use_grid: bool = _input("UseGridFile", False, "Centre windows on the grid file's points.")
    grid_file: Source | None = _input("GridFile", None, "Points on which to centre windows.")

    data_set_purpose: DataSetPurpose = _sets(
        "MultipleDataSetsPurposeType", DataSetPurpose.MULTIVARIATE, "How several data sets combine."
    )

    period_check: Strictness = _checking(
        "StudyPeriodCheckType", Strictness.STRICT, "Refuse, or leave out, rows outside the period."
    )
    location_check: Strictness = _checking(
        "GeographicalCoordinatesCheckType", Strictness.STRICT, "Refuse, or leave out, unknown IDs."
    )

    use_neighbors: bool = _neighbors(
        "UseNeighborsFile", False, "Take windows from the neighbours file."
    )
    neighbors_file: Source | None = _neighbors(
        "NeighborsFilename", None, "Each centre's neighbours, nearest first."
    )
    use_meta_locations: bool = _neighbors(
        "UseMetaLocationsFile", False, "Read the meta locations file."
    )
    meta_locations_file: Source | None = _neighbors(
        "MetaLocationsFilename", None, "Named groups of locations."
    )
    multiple_locations: MultipleLocations = _neighbors(
        "MultipleCoordinatesType",
        MultipleLocations.ONLY_ONE,
        "How many of an observation's locations a window must hold.",
    )
    multiple_locations_file: Source | None = _neighbors(
        "MultipleLocationsFile", None, "The locations of each observation."
    )

    use_network: bool = _network(
        "UseLocationsNetworkFile", False, "Measure distance along a network."
    )
    network_file: Source | None = _network(
        "LocationsNetworkFilename", None, "The network's links and their lengths."
    )

    line_list_cache: Path | None = _line_list(
        "LineListIndividualCache",
        None,
        "File of people seen in earlier runs.",
        "LineListEventCache",
    )

    polygons: tuple[str, ...] = _polygons(
        "Polygon", (), "Polygon1, Polygon2, ...: inequalities that bound a part of the study area."
    )
