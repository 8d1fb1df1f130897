"""The page with the Gini coefficient at each largest size of cluster."""

from compat.outputs.cluster_summary import lead, summary_table
from compat.outputs.formats import rounded
from compat.outputs.publication import Publication
from compat.pages.chart import Series, chart
from compat.pages.markup import tag
from compat.pages.page import note, page, section, side_by_side, table


def gini_page(publication: Publication) -> bytes:
    found, options = publication.result.rounds[0], publication.result.analysis.report.gini
    sizes, values = list(found.gini_coefficients), list(found.gini_coefficients.values())
    names = [f"{size:g}%" for size in sizes]
    best = values.index(max(values)) if max(values) > 0 else None
    verdict = "No size has a coefficient above 0."
    if best is not None:
        verdict = f"The coefficient is largest for clusters of at most {names[best]}."
    if options and found.null.test.has_p_values:
        verdict += f" It counts the clusters with p < {options.alpha:g}."
    size_label, label = "Largest reported size", "Gini coefficient"
    picture = chart(
        sizes,
        [Series(label, values, style="points")],
        x_label=f"{size_label}, as a share of the population at risk",
        y_label=label,
        names=names,
        chosen=best,
        size=(640, 400),
    )
    rows = [(name, rounded(value, 4)) for name, value in zip(names, values, strict=True)]
    chosen = [each for each in publication.clusters if each["gini"]]
    return page(
        f"Gini coefficients: {publication.title}",
        tag("p", tag("b", verdict)),
        side_by_side(picture, table([size_label, label], rows, chosen=best)),
        note("A larger coefficient means more contrast between the clusters and the rest."),
        section("Gini clusters", summary_table(publication, chosen)) if chosen else None,
        lead=lead(publication),
    )
