"""Which charts a run writes. Their modules are imported only when wanted, to start sooner."""

from collections.abc import Iterator
from functools import partial

from compat.outputs.publication import Output, Publication
from satpy.results.series import has_series


def chart_outputs(publication: Publication) -> Iterator[Output]:
    settings, found = publication.settings, publication.result.rounds[0]
    if settings.temporal_graph and has_series(found.setup):
        from compat.outputs.temporal_page import temporal_page

        yield Output(".temporal.html", "Temporal Graph", partial(temporal_page, publication))
    elif settings.temporal_graph:
        reason = "not written, as it needs a scan over time with a model that counts cases."
        publication.omit("temporal_graph", reason)
    if settings.gini_coefficients and found.gini_coefficients:
        from compat.outputs.gini_page import gini_page

        yield Output("_gini.html", None, partial(gini_page, publication))
