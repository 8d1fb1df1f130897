"""Keys that say how clusters are tested and followed up."""

# ruff: noqa: RUF009 (a section returns a dataclass field)

from dataclasses import dataclass
from pathlib import Path

from compat.parameters.choices import (
    CriticalValues,
    Execution,
    Frequency,
    PowerEstimation,
    PowerMethod,
    PValues,
    Simulation,
)
from compat.parameters.keys import EndDate, Section
from compat.parameters.source import Source

_inference = Section("Inference")
_drilldown = Section("Cluster Drilldown")
_other = Section("Miscellaneous Analysis")
_power = Section("Power Evaluation")
_simulations = Section("Power Simulations")
_run = Section("Run Options")


@dataclass(frozen=True, kw_only=True)
class InferenceSettings:
    replicates: int = _inference("MonteCarloReps", 999, "Number of Monte Carlo replicates.")
    p_values: PValues = _inference("PValueReportType", PValues.DEFAULT, "Kind of p-value.")
    early_stop_threshold: int = _inference(
        "EarlyTerminationThreshold", 50, "Stop once this many replicates reach the top cluster."
    )
    report_gumbel: bool = _inference(
        "ReportGumbel", False, "Add Gumbel p-values to standard or sequential ones."
    )
    adjust_for_earlier: bool = _inference(
        "AdjustForEarlierAnalyses", False, "Adjust for earlier prospective analyses."
    )
    prospective_start: EndDate = _inference(
        "ProspectiveStartDate", 11322, "Date of the first of those analyses."
    )
    iterative: bool = _inference(
        "IterativeScan", False, "Remove the top cluster and scan again.", "SequentialScan"
    )
    max_iterations: int = _inference(
        "IterativeScanMaxIterations", 0, "Most scans to make.", "SequentialScanMaxIterations"
    )
    iterative_cutoff: float = _inference(
        "IterativeScanMaxPValue",
        0.05,
        "Cut-off that a cluster must meet for another scan.",
        "SequentialScanMaxPValue",
    )

    standard_drilldown: bool = _drilldown(
        "PerformStandardDrilldown", False, "Repeat the analysis inside each cluster."
    )
    bernoulli_drilldown: bool = _drilldown(
        "PerformBernoulliDrilldown", False, "Run a spatial Bernoulli scan inside each cluster."
    )
    drilldown_min_locations: int = _drilldown(
        "DrilldownMinimumClusterLocations", 2, "Fewest locations for a drilldown."
    )
    drilldown_min_cases: int = _drilldown(
        "DrilldownMinimumClusterCases", 10, "Fewest cases for a drilldown."
    )
    drilldown_cutoff: float = _drilldown(
        "DrilldownClusterCutoff",
        0.05,
        "Cut-off that a cluster must meet for a drilldown.",
        "DrilldownClusterPvalueCutoff",
    )

    oliveira: bool = _other("CalculateOliveira", False, "Compute Oliveira's F.")
    oliveira_replicates: int = _other("NumBootstrapReplications", 1000, "Bootstrap samples for it.")
    oliveira_cutoff: float = _other(
        "OliveiraPvalueCutoff", 0.05, "Largest p-value of the clusters that it counts."
    )
    frequency_unit: Frequency = _other(
        "ProspectiveFrequencyType",
        Frequency.SAME_AS_AGGREGATION,
        "Unit of the time between prospective analyses.",
    )
    frequency: int = _other("ProspectiveFrequency", 1, "Such units between two analyses.")

    power: bool = _power("PerformPowerEvaluation", False, "Estimate power.")
    power_method: PowerMethod = _power(
        "PowerEvaluationsMethod", PowerMethod.WITH_ANALYSIS, "Whether the data are scanned too."
    )
    power_total_cases: int = _power(
        "PowerEvaluationTotalCases", 600, "Total cases, without a case file."
    )
    critical_values: CriticalValues = _power(
        "CriticalValueType", CriticalValues.MONTE_CARLO, "Where critical values come from."
    )
    critical_value_05: float = _power("CriticalValue05", 0.0, "Given critical value at 0.05.")
    critical_value_01: float = _power("CriticalValue01", 0.0, "Given critical value at 0.01.")
    critical_value_001: float = _power("CriticalValue001", 0.0, "Given critical value at 0.001.")
    power_estimation: PowerEstimation = _power(
        "PowerEstimationType", PowerEstimation.MONTE_CARLO, "How power is estimated."
    )
    power_replicates: int = _power(
        "NumberPowerReplications", 1000, "Replicates for each alternative."
    )
    alternatives_file: Source | None = _power(
        "AlternativeHypothesisFilename", None, "Relative risks under each alternative."
    )
    power_simulation: Simulation = _power(
        "PowerEvaluationsSimulationMethod", Simulation.RANDOM, "Where those replicates come from."
    )
    power_simulation_file: Source | None = _power(
        "PowerEvaluationsSimulationSourceFilename", None, "Those replicates, ready made."
    )
    save_power_simulations: bool = _power(
        "ReportPowerEvaluationSimulationData", False, "Save those replicates."
    )
    power_simulation_output: Path | None = _power(
        "PowerEvaluationsSimulationOutputFilename", None, "Where to save them."
    )

    simulation: Simulation = _simulations(
        "SimulatedDataMethodType", Simulation.RANDOM, "Where null replicates come from."
    )
    simulation_file: Source | None = _simulations(
        "SimulatedDataInputFilename", None, "Null replicates, ready made."
    )
    save_simulations: bool = _simulations(
        "PrintSimulatedDataToFile", False, "Save the null replicates."
    )
    simulation_output: Path | None = _simulations(
        "SimulatedDataOutputFilename", None, "Where to save them."
    )

    seed: int = _run("RandomSeed", 12345678, "Seed of the random numbers.")
    random_seed: bool = _run("RandomlyGenerateSeed", False, "Choose a new seed for each run.")
    threads: int = _run("NumberParallelProcesses", 0, "Most threads to use; 0 for all cores.")
    suppress_warnings: bool = _run("SuppressWarnings", False, "Do not print warnings.")
    execution: Execution = _run(
        "ExecutionType", Execution.AUTOMATIC, "Order of work.", has_effect=False
    )
    log_history: bool = _run(
        "LogRunToHistoryFile", False, "Keep a history of runs.", has_effect=False
    )
