"""Keys that say what is reported."""

# ruff: noqa: RUF009 (a section returns a dataclass field)

from dataclasses import dataclass
from pathlib import Path

from compat.parameters.choices import (
    GiniReport,
    GraphedClusters,
    SecondaryClusters,
)
from compat.parameters.keys import Section

_output = Section("Output")
_spatial = Section("Spatial Output")
_temporal = Section("Temporal Output")
_other = Section("Other Output")
_mail = Section("Notifications", has_effect=False)


@dataclass(frozen=True, kw_only=True)
class OutputSettings:
    results_file: Path | None = _output(
        "ResultsFile", None, "The report; other results are named after it."
    )
    col_text: bool = _output(
        "MostLikelyClusterEachCentroidASCII", False, "Cluster table (.col.txt)."
    )
    col_dbase: bool = _output(
        "MostLikelyClusterEachCentroidDBase", False, "Cluster table (.col.dbf)."
    )
    sci_text: bool = _output(
        "MostLikelyClusterCaseInfoEachCentroidASCII",
        False,
        "Cases by cluster and data set (.sci.txt).",
    )
    sci_dbase: bool = _output(
        "MostLikelyClusterCaseInfoEachCentroidDBase",
        False,
        "Cases by cluster and data set (.sci.dbf).",
    )
    gis_text: bool = _output(
        "CensusAreasReportedClustersASCII", False, "Cluster members (.gis.txt)."
    )
    gis_dbase: bool = _output(
        "CensusAreasReportedClustersDBase", False, "Cluster members (.gis.dbf)."
    )
    rr_text: bool = _output(
        "IncludeRelativeRisksCensusAreasASCII", False, "Risk by location (.rr.txt)."
    )
    rr_dbase: bool = _output(
        "IncludeRelativeRisksCensusAreasDBase", False, "Risk by location (.rr.dbf)."
    )
    llr_text: bool = _output("SaveSimLLRsASCII", False, "Replicate maxima (.llr.txt).")
    llr_dbase: bool = _output("SaveSimLLRsDBase", False, "Replicate maxima (.llr.dbf).")
    kml: bool = _output("OutputGoogleEarthKML", False, "Clusters as KML.")
    shapefiles: bool = _output("OutputShapefiles", False, "Clusters as shapefiles.")
    cartesian_graph: bool = _output(
        "OutputCartesianGraph", False, "HTML plot of clusters in the plane."
    )
    html_map: bool = _output("OutputGoogleMaps", False, "HTML map of clusters.")

    hierarchical: bool = _spatial(
        "ReportHierarchicalClusters", True, "Report clusters by falling statistic."
    )
    secondary_clusters: SecondaryClusters = _spatial(
        "CriteriaForReportingSecondaryClusters",
        SecondaryClusters.NO_OVERLAP,
        "How far those clusters may overlap.",
    )
    gini: bool = _spatial(
        "ReportGiniClusters", False, "Report the clusters with the best Gini coefficient."
    )
    gini_sizes: tuple[float, ...] = _spatial(
        "SpatialMaxima",
        (1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 40, 50),
        "Sizes to compare, in percent.",
    )
    gini_report: GiniReport = _spatial(
        "GiniIndexClusterReportingType",
        GiniReport.OPTIMAL_ONLY,
        "Sizes whose clusters are reported.",
    )
    gini_cutoff: float = _spatial(
        "GiniIndexClustersPValueCutOff", 0.05, "Largest p-value of the clusters in a coefficient."
    )
    gini_coefficients: bool = _spatial(
        "ReportGiniIndexCoefficents", False, "Report each size's coefficient."
    )
    limit_reported: bool = _spatial(
        "UseReportOnlySmallerClusters", False, "Report only smaller clusters."
    )
    reported_max_share: float = _spatial(
        "MaxSpatialSizeInPopulationAtRisk_Reported",
        50.0,
        "Largest reported, in percent of those at risk.",
    )
    reported_use_max_circle: bool = _spatial(
        "UseMaxCirclePopulationFileOption_Reported",
        False,
        "Also limit them by the other population.",
    )
    reported_max_circle_share: float = _spatial(
        "MaxSizeInMaxCirclePopulationFile_Reported", 50.0, "Largest reported, in percent of it."
    )
    reported_use_max_radius: bool = _spatial(
        "UseDistanceFromCenterOption_Reported", False, "Also limit them by radius."
    )
    reported_max_radius: float = _spatial(
        "MaxSpatialSizeInDistanceFromCenter_Reported", 1.0, "Largest reported radius."
    )
    kml_locations: bool = _spatial("IncludeClusterLocationsKML", True, "Put locations in the KML.")
    kml_locations_threshold: int = _spatial(
        "ThresholdLocationsSeparateKML", 1000, "Locations above which they get their own KML file."
    )
    kmz: bool = _spatial("CompressKMLtoKMZ", False, "Write KMZ in place of KML.")
    launch_viewer: bool = _spatial(
        "LaunchMapViewer", True, "Open the map.", "LaunchKMLViewer", has_effect=False
    )

    temporal_graph: bool = _temporal(
        "OutputTemporalGraphHTML", False, "HTML graph of clusters over time."
    )
    graphed_clusters: GraphedClusters = _temporal(
        "TemporalGraphReportType", GraphedClusters.MOST_LIKELY, "Clusters to graph."
    )
    graph_count: int = _temporal("TemporalGraphMostMLC", 1, "How many the first few are.")
    graph_cutoff: float = _temporal(
        "TemporalGraphSignificanceCutoff", 0.05, "Cut-off for the significant ones."
    )

    report_critical_values: bool = _other("CriticalValue", False, "Report critical values.")
    report_rank: bool = _other("ReportClusterRank", False, "Report Monte Carlo ranks.")
    text_headers: bool = _other("PrintAsciiColumnHeaders", False, "Give text tables a header row.")
    title: str = _other("ResultsTitle", "", "Title of the report.")
    line_list_cutoff: float = _other(
        "CutoffClusterLinelistCSV", 1.0, "Cut-off for clusters in the line list."
    )

    email_always: bool = _mail(
        "EmailAlwaysSummary", False, "Mail after every run.", "EmailResultsSummary"
    )
    email_always_to: str = _mail("EmailAlwaysRecipients", "", "Who gets that mail.")
    email_on_cutoff: bool = _mail("EmailCutoffSummary", False, "Mail when a cluster is found.")
    email_on_cutoff_to: str = _mail(
        "EmailCutoffRecipients", "", "Who gets that mail.", "EmailSignificantRecipients"
    )
    email_cutoff: float = _mail("EmailCutoffValue", 0.05, "Cut-off for that cluster.")
    email_attach: bool = _mail("EmailAttachResults", False, "Attach the report.")
    email_results_path: bool = _mail("EmailIncludeResults", False, "Name the results folder.")
    email_custom: bool = _mail("CustomEmail", False, "Use your own wording.")
    email_subject: str = _mail(
        "CustomEmailSubjectLine", "", "Its subject.", "EmailSubjectLineSignificant"
    )
    email_body: str = _mail(
        "CustomEmailMessageBody", "", "Its text.", "EmailMessageBodySignificant"
    )
