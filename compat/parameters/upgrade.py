"""Restates the entries of an older parameter file in the current version's keys."""

from collections.abc import Callable
from dataclasses import replace

from compat.parameters.entries import Entries, Entry
from compat.parameters.keys import Version
from compat.parameters.settings import Settings
from compat.parameters.values import bare, read_number, read_switch

Report = Callable[[str, Entry], None]

# By MaxSpatialSizeInterpretation: the field that holds the size, and the switch for it.
_SIZE_FIELDS = {
    "0": ("max_share", None),
    "1": ("max_radius", "use_max_radius"),
    "2": ("max_circle_share", "use_max_circle"),
}


def upgrade(entries: Entries, version: Version, *, warn: Report, fault: Report) -> Entries:
    """Entries whose keys and values mean what they would in the current version."""
    old = _OldFile(dict(entries), warn, fault)
    if version < (3, 0):
        old.restate_version_2()
    if version[0] == 4:
        old.restate_precision()
    if version < (6, 1):
        old.restate_ellipses()
    if version < (7, 0):
        old.restate_sizes()
    if version < (9, 2):
        old.drop_gini()
    if version[:2] == (10, 1):
        old.restate_alerts()
    old.restate_early_termination()
    old.warn_of_leftovers()
    return old.entries


class _OldFile:
    def __init__(self, entries: Entries, warn: Report, fault: Report) -> None:
        self.entries = entries
        self.warn = warn
        self.fault = fault

    def text(self, key: str) -> str:
        return bare(self.entries[key].text) if key in self.entries else ""

    def is_on(self, key: str) -> bool:
        try:
            return read_switch(self.text(key) or "n")
        except ValueError as error:
            self.fault(str(error), self.entries[key])
            return False

    def offer(self, name: str, origin: Entry, text: str | None = None) -> None:
        """Set a field from an older entry, unless the file also has its current key."""
        entry = origin if text is None else replace(origin, key=Settings.key(name), text=text)
        self.entries.setdefault(Settings.key(name), entry)

    def restate_version_2(self) -> None:
        analysis = self.entries["AnalysisType"]
        swapped = {"2": "3", "3": "2"}.get(self.text("AnalysisType"), analysis.text)
        self.entries["AnalysisType"] = replace(analysis, text=swapped)
        self.offer("secondary_clusters", analysis, "5")

    def restate_precision(self) -> None:
        """Version 4 took the precision of case dates, if there were any, from the intervals."""
        key, unit = Settings.key("precision"), self.entries.get(Settings.key("aggregation_unit"))
        if self.text(key) == "0":
            return
        if self.text("AnalysisType") in ("", "1"):
            self.entries.pop(key, None)  # which leaves years
        elif unit:
            self.entries[key] = unit

    def restate_ellipses(self) -> None:
        count = self.text("NumberOfEllipses")
        if entry := self.entries.pop("NumberOfEllipses", None):
            several = count.isdecimal() and count.strip("0")
            self.offer("window_shape", entry, "1" if several else None)
        key = Settings.key("penalty")
        if key in self.entries:
            self.entries[key] = replace(self.entries[key], text="2" if self.is_on(key) else "0")

    def restate_sizes(self) -> None:
        """One size and its unit became a key for each unit."""
        unit = self.entries.get("MaxSpatialSizeInterpretation")
        reported_unit = self.entries.get("MaxReportedSpatialSizeInterpretation")
        self._restate_size("MaxGeographicSize", unit, "")
        reported = self.entries.get("MaxReportedGeoClusterSize")
        if reported and not reported_unit and self.is_on(Settings.key("limit_reported")):
            self.warn("used, in the unit of MaxGeographicSize. SaTScan 10 ignores it.", reported)
        self._restate_size("MaxReportedGeoClusterSize", reported_unit or unit, "reported_")

    def _restate_size(self, key: str, unit: Entry | None, prefix: str) -> None:
        size = self.entries.pop(key, None)
        if size is None:
            return
        if unit and bare(unit.text) not in _SIZE_FIELDS:
            self.fault("use 0 for percent, 1 for distance or 2 for the max circle file.", unit)
            return
        name, switch = _SIZE_FIELDS[bare(unit.text) if unit else "0"]
        self.offer(prefix + name, size)
        if switch:
            self.offer(prefix + switch, size, "y")

    def drop_gini(self) -> None:
        key = Settings.key("gini")
        if self.is_on(key):
            remedy = "ignored, as in any file older than 9.2. Set Version=10.3.2 to use it."
            self.warn(remedy, self.entries[key])
        self.entries.pop(key, None)

    def restate_alerts(self) -> None:
        """Version 10.1 had one idea of a significant cluster, for mail and line lists."""
        if self.text(Settings.key("email_on_cutoff_to")):
            self.offer("email_on_cutoff", self.entries[Settings.key("email_on_cutoff_to")], "y")
        is_prospective = self.text("AnalysisType") in ("4", "6")
        measure = "Recurrence" if is_prospective else "Pvalue"
        cutoff = self.entries.get(f"ClusterSignificance{measure}Cutoff")
        if cutoff is None or not self.is_on(f"ClusterSignificanceBy{measure}"):
            return
        if is_prospective and self.text("ClusterSignificanceRecurrenceCutoffType") == "1":
            self._restate_years(cutoff)
        else:
            self.offer("line_list_cutoff", cutoff)

    def _restate_years(self, cutoff: Entry) -> None:
        try:
            days = f"{365 * read_number(bare(cutoff.text)):g}"
        except ValueError:
            self.offer("line_list_cutoff", cutoff)  # refused later, if a line list needs it
            return
        self.warn(f"these years are read as {days} days. SaTScan 10.3 takes them for days.", cutoff)
        self.offer("line_list_cutoff", cutoff, days)

    def restate_early_termination(self) -> None:
        if Settings.key("p_values") not in self.entries and self.is_on(
            "EarlySimulationTermination"
        ):
            self.offer("p_values", self.entries["EarlySimulationTermination"], "2")

    def warn_of_leftovers(self) -> None:
        successors = {
            "MaxGeographicSize": "max_share",
            "MaxReportedGeoClusterSize": "reported_max_share",
            "NumberOfEllipses": "window_shape",
        }
        for key, name in successors.items():
            if key in self.entries:
                remedy = (
                    f"ignored, as the file's version has no such key. Use {Settings.key(name)}."
                )
                self.warn(remedy, self.entries[key])
        if self.is_on("PValues2PrespecifiedLLRs"):
            remedy = "ignored. For critical values of your own, see PerformPowerEvaluation."
            self.warn(remedy, self.entries["PValues2PrespecifiedLLRs"])
