"""Finding the files that a parameter file names, though it was written on another machine."""

import re
import unicodedata
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from compat.parameters.values import unquote

_MONTHS = (
    *("January", "February", "March", "April", "May", "June", "July"),
    *("August", "September", "October", "November", "December"),
)
_WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_MAX_NAME_LENGTH = 4096


@dataclass(frozen=True)
class Located:
    path: Path
    remark: str | None = None
    """What to tell the user, when this is not simply the file that was named."""


def fill_in_date(name: str, today: date) -> str:
    """Replace <year>, <0month>, <day> and the like with parts of today's date."""
    month, weekday = _MONTHS[today.month - 1], _WEEKDAYS[today.weekday()]
    words = {"B": month, "b": month[:3], "A": weekday, "a": weekday[:3]}
    numbers = dict.fromkeys(("y", "year"), str(today.year))
    for unit, number in (("month", today.month), ("day", today.day)):
        for code in (unit, unit[0]):
            numbers |= {code: str(number), "0" + code: f"{number:02}"}

    def replacement(match: re.Match[str]) -> str:
        text = words.get(match[1]) or numbers.get(match[1].lower())
        if text is None:
            known = ", ".join(f"<{code}>" for code in (*numbers, *words))
            raise ValueError(f"{match[0]} stands for nothing. Use one of {known}.")
        return text

    return re.sub(r"<([^<>]*)>", replacement, name)


def locate(text: str, home: Path, today: date, *, output: bool, search: bool) -> Located | None:
    """Resolve a file name as SaTScan does and, failing that, `search` around `home`.

    A bare name is in `home`, the parameter file's folder. Any other relative name starts from
    the working folder. An input that is nowhere to be found keeps the name it was given.
    """
    name = fill_in_date(unquote(text), today)
    if not name:
        return None
    if len(name) > _MAX_NAME_LENGTH:
        raise ValueError("this is too long for a file name. Correct it.")
    try:
        named = _absolute(home / name if Path(name).name == name else Path(name))
        if not search:
            return Located(named)
        return _place_output(name, named, home) if output else _find_input(name, named, home)
    except (OSError, RuntimeError) as error:
        raise ValueError(f"this name cannot be used ({error}). Correct it.") from None


def _absolute(path: Path) -> Path:
    return path.parent.resolve() / path.name


def _parts(name: str) -> list[str]:
    return [part for part in re.split(r"^[A-Za-z]:|[\\/]", name) if part not in ("", ".")]


def _find_input(name: str, named: Path, home: Path) -> Located:
    if named.exists():
        beside = home / name
        if beside.exists() and not beside.samefile(named):
            return Located(named, f"using {named}, as SaTScan does, and not {beside}.")
        return Located(named)
    parts = _parts(name)
    for start in range(len(parts)):
        found = _follow(home, parts[start:])
        if found and found.is_file():
            found = _absolute(found)
            return Located(found, f"there is no file of exactly that name; using {found}.")
    return Located(named)


def _place_output(name: str, named: Path, home: Path) -> Located:
    is_foreign = "\\" in named.name
    if named.parent.is_dir() and not is_foreign:
        return Located(named)
    *folders, file = _parts(name) or [""]
    folder = _follow(home, folders)
    path = _absolute((folder if folder and folder.is_dir() else home) / file)
    return Located(path, f"there is no folder of exactly that name; writing {path}.")


def _follow(folder: Path, parts: list[str]) -> Path | None:
    """Walk down from a folder, in any letter case as long as that leaves one choice."""
    for part in parts:
        if not folder.is_dir():
            return None
        if (folder / part).exists():
            folder /= part
            continue
        matches = [each for each in folder.iterdir() if _fold(each.name) == _fold(part)]
        if len(matches) != 1:
            return None
        folder = matches[0]
    return folder


def _fold(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()
