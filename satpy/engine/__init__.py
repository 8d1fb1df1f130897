"""The kernels that scan windows, and the running of them in blocks."""
