"""A project's input files, read and checked."""

from compat.inputs.data import DataSet, Inputs, LeftOut
from compat.inputs.project import read_inputs

__all__ = ["DataSet", "Inputs", "LeftOut", "read_inputs"]
