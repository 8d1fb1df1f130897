"""Choosing the largest reported cluster size."""
