"""A project's locations and windows."""

from itertools import chain
from typing import Any

import numpy as np
import pandas as pd

import satpy
from compat.inputs import Inputs
from compat.inputs.coordinates import axis_names
from compat.parameters import Settings
from compat.parameters.choices import Coordinates, MultipleLocations, RiskShape, WindowShape
from compat.parameters.usage import is_used
from compat.translate.values import dated, word
from satpy.places import geometry
from satpy.places.locations import Where
from satpy.windows.family import Window
from satpy.windows.geometric import FOCAL_COLUMNS


def where(settings: Settings, inputs: Inputs) -> Where | None:
    if settings.is_purely_temporal:
        return None
    if inputs.multiple_locations is None:
        return _sites(settings, inputs, "id")
    return satpy.MultipleLocations(
        _sites(settings, inputs, "location"),
        id="id",
        table=inputs.multiple_locations,
        inside="all" if settings.multiple_locations is MultipleLocations.ALL else "any",
    )


def _sites(settings: Settings, inputs: Inputs, name: str) -> Where:
    ids = _named_without_coordinates(inputs)
    if ids is not None:
        return satpy.Ids(id=name, table=pd.DataFrame({name: ids}))
    table = pd.DataFrame(inputs.coordinates)
    axes, table = axis_names(table), table.rename(columns={"id": name})
    if settings.coordinates is Coordinates.LATITUDE_LONGITUDE:
        return satpy.LatLong(*axes, id=name, table=table)
    return satpy.Cartesian(*axes, id=name, table=table)


def _named_without_coordinates(inputs: Inputs) -> list[str] | None:
    """All IDs, if they come from a neighbours file, or from a network that cannot be mapped."""
    if inputs.neighbours is not None:
        groups = inputs.meta_locations or {}
        return list(set(chain(*inputs.neighbours, *groups.values())) - set(groups))
    if inputs.network is None:
        return None
    nodes = list(inputs.network["id"].cat.categories)
    is_mapped = inputs.coordinates is not None and len(inputs.coordinates) == len(nodes)
    return None if is_mapped else nodes


def window(settings: Settings, inputs: Inputs) -> Window:
    options: dict[str, Any] = {
        "max_share": settings.max_share if is_used(settings, "max_share") else None,
        "max_distance": settings.max_radius if settings.use_max_radius else None,
        "max_reference_share": settings.max_circle_share if settings.use_max_circle else None,
        "isotonic": settings.risk_shape is RiskShape.ISOTONIC,
    }
    if inputs.max_circle is not None:
        options["reference"] = inputs.max_circle.set_index("id")["population"].astype(np.float32)
    if inputs.neighbours is not None:
        groups = inputs.meta_locations or {}
        return satpy.NeighbourLists(lists=inputs.neighbours, groups=groups, **options)
    if inputs.network is not None:
        return satpy.Network(links=_links(settings, inputs.network, inputs.coordinates), **options)
    if inputs.grid is not None:
        dates = inputs.grid.columns.intersection(FOCAL_COLUMNS)
        options["centres"] = dated(settings, inputs.grid, *dates)
    if settings.window_shape is WindowShape.CIRCLE:
        return satpy.Circles(**options)
    shapes, angles = settings.ellipse_shapes, settings.ellipse_angles
    return satpy.Ellipses(shapes=shapes, angles=angles, penalty=word(settings.penalty), **options)


def _links(
    settings: Settings, network: pd.DataFrame, coordinates: pd.DataFrame | None
) -> pd.DataFrame:
    """Distances are filled in here, since only some of the nodes may have coordinates."""
    links = network.dropna(subset="other").rename(columns={"id": "from", "other": "to"})
    unmeasured = links["distance"].isna()
    if coordinates is not None and unmeasured.any():
        by_id = coordinates.set_index("id")
        ends = [by_id.loc[links[end][unmeasured]].to_numpy() for end in ("from", "to")]
        if settings.coordinates is Coordinates.LATITUDE_LONGITUDE:
            ends = [geometry.on_sphere(each) for each in ends]
        links.loc[unmeasured, "distance"] = geometry.distances(*ends)
    return links
