"""From a file of any supported format to a table of cells, and from cells to values."""
