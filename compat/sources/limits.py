"""Sizes far above real use. Past them a file is refused at once, before memory runs out."""

from pathlib import Path

from compat.problems import Problem, ProjectError

MAX_FILE_BYTES = 2**31 - 1
MAX_LINE_BYTES = 2**24
MAX_CELL_BYTES = 100_000
MAX_COLUMNS = 16_384
MAX_WORKBOOK_BYTES = 2**30
MAX_WORKBOOK_CELLS = 50_000_000
MAX_LOCATIONS = 5_000_000
MAX_COUNT = 2**31 - 1
MAX_MAGNITUDE = 1e30  # so that sums fit in single precision, and squares in double


def require_at_most(size: int, limit: int, unit: str, file: Path, line: int | None = None) -> None:
    if size > limit:
        message = f"{size:,} {unit} are over the limit of {limit:,}. Is this the right file?"
        raise ProjectError(Problem(message, file, line))


def read_bytes(file: Path) -> bytes:
    """A file's content, or ProjectError if it is missing, unreadable or too large."""
    try:
        if not file.is_file():
            raise ProjectError(Problem("there is no such file. Check its name and folder.", file))
        require_at_most(file.stat().st_size, MAX_FILE_BYTES, "bytes in one file", file)
        return file.read_bytes()
    except OSError as error:
        raise ProjectError(Problem(f"the file cannot be read: {error.strerror}.", file)) from None
