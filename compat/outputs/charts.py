def chart_outputs(p):
    return []
