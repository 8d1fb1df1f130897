def result_text(r):
    return str(r.clusters)
