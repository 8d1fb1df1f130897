"""Read all the files that a project's analysis uses."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TypeVar

from compat.inputs.coordinates import read_case_points, read_coordinates, read_grid
from compat.inputs.data import Inputs
from compat.inputs.data_sets import read_data_sets
from compat.inputs.neighbours import read_meta_locations, read_multiple_locations, read_neighbours
from compat.inputs.network import read_network
from compat.inputs.population import read_max_circle
from compat.inputs.reader import Reader
from compat.inputs.risks import read_alternatives, read_known_risks
from compat.inputs.simulations import read_simulations
from compat.parameters.choices import Model
from compat.parameters.settings import Settings
from compat.parameters.source import Source
from compat.problems import Findings
from compat.sources.limits import read_bytes
from compat.sources.text import decode

T = TypeVar("T")


def read_inputs(settings: Settings, findings: Findings) -> Inputs:
    """Read and check each file that `settings` names. Raises ProjectError with every fault."""
    reader = Reader(settings, findings)
    places = Inputs(data_sets=())
    with reader.carrying_on():
        places = _read_places(reader)

    def read(source: Source | None, read_file: Callable[[Reader, Source], T]) -> T | None:
        if source:
            with reader.carrying_on():
                return read_file(reader, source)
        return None

    ids_are_points = places.network is None and places.multiple_locations is None
    inputs = replace(
        places,
        data_sets=read_data_sets(reader, places.coordinates if ids_are_points else None),
        grid=read(settings.grid_file, partial(read_grid, coordinates=places.coordinates)),
        max_circle=read(settings.max_circle_file, read_max_circle),
        known_risks=read(settings.adjustments_file, read_known_risks),
        alternatives=read(settings.alternatives_file, read_alternatives),
        simulations=read(settings.simulation_file, read_simulations),
        power_simulations=read(settings.power_simulation_file, read_simulations),
        seen_people=read(_existing(settings.line_list_cache), _read_people) or frozenset(),
        left_out=tuple(reader.left_out),
        encoding=reader.ids.encoding if reader.ids else "utf-8",
    )
    reader.check_date_orders()
    findings.stop_on_faults()
    return inputs


def _existing(path: Path | None) -> Source | None:
    return Source(path) if path and path.exists() else None


def _read_people(reader: Reader, source: Source) -> frozenset[str]:
    text = decode(read_bytes(source.path), file=source.path).text
    return frozenset(line.strip() for line in text.split("\n"))


def _read_places(reader: Reader) -> Inputs:
    """Read the files that define the locations, and tell `reader` their IDs."""
    settings, places = reader.settings, Inputs(data_sets=())
    if settings.is_purely_temporal:
        return places
    if settings.neighbors_file:
        meta_file = settings.meta_locations_file
        groups = read_meta_locations(meta_file) if meta_file else None
        ids, neighbours = read_neighbours(reader, settings.neighbors_file, groups or {})
        places = replace(places, neighbours=neighbours, meta_locations=groups)
    elif settings.network_file:
        ids, network, coordinates = read_network(reader, settings.network_file)
        places = replace(places, network=network, coordinates=coordinates)
    elif settings.coordinates_file:
        read = read_case_points if settings.model is Model.CONTINUOUS_POISSON else read_coordinates
        ids, coordinates = read(reader, settings.coordinates_file)
        places = replace(places, coordinates=coordinates)
    else:
        return places
    if settings.multiple_locations_file and ids.names:
        ids, observations = read_multiple_locations(reader, settings.multiple_locations_file, ids)
        places = replace(places, multiple_locations=observations)
    # If the file named no location, calling every other ID unknown would only bury that fault.
    reader.ids = ids if ids.names else None
    return places
