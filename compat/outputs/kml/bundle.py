"""The main KML file with the files that it links to, side by side or packed into one KMZ."""

import io
import zipfile
from collections.abc import Iterator
from functools import partial
from urllib.parse import quote

from compat.outputs.columns import tabulated_clusters
from compat.outputs.kml import elements as kml
from compat.outputs.kml.clusters import cluster_features, cluster_styles
from compat.outputs.kml.individuals import people_layers
from compat.outputs.kml.places import location_layers, network_layers
from compat.outputs.publication import Output, Publication
from compat.pages.markup import Element, tag

_LABEL = "Google Earth"


def kml_outputs(publication: Publication) -> Iterator[Output]:
    if publication.settings.kmz:
        yield Output(".kmz", _LABEL, partial(_packed, publication))
        return
    for ending, content in _documents(publication, publication.report_path.stem).items():
        yield Output(ending, _LABEL if ending == ".kml" else None, partial(bytes, content))


def _documents(publication: Publication, stem: str) -> dict[str, bytes]:
    """By ending, the main one first. Links name the others as beginning with `stem`."""
    settings = publication.settings
    clusters = [each for each in tabulated_clusters(publication) if each["kind"] != "temporal"]
    places = list(location_layers(publication, clusters)) if settings.kml_locations else []
    places += network_layers(publication)
    is_large = len(publication.locations) > settings.kml_locations_threshold
    within, apart = ([], places) if is_large else (places, [])
    apart += people_layers(publication)
    main = kml.document(
        publication.title,
        *cluster_styles(),
        *(style for layer in within for style in layer.styles),
        *(feature for each in clusters for feature in cluster_features(publication, each)),
        *(kml.folder(layer.name, layer.features) for layer in within),
        *(_link(layer.name, stem + layer.ending) for layer in apart),
    )
    return {".kml": main} | {
        layer.ending: kml.document(layer.name, *layer.styles, *layer.features) for layer in apart
    }


def _link(name: str, file: str) -> Element:
    target = tag("Link", tag("href", quote(file, safe="()", errors="surrogateescape")))
    return tag("NetworkLink", tag("name", name), kml.visibility(False), target)


def _packed(publication: Publication) -> bytes:
    """Viewers open the first file, which by custom is doc.kml."""
    content, stem = io.BytesIO(), "doc"
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for ending, text in _documents(publication, stem).items():
            archive.writestr(stem + ending, text)
    return content.getvalue()
