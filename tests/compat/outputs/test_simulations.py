import numpy as np
import pytest

SAVE = {"PrintSimulatedDataToFile": "y", "SimulatedDataOutputFilename": "drawn.txt"}
LOAD = {"SimulatedDataMethodType": 2, "SimulatedDataInputFilename": "drawn.txt", "RandomSeed": 1}


@pytest.mark.parametrize(
    "case",
    [
        "spatial/bernoulli-ellipses",
        "models/ordinal",
        "models/uniform-time",
        "time/space-time-poisson",
        "time/prospective-permutation",
        "time/temporal-quadratic-trend",
        "advanced/trends",
    ],
)
def test_saved_replicates_give_the_same_statistics_when_they_are_read_back(copy_of, case):
    project = copy_of(case)
    project.run(**SAVE)
    drawn = project.text("out.llr.txt")
    project.run(**LOAD)
    assert project.text("out.llr.txt") == drawn


def test_over_time_a_line_holds_a_locations_cases_from_each_interval_on(copy_of):
    project = copy_of("time/space-time-poisson")
    project.run(MonteCarloReps=9, **SAVE)
    tails = np.loadtxt(project.folder / "drawn.txt").reshape(9, 12, 24)
    assert tails[:, :, 0].sum(axis=1).tolist() == [220] * 9
    assert (np.diff(tails) <= 0).all()


def test_the_replicates_of_a_power_evaluation_are_read_back_too(copy_of):
    project = copy_of("advanced/power")
    project.run(
        ReportPowerEvaluationSimulationData="y",
        PowerEvaluationsSimulationOutputFilename="drawn.txt",
    )
    drawn = project.text("out.llr_ha.txt")
    project.run(
        PowerEvaluationsSimulationMethod=2,
        PowerEvaluationsSimulationSourceFilename="drawn.txt",
        RandomSeed=1,
    )
    assert project.text("out.llr_ha.txt") == drawn


def test_too_few_replicates_in_the_file_are_refused(copy_of):
    assert "hold 99 replicates" in copy_of("advanced/simulated-data").refusal(MonteCarloReps=999)
