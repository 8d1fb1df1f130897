"""What may follow a scan, on the same data."""
