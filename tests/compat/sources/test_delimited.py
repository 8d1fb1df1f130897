import csv
import io
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from compat.problems import ProjectError
from compat.sources.delimited import prepare
from compat.sources.table import Table
from compat.sources.text import Decoded


def split(text, separator, quote='"', skip=0):
    ready = prepare(Decoded(text, "utf-8"), Path("f"), quote=quote, separator=separator, skip=skip)
    table = ready.split(separator)
    return {int(line): table.row(row) for row, line in enumerate(table.lines)}


def test_rows_keep_their_lines():
    text = 'title\na,"two\nlines"\n\n,,\n b , "c, d" ,\n'
    assert split(text, ",", skip=1) == {2: ["a", "two\nlines"], 6: ["b", "c, d"]}


def test_a_run_of_blanks_is_one_separator():
    assert split(' a\t\t"b c"  d \n\ne', " ") == {1: ["a", "b c", "d"], 3: ["e"]}


def test_a_quotation_mark_inside_a_word_is_a_letter():
    assert split("O'Brien,'a,b'", ",", quote="'") == {1: ["O'Brien", "a,b"]}


def test_an_unclosed_quotation_mark_names_its_line():
    with pytest.raises(ProjectError, match="line 2: a quotation mark"):
        split('"a",1\n"b,2\n"c",3\n', ",")


CELLS = st.text('ab1é,;" \n', min_size=1, max_size=30).map(str.strip).filter(bool)
ROWS = st.lists(st.lists(CELLS, min_size=1, max_size=4), max_size=8)


@settings(derandomize=True, database=None, deadline=None)
@given(ROWS, st.sampled_from(",;\t"), st.sampled_from([csv.QUOTE_ALL, csv.QUOTE_MINIMAL]))
def test_what_the_csv_module_writes_is_read_back(rows, separator, quoting):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, quoting=quoting, lineterminator="\n").writerows(rows)
    assert list(split(text.getvalue(), separator).values()) == rows


LIKE_CELLS = st.builds(lambda n, end: "a" * n + end, st.integers(0, 25), st.sampled_from("ab"))


@settings(derandomize=True, database=None, deadline=None)
@given(st.lists(st.lists(LIKE_CELLS, min_size=1, max_size=2), max_size=30))
def test_a_column_tells_cells_apart_by_any_byte(rows):
    column = Table.of_rows(rows).column(1)
    cells = ["".join(row[1:]) for row in rows]
    assert [column[row] for row in range(len(rows))] == cells
    assert sorted(column.texts) == sorted(set(cells))


@pytest.mark.parametrize(
    "last, expected",
    [
        ("-1.2345678901234567e-05", [53.123456, -1.2345678901234567e-05]),
        *((text, None) for text in ("1_000_000", "infinity", "1.2.3.4.5", "12,34567")),
    ],
)
def test_only_plain_measurements_take_the_quick_way(last, expected):
    values = Table.of_rows([["53.123456"], [last]]).measurements(0)
    assert (values if values is None else values.tolist()) == expected
