"""Pieces of HTML pages that work offline: a shell, tables, charts and a map."""
