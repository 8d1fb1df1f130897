"""Clusters, locations and people for Google Earth."""
