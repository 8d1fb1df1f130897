import json
import math
import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from compat.pages.chart import Series, chart
from compat.pages.markup import as_html, tag

LABELS = {"x_label": "x", "y_label": "y"}


def points(path):
    return np.array(re.findall(r"[ML](\S+) ([\d.e+-]+)", path.get("d")), float).reshape(-1, 2)


def test_values_lie_on_their_gridlines():
    figure = chart([1, 2, 4], [Series("a", [0, 10, 4])], **LABELS, chosen=1)
    x, y = points(figure.find(".//g[@class='line']/path")).T
    labels = {e.text: float(e.get("y")) - 4 for e in figure.xpath("//text[@text-anchor='end']")}
    assert y == pytest.approx([labels[each] for each in ("0", "10", "4")], abs=0.1)
    assert x[2] - x[1] == pytest.approx(2 * (x[1] - x[0]), abs=0.1)
    assert float(figure.find(".//circle").get("cy")) == y[1]


def test_a_missing_value_leaves_a_gap_and_no_tip():
    figure = chart([0, 1, 2], [Series("a", [1, math.nan, 2500.4])], **LABELS, names=list("pqr"))
    assert "L" not in figure.find(".//g[@class='line']/path").get("d")
    tips = json.loads(figure.find("svg").get("data-tips"))
    assert [text for _, text in tips] == ["p\na: 1", "q", "r\na: 2,500"]


@given(
    st.lists(
        st.floats(-1e12, 1e12, width=64).map(lambda v: round(v, 9))
        | st.sampled_from([math.nan, math.inf]),
        min_size=1,
    ),
    st.sampled_from(["line", "points", "bars"]),
)
def test_any_values_stay_within_the_picture(values, style):
    figure = chart(range(len(values)), [Series("a", values, style=style)], **LABELS, chosen=0)
    assert not re.search("nan|inf", as_html(figure))
    drawn = points(figure.find(f".//g[@class='{style}']/path"))
    assert ((drawn >= 0) & (drawn <= [640, 300])).all()


def test_text_is_escaped_wherever_it_stands():
    element = tag("p", "<a>", tag("b"), "&\x00", None, "!", data_x='"><i>', title=None)
    assert as_html(element).endswith(">&lt;a&gt;<b></b>&amp;\ufffd!</p>")
    assert dict(element.attrib) == {"data-x": '"><i>'}
