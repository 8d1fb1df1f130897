"""Which maps a run writes. Their modules are imported only when wanted, to start sooner."""

from collections.abc import Iterator
from functools import partial

from compat.outputs.publication import Output, Publication


def map_outputs(publication: Publication) -> list[Output]:
    outputs, settings = list(_maps(publication)), publication.settings
    if outputs and settings.launch_viewer and settings.key("launch_viewer") in settings.texts:
        publication.omit("launch_viewer", "satpy opens no viewer. Open the map yourself.")
    return outputs


def _maps(publication: Publication) -> Iterator[Output]:
    if _is_wanted(publication, "kml"):
        from compat.outputs.kml.bundle import kml_outputs

        yield from kml_outputs(publication)
    if _is_wanted(publication, "html_map"):
        yield Output(".clustermap.html", "Google Maps", partial(_page, publication, "html_map"))
    if _is_wanted(publication, "shapefiles"):
        from compat.outputs.shapefiles import shapefile_outputs

        yield from shapefile_outputs(publication)
    if _is_wanted(publication, "cartesian_graph", geographic=False):
        content = partial(_page, publication, "cartesian_graph")
        yield Output(".cluster.html", "Cartesian Map", content)


def _is_wanted(publication: Publication, setting: str, *, geographic: bool = True) -> bool:
    if not getattr(publication.settings, setting):
        return False
    if publication.locations.geographic if geographic else publication.has_coordinates:
        return True
    needed = "a latitude and longitude" if geographic else "coordinates"
    publication.omit(setting, f"not written, as it needs {needed} for every location.")
    return False


def _page(publication: Publication, setting: str) -> bytes:
    from compat.outputs.map_page import map_page

    return map_page(publication, setting)
