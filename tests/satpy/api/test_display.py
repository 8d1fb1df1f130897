"""What a result says of itself, in a terminal and in a notebook."""

import lxml.html
import pytest

import satpy
from tests.satpy.api.towns import MODELS, days, scan, scanned, towns


def flat():
    return towns().assign(cases=lambda t: t["people"] // 50)


def test_a_poisson_result_in_full():
    assert str(scanned("poisson")).splitlines()[:5] == [
        "Poisson model, purely spatial: high clusters, 36 locations, 99 replicates.",
        "1 significant cluster (p < 0.05), and 1 not significant.",
        "",
        "cluster  centre  locations  observed  expected  rel. risk     LLR  p-value",
        "      1  t00             4       264     97.68       3.43  115.13  1.0e-17",
    ]


@pytest.mark.parametrize(
    ("name", "heading", "column"),
    [
        ("bernoulli", "rel. risk", "relative_risk"),
        ("normal", "mean", "mean_inside"),
        ("weighted", "weighted mean", "weighted_mean_inside"),
        ("exponential", "obs/exp", "obs_over_exp"),
        ("ordinal", "rel. risk by category", "relative_risk"),
    ],
)
def test_each_model_shows_its_own_figure(name, heading, column):
    result = scanned(name)
    head, first, *_ = lxml.html.fromstring(result._repr_html_()).iter("tr")
    cells = {th.text: td.text for th, td in zip(head, first, strict=True)}
    values = result.strata.loc[result.strata["cluster"] == 1, column]
    assert cells[heading] == " / ".join(f"{each:.2f}" for each in values)


@pytest.mark.parametrize("name", MODELS)
def test_the_table_fits_a_terminal(name):
    assert max(map(len, str(scanned(name)).splitlines())) <= 88


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (lambda: {"data": flat()}, "No cluster is significant (p < 0.05)."),
        (lambda: {"window": satpy.Circles(max_share=0.5)}, "No cluster was found."),
        (lambda: {"replicates": 9}, "not tested: p-values need at least 99 replicates"),
        (lambda: {"data": [towns(), flat()]}, "rel. risk by data set"),
        (lambda: {"report": satpy.Reporting(gini=satpy.Gini())}, "  Gini"),
        (lambda: {"drilldown": satpy.Drilldown()}, "Drilldown (standard) into cluster 1: No"),
        (lambda: {"data": days(), "time": satpy.Retrospective("day")}, "2024-03-10  2024-03-12"),
        (lambda: {"data": days(), "time": satpy.Prospective("day")}, "recurrence"),
        (lambda: {"data": days(), "time": satpy.Trends("day")}, "trend %"),
    ],
)
def test_what_is_special_about_a_scan_is_said(options, words):
    assert words in str(scan(**options()))


def test_a_long_list_is_cut_and_says_so():
    result = scan(report=satpy.Reporting(overlap="any"), direction="both")
    assert "The first 10 are shown." in str(result)
    assert len(str(result).splitlines()) == 14


def test_an_id_stays_text():
    result = scan(towns().assign(town=lambda t: "<b>\x1b&" + t["town"]))
    for each in (result, result.select_size(sizes=[50])):
        page = lxml.html.fromstring(each._repr_html_())
        assert not page.findall(".//b")
        assert "<b>?&t00" in page.text_content()
        assert "\x1b" not in str(each)
