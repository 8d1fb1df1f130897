"""Bad projects for the analyses over time and the advanced ones are refused with their cause."""

import pytest

SPACE_TIME = "time/space-time-poisson"


@pytest.mark.parametrize(
    ("case", "file", "line", "words"),
    [
        (SPACE_TIME, "fever.cas", "Ash 1 2024/1", "outside the study period"),
        (SPACE_TIME, "fever.cas", "Ash 1 2023", "does not give the month"),
        ("time/prospective-permutation", "visits.cas", "Ash 1 2023/11/31", "2023/11/31"),
        ("time/trend-and-known-risks", "known.adj", "Ash 2 2021/1 2022/3", "outside the study"),
        ("time/trend-and-known-risks", "known.adj", "Pine 2 2022/1 2022/3", "Pine"),
        ("advanced/network", "fever.cas", "Pine 1 2023/1", "Pine"),
        ("advanced/network", "roads.nwk", "Ash Ash 3", "linked to itself"),
        ("advanced/network", "roads.nwk", "Ash Yew", "no distance"),
        ("advanced/meta-locations", "fever.cas", "Pine 1 2023/1", "Pine"),
        ("advanced/meta-locations", "valleys.met", "South Ash South", "contains itself"),
        ("advanced/meta-locations", "valleys.nbr", "West Cedar", "comes twice"),
        ("advanced/multiple-locations", "commuters.mlo", "C1 Pine", "Pine"),
        ("advanced/focal-times", "dated-centres.grd", "1 1 2021/1 2022/2 2022/3 2022/4", "2021/1"),
        ("advanced/power", "alternatives.ha", "Pine 2", "Pine"),
        ("advanced/power", "alternatives.ha", "Ash -2", "-2"),
        ("advanced/simulated-data", "replicates.txt", "1 2 3", "has 3 counts"),
        ("models/batched", "traps.cas", "Ash 1 10 2", "2"),
        ("models/continuous-poisson", "nests.geo", "N99 31 5", "in none of the polygons"),
    ],
)
def test_a_bad_row_names_its_line(copy_of, case, file, line, words):
    project = copy_of(case)
    number = project.append(file, line)
    assert words in project.refusal().partition(f"{file}, line {number}:")[2]
    assert not list(project.folder.glob("out*"))


def test_a_node_that_has_neither_coordinates_nor_a_distance_names_its_line(copy_of):
    project = copy_of("advanced/network")
    number = project.append("roads.nwk", "Ash Pine")
    said = project.refusal(CoordinatesFile="../../data/towns.geo", CoordinatesType=0)
    assert "Pine" in said.partition(f"roads.nwk, line {number}:")[2]


def test_overlapping_polygons_name_their_line(copy_of):
    project = copy_of("models/continuous-poisson")
    second = "Polygon2=x >= 25,y >= 15,x + y <= 60"
    text = project.text("case.prm").replace("y <= 20\n", f"y <= 20\n{second}\n")
    (project.folder / "case.prm").write_text(text)
    assert f"line {text.splitlines().index(second) + 1}: Polygon2 overlaps" in project.refusal()


@pytest.mark.parametrize(
    ("case", "keys"),
    [
        ("time/seasonal", {"TimeAggregationLength": 3}),  # SaTScan never ends
        ("time/prospective-temporal", {"AnalysisType": 7, "AdjustForWeeklyTrends": "y"}),
        (SPACE_TIME, {"TimeAggregationUnits": 1, "EndDate": "2023/2/28"}),  # an internal error
        (SPACE_TIME, {"IterativeScan": "y"}),
        (SPACE_TIME, {"IsotonicScan": 1}),
        (SPACE_TIME, {"CalculateOliveira": "y"}),
        (SPACE_TIME, {"TimeAggregationLength": 5, "MinimumTemporalClusterSize": 11}),
        ("time/flexible-windows", {"IntervalStartRange": "2022/1,2022/2"}),
        ("advanced/trends", {"TimeAggregationLength": 5}),
        ("advanced/multivariate", {"AnalysisType": 5}),
        ("advanced/meta-locations", {"PerformStandardDrilldown": "y"}),
        ("advanced/power", {"MonteCarloReps": 99}),
        ("advanced/simulated-data", {"IterativeScan": "y"}),
        ("models/normal-covariates", {"ReportGiniClusters": "y"}),
        ("models/rank", {"IterativeScan": "y"}),
    ],
)
def test_an_illegal_combination_names_its_keys(copy_of, case, keys):
    said = copy_of(case).refusal(**keys)
    assert all(f"{key}=" in said for key in keys)


def test_several_locations_on_a_network_need_no_coordinates(copy_of):
    """SaTScan crashes."""
    project = copy_of("advanced/multiple-locations")
    project.run(UseLocationsNetworkFile="y", LocationsNetworkFilename="../../data/roads.nwk")
    assert "Alder" in project.table("gis").query("CLUSTER == 1")["LOC_ID"].tolist()


def test_more_periods_than_memory_holds_are_refused_at_once(copy_of):
    keys = {"AnalysisType": 2, "StartDate": "1900/1/1", "MaxTemporalSize": 20000}
    said = copy_of("time/prospective-temporal").refusal(**keys)
    assert "MaxTemporalSize=20000" in said
    assert "too many periods" in said


def test_a_purely_temporal_scan_has_no_places_to_adjust_for(copy_of):
    assert "SpatialAdjustmentType=2" in copy_of("time/seasonal").run(SpatialAdjustmentType=2)
