"""Refusing bad data and settings before any work is done."""
