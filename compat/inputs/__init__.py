"""A project's input files, read and checked."""

from compat.inputs.data import DataSet, Inputs, LeftOut

__all__ = ["DataSet", "Inputs", "LeftOut"]
