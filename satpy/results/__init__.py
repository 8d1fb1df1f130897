"""What a scan found, and the tables, summaries and shapes that are made of it."""
