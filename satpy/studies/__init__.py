"""Simulation studies: would a cluster here be found, and how accurately? Start with `Study`."""

from satpy.studies.api import Study
from satpy.studies.measures import accuracy
from satpy.studies.planting import Background, Planted
from satpy.studies.results import PerformanceMap, SizeStudy

__all__ = ["Background", "PerformanceMap", "Planted", "SizeStudy", "Study", "accuracy"]
