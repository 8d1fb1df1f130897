"""SaTScan's parameter files."""

from compat.parameters.settings import DataSetFiles, Settings
from compat.parameters.source import Source

__all__ = ["DataSetFiles", "Settings", "Source"]
