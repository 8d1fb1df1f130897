"""The parts of `compat.translate`, by topic."""
