"""Reading a command line on which any parameter may be given as --Key value."""

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from satpy.errors import InputError


class Parser(argparse.ArgumentParser):
    def __init__(self, usage: str, description: str, epilog: str | None = None) -> None:
        super().__init__(
            usage=usage,
            description=description,
            epilog=epilog,
            allow_abbrev=False,
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. Usage: {self.usage}")

    def add_corrected(self) -> None:
        self.add_argument(
            "--corrected",
            action="store_true",
            help="mend SaTScan's known defects instead of repeating them",
        )

    def add_scheduler(self) -> None:
        """Give the option's value to `compat.cli.scheduler.connected`."""
        self.add_argument(
            "--scheduler",
            metavar="ADDRESS",
            help="run on the Dask cluster of this scheduler; the results are the same",
        )

    def parse_project(
        self, words: Sequence[str], *, required: bool = True
    ) -> tuple[argparse.Namespace, dict[str, str]]:
        """The options, with the parameter file as `prm`; and the parameters to override."""
        own, overrides = self._split(words)
        self.add_argument(
            "prm",
            nargs=None if required else "?",
            type=Path,
            metavar="FILE.prm",
            help="the parameter file",
        )
        return self.parse_args(own), overrides

    def _split(self, words: Sequence[str]) -> tuple[list[str], dict[str, str]]:
        own, overrides, remaining = [], {}, iter(words)
        for word in remaining:
            name, equals, value = word.partition("=")
            if not name.startswith("--") or name in self._option_string_actions:
                own.append(word)
                continue
            given = value if equals else next(remaining, None)
            if given is None:
                self.error(f"{name} is not an option; as a parameter, it needs a value")
            overrides[name.removeprefix("--")] = given
        return own, overrides
