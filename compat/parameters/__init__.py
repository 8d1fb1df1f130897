"""SaTScan's parameter files: reading, checking and writing them."""

from compat.parameters.checking import check_settings
from compat.parameters.reading import read_settings
from compat.parameters.settings import DataSetFiles, Settings
from compat.parameters.source import Source
from compat.parameters.starter import starter_text
from compat.parameters.writing import describe_settings, write_settings

__all__ = [
    "DataSetFiles",
    "Settings",
    "Source",
    "check_settings",
    "describe_settings",
    "read_settings",
    "starter_text",
    "write_settings",
]
