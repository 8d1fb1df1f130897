"""Cut a text file into cells, at the separator that its keys name or that suits it best."""

from functools import partial

import numpy as np

from compat.parameters.source import Source
from compat.sources.delimited import (
    BLANKS,
    SEPARATORS,
    DelimitedText,
    has_hard_spaces,
    prepare,
    without_hard_spaces,
)
from compat.sources.sheet import SAMPLE_ROWS, Fields, Layout, Sheet
from compat.sources.table import Table
from compat.sources.text import decode


def cut_text(data: bytes, source: Source, layout: Layout, *, fields: Fields, skip: int) -> Sheet:
    decoded = decode(data, file=source.path)
    ready = partial(
        prepare,
        file=source.path,
        quote='"' if source.grouper is None else source.grouper,
        separator=source.delimiter or "",
        skip=skip,
    )
    text = ready(decoded)
    if source.delimiter is None:
        cuts = [(text, separator) for separator in _possible_separators(text, layout)]
    else:
        cuts = [(text, source.delimiter or BLANKS)]
    if source.delimiter in (None, BLANKS) and has_hard_spaces(decoded) and not layout.is_all_text:
        cuts.append((ready(without_hard_spaces(decoded)), BLANKS))

    def cut(text: DelimitedText, separator: str, max_lines: int | None = None) -> Sheet:
        return Sheet(source.path, text.split(separator, max_lines=max_lines), fields)

    if len(cuts) > 1:
        scores = [cut(*each, SAMPLE_ROWS).without_margin().score(layout) for each in cuts]
        cuts = [each for each, score in zip(cuts, scores, strict=True) if score == max(scores)]
    # Tabs and blanks can look alike at the top of a file, and part ways further down.
    sheets = [cut(*each) for each in cuts]
    return sheets[0] if len(sheets) == 1 else max(sheets, key=_rows_alike)


def _possible_separators(text: DelimitedText, layout: Layout) -> list[str]:
    """The separators worth trying, in the order in which they win a tie."""
    marks = [mark for mark in SEPARATORS if mark.encode() in text.data]
    tabs_differ = b"\t" in text.data and (b" " in text.data or text.has_empty_tab_stop())
    blanks = ["\t", BLANKS] if tabs_differ else [BLANKS]
    if not layout.is_all_text:
        return blanks + marks
    # Any row fits such a layout, however it is cut. Only an optional number can tell them apart.
    tables = {each: text.split(each, max_lines=SAMPLE_ROWS) for each in marks + blanks}
    complete = [each for each, table in tables.items() if _completes_most_rows(table, layout)]
    parting = [mark for mark in marks if 2 * (tables[mark].widths > 1).sum() > len(tables[mark])]
    return [*complete, *parting, BLANKS][:1]


def _completes_most_rows(table: Table, layout: Layout) -> bool:
    rows = map(table.row, np.flatnonzero(table.widths == len(layout.kinds)).tolist())
    return bool(layout.optional) and 2 * sum(map(layout.fits, rows)) > len(table)


def _rows_alike(sheet: Sheet) -> int:
    return int(np.bincount(sheet.table.widths, minlength=1).max())
