"""The files that show how a reported size was chosen: a table, and a page."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from compat.outputs.publication import Publication
from compat.pages.chart import Series, chart
from compat.pages.map import cluster_map
from compat.pages.markup import tag
from compat.pages.page import page, section, side_by_side, table
from satpy import Result, SizeChoice
from satpy.results import display, tables
from satpy.selection.criteria import TITLES

_NO_ROOM_FOR = ("people", "observed", "expected")


def size_files(choice: SizeChoice, publication: Publication) -> dict[Path, bytes]:
    return {
        publication.path(".sizes.csv"): choice.table.to_csv(index=False).encode(),
        publication.path(".sizes.html"): _page(choice, publication),
    }


def _page(choice: SizeChoice, publication: Publication) -> bytes:
    *notes, outcome = display.choice_sentences(choice)
    results = zip((choice.result, choice.default), display.map_titles(choice), strict=True)
    maps = [_clusters(result, title, choice.alpha) for result, title in results]
    sizes = choice.table["size"].tolist()
    return page(
        f"Reported cluster size: {publication.report_path.stem}",
        side_by_side(*maps) if choice.size is not None else maps[1],
        section("The criteria", side_by_side(*_curves(choice, sizes))),
        section(
            "All sizes",
            *(tag("p", each) for each in notes),
            _table(
                display.criteria_columns(choice.table, choice.choices),
                chosen=None if choice.size is None else sizes.index(choice.size),
            ),
        ),
        lead=f"{outcome} {display.description(choice.result)}",
    )


def _clusters(result: Result, title: str, alpha: float) -> Any:
    sites = result.rounds[0].setup.family.sites
    clusters = result.clusters[tables.significant(result.rounds, alpha)]
    members = result.members[result.members["cluster"].isin(clusters["cluster"])]
    parts = [tag("p", display.verdict(result, alpha))]
    if sites.coordinates is not None:
        parts.append(cluster_map(sites, clusters, members, alpha=alpha))
    if len(clusters):
        columns = display.cluster_columns(result, len(clusters))
        columns = [each for each in columns if each.heading not in _NO_ROOM_FOR]
        parts.append(_table(columns, clusters=clusters["cluster"].tolist()))
    return section(title, *parts)


def _curves(choice: SizeChoice, sizes: list[float]) -> Iterator[Any]:
    for name, title in TITLES.items():
        values, size = choice.table[name], choice.choices[name]
        if values.notna().any():
            drawn = chart(
                sizes,
                [Series(name, values.to_numpy())],
                x_label="Largest reported size, %",
                y_label=name,
                chosen=None if size is None else sizes.index(size),
            )
            yield tag("div", tag("h3", title if size is None else f"{title}: {size:g}%"), drawn)
    if choice.choices["gini"] is not None:
        x, y = choice.lorenz.to_numpy().T
        labels = display.LORENZ_AXES
        series = [Series("Lorenz curve", y), Series("No clustering", x, style="dashed")]
        drawn = chart(x, series, x_label=labels["xlabel"], y_label=labels["ylabel"])
        yield tag("div", tag("h3", display.lorenz_title(choice)), drawn)


def _table(columns: list[display.Column], **options: Any) -> Any:
    rows = list(zip(*(each.cells for each in columns), strict=True))
    return table([each.heading for each in columns], rows, **options)
