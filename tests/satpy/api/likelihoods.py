"""Log likelihoods from SciPy's distributions, with nothing taken from satpy."""

import numpy as np
from scipy import stats


def gain(name, table, groups):
    """From giving each group of rows parameters of its own."""
    fitted = _MODELS[name]
    return fitted(table, np.asarray(groups)) - fitted(table, np.zeros(len(table)))


def _rates(top, bottom, groups):
    return top.groupby(groups).transform("sum") / bottom.groupby(groups).transform("sum")


def _poisson(table, groups):
    means = table["people"] * _rates(table["cases"], table["people"], groups)
    return stats.poisson.logpmf(table["cases"], means).sum()


def _bernoulli(table, groups):
    risks = _rates(table["cases"], table["people"], groups)
    return stats.binom.logpmf(table["cases"], table["people"], risks).sum()


def _categories(table, groups):
    stages = table["stage"]
    alike = stages.groupby([groups, stages]).transform("size")
    return np.log(alike / stages.groupby(groups).transform("size")).sum()


def _weighted(table, groups):
    weights = table["weight"]
    means = _rates(table["score"] * weights, weights, groups)
    variance = (weights * (table["score"] - means) ** 2).mean()
    return stats.norm.logpdf(table["score"], means, np.sqrt(variance / weights)).sum()


def _exponential(table, groups):
    survival = stats.expon(scale=1 / _rates(~table["censored"], table["months"], groups))
    months = table["months"]
    return np.where(table["censored"], survival.logsf(months), survival.logpdf(months)).sum()


_MODELS = {
    "poisson": _poisson,
    "bernoulli": _bernoulli,
    "ordinal": _categories,  # where the shares are in order without pooling
    "multinomial": _categories,
    "normal": lambda table, groups: _weighted(table.assign(weight=1.0), groups),
    "weighted": _weighted,
    "exponential": _exponential,
}
