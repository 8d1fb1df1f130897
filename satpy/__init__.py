"""Spatial and space-time scan statistics."""
