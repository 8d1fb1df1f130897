"""Who is in which window: circles, ellipses, neighbour lists and periods of time."""
