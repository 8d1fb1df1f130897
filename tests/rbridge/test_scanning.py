"""The Python API, from R."""

import gc
import os
import signal
import weakref
from datetime import date
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

import rbridge
import satpy
from tests.rbridge.programs import require

_RANDOM = np.random.default_rng(6)
PLACES = pd.DataFrame(
    {
        "id": [f"Zürich {number}" for number in range(16)],
        "x": np.arange(16) % 4 + _RANDOM.random(16) / 2,
        "y": np.arange(16) // 4 + _RANDOM.random(16) / 2,
        "people": _RANDOM.integers(80, 120, 16),
        "cases": _RANDOM.poisson([25, 25, 8, 8, 25, *[8] * 11]),
    }
)
VISITS = pd.DataFrame(
    {
        "id": _RANDOM.choice(PLACES["id"], 120),
        "day": pd.Timestamp("2024-03-01") + pd.to_timedelta(_RANDOM.integers(0, 14, 120), "D"),
        "value": _RANDOM.exponential(size=120),
        "grade": pd.Categorical.from_codes(
            _RANDOM.integers(0, 3, 120), ["mild", "bad", "critical"], ordered=True
        ),
    }
)
WHERE = satpy.Cartesian("x", "y", id="id", table=PLACES)
POISSON = satpy.Poisson("cases", "people")
IDS = PLACES["id"].tolist()

# Each scan's arguments in R, and the same in Python.
SCANS = {
    "ellipses of one shape": (
        "places, poisson, window = satpy$Ellipses(shapes = 2, angles = 4), direction = 'both'",
        (PLACES, POISSON),
        {"window": satpy.Ellipses(shapes=[2], angles=[4]), "direction": "both"},
    ),
    "a reference population by name": (
        """places, poisson, window = satpy$Circles(
            reference = setNames(16:1, places$id), max_reference_share = 25)""",
        (PLACES, POISSON),
        {
            "window": satpy.Circles(
                reference=pd.Series(range(16, 0, -1), IDS), max_reference_share=25
            )
        },
    ),
    "Gini sizes": (
        "places, poisson, report = satpy$Reporting(gini = satpy$Gini(sizes = c(10, 22.5)))",
        (PLACES, POISSON),
        {"report": satpy.Reporting(gini=satpy.Gini(sizes=[10, 22.5]))},
    ),
    "two data sets": (
        "list(places, places[-1, ]), poisson, seed = 7",
        ([PLACES, PLACES[1:]], POISSON),
        {"seed": 7},
    ),
    "an ordered factor": (
        "visits, satpy$Ordinal('grade')",
        (VISITS, satpy.Ordinal("grade")),
        {},
    ),
    "dates": (
        """visits, satpy$Permutation(), time = satpy$Prospective(
            'day', end = as.Date('2024-03-15'), max_length = 4, every = list(2, 'week'))""",
        (VISITS, satpy.Permutation()),
        {"time": satpy.Prospective("day", end=date(2024, 3, 15), max_length=4, every=(2, "week"))},
    ),
}


@pytest.fixture(autouse=True)
def _inputs(r):
    r(
        """where <- satpy$Cartesian("x", "y", id = "id", table = places)
        poisson <- satpy$Poisson("cases", "people")
        quickly <- function(..., at = where) satpy$scan(..., where = at, replicates = 99)""",
        places=PLACES,
        visits=VISITS,
    )


def quickly(*arguments, where=WHERE, **options):
    return satpy.scan(*arguments, where=where, replicates=99, **options)


def assert_same(r, name, expected):
    assert len(expected.clusters)
    for part in ("clusters", "members", "replicates"):
        assert r(f"identical({name}${part}, part)", part=getattr(expected, part))[0], part


@pytest.mark.parametrize("name", SCANS)
def test_r_gets_what_python_gets(r, name):
    code, arguments, options = SCANS[name]
    r(f"result <- quickly({code})")
    assert_same(r, "result", quickly(*arguments, **options))


def test_a_neighbour_list_of_one_id_is_still_a_list(r):
    r("""window <- satpy$NeighbourLists(lists = c(list(places$id[c(1, 2, 5)]), places$id[-1]))
        result <- quickly(places, poisson, at = satpy$Ids(id = "id"), window = window)""")
    lists = [[IDS[0], IDS[1], IDS[4]], *([each] for each in IDS[1:])]
    window = satpy.NeighbourLists(lists=lists)
    assert_same(r, "result", quickly(PLACES, POISSON, where=satpy.Ids(id="id"), window=window))


def test_every_public_name_is_offered(r):
    public = [name for name in satpy.__all__ if not name.startswith("_")]
    assert list(r("names(satpy)")) == public
    assert all(r("sapply(names(satpy), function(name) is.function(satpy[[name]]))"))
    assert r("capture.output(satpy$Poisson)")[0].startswith("Poisson(cases, population=None")


@pytest.mark.parametrize(
    "adjacency",
    [
        "setNames(as.list(places$id[-1]), places$id[-16])",
        "data.frame(places$id[-16], places$id[-1])",
        "structure(c(as.list(2:16), 0L), region.id = places$id, class = 'nb')",
    ],
)
def test_sizes_are_selected(r, adjacency):
    r(f"""choice <- quickly(places, poisson)$select_size(
        "mchs_p", sizes = c(10, 15, 50), adjacency = {adjacency})""")
    pairs = list(pairwise(IDS))
    expected = quickly(PLACES, POISSON).select_size("mchs_p", sizes=[10, 15, 50], adjacency=pairs)
    assert r("choice$size")[0] == expected.size
    assert r("identical(choice$table, table)", table=expected.table)[0]
    assert_same(r, "choice$at(10)", expected.at(10))


def test_a_python_error_is_an_r_error_with_the_same_message(error_of):
    with pytest.raises(satpy.InputError) as raised:
        quickly(PLACES, satpy.Poisson("Fälle %d", "people"))
    assert error_of("quickly(places, satpy$Poisson('F\\u00e4lle %d', 'people'))") == str(
        raised.value
    )


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("places$cases[3] <- NA; quickly(places, poisson)", "'cases', row 3: <NA> is missing"),
        ("satpy$Circles(max_shar = 10)", "unexpected keyword argument 'max_shar'"),
        ("satpy$Circles(max_share = 10, max_share = 20)", "multiple values"),
        ("satpy$Circles(max_share = NA)", "is NA"),
        ("satpy$Circles(max_share = sum)", "Only progress"),
        ("satpy$Circles(reference = 1:16)", "named vector"),
        ("satpy$Poison", "choose from"),
        ("as_satscan(places)", "needs the result of a scan"),
        ("quickly(places, poisson, progress = function(share) stop('enough'))", "enough"),
    ],
)
def test_mistakes_are_explained(error_of, code, message):
    assert message in error_of(code)


def test_options_cannot_be_changed_in_vain(r):
    assert "cannot be changed" in r("tryCatch(where$id <- 'x', error = conditionMessage)")[0]


def test_progress_is_reported_to_an_r_function(r):
    shares = r("""shares <- c()
        result <- quickly(places, poisson, progress = function(share) shares <<- c(shares, share))
        shares""")
    assert list(shares) == sorted(shares)
    assert shares[-1] == 1
    assert r("result$select_size(sizes = 50)$size")[0] == 50


def test_ctrl_c_in_python_is_an_interrupt_in_r(r):
    def interrupted():
        os.kill(os.getpid(), signal.SIGINT)
        return "finished"

    assert (
        r("tryCatch(work(), interrupt = function(...) 'stopped')", work=interrupted)[0] == "stopped"
    )


def test_python_lets_go_of_what_r_has_dropped(r, error_of):
    model = satpy.Poisson("cases", "people")
    r("saved <- serialize(model, NULL)", model=model)
    alive = weakref.ref(model)
    del model
    assert r("invisible(gc()); model$cases")[0] == "cases"
    r("rm(model); invisible(gc()); names(satpy)")
    gc.collect()
    assert alive() is None
    assert "another R process" in error_of("unserialize(saved)$cases")


@pytest.mark.parametrize("name", SCANS)
def test_a_result_converts_to_a_satscan_object(r, name):
    _, arguments, options = SCANS[name]
    result = quickly(*arguments, **options)
    assert list(r("class(object)", object=result)) == ["satscan"]
    assert rbridge.from_r(r("object$col"))["LOC_ID"][1] == result.clusters["location"][0]
    assert list(r("object$llr[[1]]")) == pytest.approx(result.replicates.tolist())


def test_latitudes_and_longitudes_fill_every_slot(r):
    require("sf")
    result = quickly(PLACES, POISSON, where=satpy.LatLong("y", "x", id="id"))
    kinds = r("sapply(object, function(slot) class(slot)[1])", object=result)
    assert list(kinds) == ["character", *["data.frame"] * 5, "sf", "character"]
    assert r("nrow(object$shapeclust)")[0] == len(result.clusters)
    assert r("object$col$LOC_ID[1] == id", id=result.clusters["location"][0])[0]


def test_plots_are_drawn_on_the_r_device(r, tmp_path):
    path = tmp_path / "map.pdf"
    r("pdf(path); plot(quickly(places, poisson)); dev.off()", path=str(path))
    assert b"/Subtype /Image" in path.read_bytes()
