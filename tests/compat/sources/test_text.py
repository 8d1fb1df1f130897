import pytest

from compat.problems import ProjectError
from compat.sources.text import decode

TEXT = "Åsa 11\nBirch 26\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_any_encoding_and_line_end(encoding, line_end):
    assert decode((TEXT.replace("\n", line_end) + "\x1a").encode(encoding)).text == TEXT


@pytest.mark.parametrize("page, name", [("cp1251", "Москва"), ("cp932", "東京"), ("cp1252", "Šœ")])
def test_a_legacy_code_page_is_written_back_unchanged(page, name):
    decoded = decode(name.encode(page))
    assert decoded.text.encode(decoded.encoding) == name.encode(page)


@pytest.mark.parametrize("data", [b"Ash 1\nBirch\0 26 and more\n", "Ash\n1".encode("utf-16")[:-1]])
def test_what_is_not_text_is_refused_by_line(data, tmp_path):
    with pytest.raises(ProjectError, match="line 2"):
        decode(data, file=tmp_path)
