def map_outputs(p):
    return []
