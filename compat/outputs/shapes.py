"""The shapes that KML and shapefiles share, as longitudes and latitudes."""

import math

import numpy as np

from compat.outputs.publication import Record
from satpy.arrays import Floats
from satpy.places.geometry import EARTH_RADIUS_KM
from satpy.results.outlines import outline

_LEAST_RADIUS_KM = EARTH_RADIUS_KM * math.radians(0.5 / 3600)  # half a second of arc, 15 m


def visible_outline(cluster: Record) -> Floats:
    """A cluster of one location, or along a network, gets a tiny circle at its centre."""
    ring = outline(cluster | {"radius": cluster.get("radius") or _LEAST_RADIUS_KM})
    assert ring is not None
    return ring


def link_ends(link: Record) -> Floats:
    return np.array([[link[f"{end}_longitude"], link[f"{end}_latitude"]] for end in ("from", "to")])
