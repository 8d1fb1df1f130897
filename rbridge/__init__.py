"""satpy for R users."""
