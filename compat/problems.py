"""What satpy has to say about a project's files: warnings, and faults that stop the run."""

from dataclasses import dataclass, field
from pathlib import Path

from satpy.errors import InputError


@dataclass(frozen=True)
class Problem:
    """One finding. The message names the value and the remedy."""

    message: str
    file: Path | None = None
    line: int | None = None

    def __str__(self) -> str:
        if self.file is None:
            return self.message
        place = self.file if self.line is None else f"{self.file}, line {self.line}"
        return f"{place}: {self.message}"


class ProjectError(InputError):
    """A project that cannot run, with every fault that was found."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__("\n".join(map(str, problems)))
        self.problems = problems


class ProjectWarning(UserWarning):
    """Something about a project that did not stop it from running."""


@dataclass
class Findings:
    """Gathers problems, so that one run reports them all."""

    warnings: list[Problem] = field(default_factory=list)
    faults: list[Problem] = field(default_factory=list)

    def warn(self, message: str, file: Path | None = None, line: int | None = None) -> None:
        self.warnings.append(Problem(message, file, line))

    def fault(self, message: str, file: Path | None = None, line: int | None = None) -> None:
        self.faults.append(Problem(message, file, line))

    def stop_on_faults(self) -> None:
        if self.faults:
            raise ProjectError(*self.faults)
