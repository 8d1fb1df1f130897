"""The main report of SaTScan 9 and 10, or of satpy, as labelled texts."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from compat.parameters.keys import CURRENT_VERSION, Version
from compat.problems import Problem, ProjectError
from compat.sources.limits import read_bytes
from compat.sources.text import decode

RUN_ON = "Program run on"

_BANNER = re.compile(r"^\s*(?:SaTScan v(\d+(?:\.\d+){0,2})|satpy \d).*", re.MULTILINE)
_LABELLED = re.compile(r"\s*(?:(\d+)\.(?=[A-Za-z]))?[. ]*(.*?)[. ]*:(?: +(.*))?")
_CONTINUATION = re.compile(r"\n {12,}(?=\S)")
_MEMBERS = re.compile(r"Location IDs included|Step \d+")
_DATA_SET = re.compile(r"\s+(?:.*\(set (\d+)\)|Data Set #?(\d+))")
_STOPPED = re.compile(r"sequential.*?after\s+(\d+)\s+replic", re.DOTALL)
_WHOLE_CLUSTER = re.compile(r"Log likel|Test stat|Monte Carlo|P-value|Gumbel|Recurrence")


class Part(StrEnum):
    SUMMARY = "summary"
    STOP = "sequential test"
    CRITICAL = "critical values"
    GUMBEL_CRITICAL = "Gumbel critical values"
    GINI = "Gini coefficients"
    POWER = "power"


_HEADINGS = {
    "SUMMARY OF DATA": Part.SUMMARY,
    "REMAINING DATA": Part.SUMMARY,
    "Standard Monte Carlo Critical": Part.CRITICAL,
    "Gumbel Critical": Part.GUMBEL_CRITICAL,
    "Gini Indexes": Part.GINI,
}
REPLICATES_RUN = "replicates run"


class Block(NamedTuple):
    part: Part
    round: int = 1
    """Only an iterative scan has more than one."""

    def __str__(self) -> str:
        return self.part + (f", round {self.round}" if self.round > 1 else "")


@dataclass(frozen=True, kw_only=True, eq=False)
class Listed:
    """A cluster as result files list it."""

    number: int
    round: int = 1
    members: list[str] = field(default_factory=list)
    fields: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True, eq=False)
class Report:
    program: str
    """As in the banner, with its version."""
    version: Version
    """The version of SaTScan whose results these are, or stand in for."""
    description: str
    clusters: list[Listed]
    blocks: dict[Block, dict[str, str]]
    settings_text: str

    def setting(self, label: str, value: str = r"(.*\S)") -> str | None:
        """What the first group of `value` finds after a label. Both are regular expressions."""
        found = re.search(rf"^\s*(?:{label})\s*: {value}", self.settings_text, re.MULTILINE)
        return found[1] if found else None


def read_report(path: Path) -> Report:
    text = decode(read_bytes(path), file=path).text
    head, _, rest = text.partition(RUN_ON)
    opening, summary, rest = rest.partition("SUMMARY OF DATA")
    banner = _BANNER.search(head)
    if not (banner and summary):
        message = "this is not the report of a finished run. Name the file that ResultsFile names."
        raise ProjectError(Problem(message, path))
    body, _, settings_text = (summary + rest).partition("\nPARAMETER SETTINGS")
    reader = _Reader()
    for section in re.split(r"\n *_{20,}", body):
        reader.read_section(section)
    major, minor, patch = [*map(int, (banner[1] or "0").split(".")), 0, 0][:3]
    return Report(
        program=banner[0].strip(),
        version=(major, minor, patch) if banner[1] else CURRENT_VERSION,
        description=" ".join(opening.partition("\n")[2].replace("__", "").split()).strip(" _"),
        clusters=reader.clusters,
        blocks=reader.blocks,
        settings_text=settings_text,
    )


@dataclass
class _Reader:
    clusters: list[Listed] = field(default_factory=list)
    blocks: dict[Block, dict[str, str]] = field(default_factory=dict)
    round: int = 1

    def read_section(self, text: str) -> None:
        """What stands between two rules."""
        self.round += text.lstrip().startswith("REMAINING DATA")
        lines = [line.rstrip() for line in _CONTINUATION.sub(" ", text).split("\n")]
        self._read_clusters(lines)
        self._read_blocks(lines)
        for label, value in _powers(lines):
            self._note(Block(Part.POWER), label, value)
        if stopped := _STOPPED.search(text):
            self._note(Block(Part.STOP, self.round), REPLICATES_RUN, stopped[1])

    def _note(self, block: Block, label: str, value: str) -> None:
        self.blocks.setdefault(block, {})[label] = value

    def _read_blocks(self, lines: list[str]) -> None:
        part = None
        for line in lines:
            heading = next((p for start, p in _HEADINGS.items() if line.startswith(start)), None)
            if heading or line.startswith(("NOTE", "Note")):
                part = heading
            elif part and (labelled := _LABELLED.fullmatch(line)):
                self._note(Block(part, self.round), labelled[2], labelled[3] or "")

    def _read_clusters(self, lines: list[str]) -> None:
        cluster, data_set = None, ""
        for line in filter(None, lines):
            labelled = _LABELLED.fullmatch(line)
            if labelled and labelled[1]:
                cluster, data_set = Listed(number=int(labelled[1]), round=self.round), ""
                self.clusters.append(cluster)
            elif not line.startswith(" "):
                cluster = None
            if heading := _DATA_SET.fullmatch(line):
                data_set = f" (set {heading[1] or heading[2]})"
            elif cluster and labelled:
                _add_field(cluster, labelled[2], labelled[3] or "", data_set)


def _add_field(cluster: Listed, label: str, value: str, data_set: str) -> None:
    if _MEMBERS.fullmatch(label):
        cluster.members.extend(value.split(", "))
    if label != "Location IDs included":
        # Older versions put the test after the last data set.
        cluster.fields[label + ("" if _WHOLE_CLUSTER.match(label) else data_set)] = value


def _powers(lines: list[str]) -> Iterator[tuple[str, str]]:
    levels = next((line.split()[1:] for line in lines if line.startswith("Alpha ")), [])
    for line in lines:
        if row := re.fullmatch(r"(Alternative #\d+)\s+(.*)", line):
            for level, power in zip(levels, row[2].split(), strict=False):
                yield f"{row[1]} at {level}", power
