"""The pictures show the result's own numbers."""

from datetime import date

import numpy as np
import pytest
from matplotlib.dates import date2num

import satpy
from tests.satpy.api.towns import (
    GLOBE,
    MODELS,
    OUTBREAK,
    days,
    is_corner,
    scan,
    scanned,
    squares,
    towns,
)

pytestmark = pytest.mark.usefixtures("figures")


def legend(ax):
    return [each.get_text() for each in ax.get_legend().get_texts()]


@pytest.mark.parametrize("name", MODELS)
def test_the_map_colours_the_members(name):
    ax, table = scanned(name).plot(), towns()
    everywhere, first, *_ = (each.get_offsets().tolist() for each in ax.collections)
    assert everywhere == table[["x", "y"]].to_numpy().tolist()
    assert first == table.loc[is_corner(table), ["x", "y"]].to_numpy().tolist()
    assert legend(ax)[0].startswith("1: t00, ")


def test_polygons_are_drawn_as_polygons():
    pytest.importorskip("geopandas")
    everywhere, first = scan(squares(), where=None).plot().collections
    corners = np.vstack([each.vertices for each in first.get_paths()])
    assert (len(everywhere.get_paths()), corners.min(), corners.max()) == (36, 0, 2)


def test_a_map_across_the_date_line_is_in_one_piece():
    table = towns().assign(lon=lambda t: (t["lon"] + 171.9 + 180) % 360 - 180)
    assert np.ptp(table["lon"]) > 350
    assert np.ptp(scan(table, where=GLOBE).plot().get_xlim()) < 2


def test_a_map_says_when_nothing_is_significant():
    ax = scan(towns().assign(cases=lambda t: t["people"] // 50)).plot()
    assert ax.get_title("left") == "No cluster is significant (p < 0.05)"


def test_an_id_is_not_read_as_mathematics():
    ax = scan(towns().assign(town=lambda t: r"$\nothing$" + t["town"])).plot()
    ax.figure.canvas.draw()
    assert r"\$\nothing\$t00" in legend(ax)[0]


def test_the_histogram_holds_every_replicate(figures):
    result, given = scanned("poisson"), figures.subplots()[1]
    assert result.plot("replicates", ax=given) is given
    assert sum(bar.get_height() for bar in given.patches) == 99
    assert given.lines[0].get_xdata()[0] == result.clusters["statistic"][0]


def test_time_shows_observed_against_expected_in_the_clusters_area():
    table = days()
    ax = scan(table, time=satpy.Retrospective("day")).plot("time")
    drawn = {each.get_label(): each.get_data() for each in ax.patches}
    daily = table[is_corner(table)].groupby("day")[["cases", "people"]].sum()
    rate = table["cases"].sum() / table["people"].sum()
    assert drawn["Observed"].values.tolist() == daily["cases"].tolist()
    assert drawn["Expected"].values == pytest.approx(rate * daily["people"].to_numpy())
    assert drawn["Observed in the cluster"].values.sum() == daily["cases"][OUTBREAK].sum()
    assert ax.get_xlim() == tuple(date2num([date(2024, 3, 1), date(2024, 4, 1)]))


def test_a_purely_temporal_result_plots_any_of_its_clusters():
    result = scan(days(), where=None, time=satpy.Retrospective("day"), direction="both")
    assert result.plot().get_title("left").startswith("Cluster 1: 2024-03-10 to 2024-03-12")
    assert result.plot(cluster=2).get_title("left").startswith("Cluster 2")
    with pytest.raises(satpy.InputError, match="cluster is 99"):
        result.plot(cluster=99)


def test_the_plots_of_a_choice():
    choice = scanned("poisson").select_size()
    curves = choice.plot()
    assert curves[1].lines[0].get_ydata() == pytest.approx(choice.table["scic1"], nan_ok=True)
    assert legend(curves[1]) == [f"{choice.size:g}%"]
    assert (choice.plot("lorenz").lines[-1].get_xydata() == choice.lorenz.to_numpy()).all()
    chosen, default = choice.plot("maps")
    assert chosen.get_xlim() == default.get_xlim()
    assert default.get_title("left").startswith("Up to 50%")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"kind": "pie"}, "choose from 'map'"),
        ({"kind": "time"}, "no time to plot"),
        ({"kind": "map", "cluster": 1}, "With cluster"),
        ({"ax": "left"}, "one matplotlib Axes"),
    ],
)
def test_what_cannot_be_drawn_is_refused(options, words):
    with pytest.raises(satpy.InputError, match=words):
        scanned("poisson").plot(**options)
