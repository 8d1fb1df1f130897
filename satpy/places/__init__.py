"""Where the data are."""
