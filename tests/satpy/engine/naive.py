"""The scan as the papers define it: every window of every replicate, with no bound or shortcut."""

import numpy as np
from scipy.special import xlogy

import satpy
from satpy.engine.statistic import Baseline


def _gain(counts, masses, all_counts, all_masses):
    """Of one rate inside and another outside, over one rate for all."""
    others, elsewhere = all_counts - counts, all_masses - masses
    apart = xlogy(counts, counts / masses) + xlogy(others, others / elsewhere)
    return apart - xlogy(all_counts, all_counts / all_masses)


def _lean(value, mass, all_value, all_mass):
    return np.sign(value * all_mass - mass * all_value)


def poisson(inside, totals):
    """Like the other models here: the statistic, signed by its side. Channels come first."""
    sums = inside[0], inside[1], totals[0], totals[1]
    return _gain(*sums) * _lean(*sums)


def bernoulli(inside, totals):
    controls = _gain(inside[1] - inside[0], inside[1], totals[1] - totals[0], totals[1])
    return poisson(inside, totals) + controls * _lean(*inside, *totals)


def normal(inside, totals):
    (_, weight, value, _), (count, all_weight, all_value, squares) = inside, totals
    apart = value**2 / weight + (all_value - value) ** 2 / (all_weight - weight)
    ratio = (squares - all_value**2 / all_weight) / (squares - apart)
    return count / 2 * np.log(ratio) * _lean(value, weight, all_value, all_weight)


def multinomial(inside, totals):
    pairs = zip(inside[2:], totals[2:], strict=True)
    return sum(_gain(own, inside[0], total, totals[0]) for own, total in pairs)


def _rising_gain(within, totals):
    """With the share of each category that is inside held to rise, by the max-min formula."""
    count, overall = len(totals), sum(within) / sum(totals)

    def share(low, high):
        return sum(within[low:high]) / sum(totals[low:high])

    gain = 0.0
    for k, (own, total) in enumerate(zip(within, totals, strict=True)):
        fitted = np.max(
            [np.min([share(i, j + 1) for j in range(k, count)], 0) for i in range(k + 1)], 0
        )
        gain += xlogy(own, fitted / overall) + xlogy(total - own, (1 - fitted) / (1 - overall))
    return gain


def sides(model, inside, totals):
    """The statistics on the high side and on the low."""
    if isinstance(model, satpy.Ordinal):
        return [_rising_gain(inside[2:][::step], totals[2:][::step]) for step in (1, -1)]
    formulas = {satpy.Bernoulli: bernoulli, satpy.Normal: normal, satpy.Multinomial: multinomial}
    signed = formulas.get(type(model), poisson)(inside, totals)
    return [np.maximum(signed, 0), np.maximum(-signed, 0)]


def _allowed(rules, side, inside, totals, risk_is_relative):
    expected = inside[1] * totals[0] / totals[1]
    risk = inside[0] / expected
    if risk_is_relative:
        risk = risk / ((totals[0] - inside[0]) / (totals[0] - expected))
    beyond = risk > rules.risk_limits[1] if side else risk < rules.risk_limits[0]
    return rules.sides[side] & (inside[0] >= rules.min_cases[side]) & ~beyond


def statistics(setup, insides, totals):
    """Over all data sets, for each of which there is an item in `insides` and in `totals`."""
    rules, model = setup.problem.rules, setup.analysis.model
    pairs = zip(insides, totals, strict=True)
    high, low = sum(np.nan_to_num(sides(model, *pair), posinf=0) for pair in pairs)
    if rules.nets_sets:
        high, low = np.maximum(high - low, 0), np.maximum(low - high, 0)
    if len(insides) > 1:
        return np.maximum(high * rules.sides[0], low * rules.sides[1])
    is_low = rules.sides[1] & (low > high * rules.sides[0])
    facts = insides[0], totals[0], setup.data_sets[0].statistic.risk_is_relative
    return np.where(is_low, low * _allowed(rules, 1, *facts), high * _allowed(rules, 0, *facts))


def walks(setup):
    """Each centre's locations by distance as far as the size limit, with its shape's penalty."""
    points, limits = setup.layout.locations.points, setup.limits()
    for ratio, angle, penalty in setup.family.shapes:
        for centre in setup.family.centre_coordinates:
            x, y = (points - centre).T
            along, across = (
                x * np.cos(angle) + y * np.sin(angle),
                y * np.cos(angle) - x * np.sin(angle),
            )
            order = np.argsort(np.hypot(along / ratio, across))
            yield order[np.cumsum(limits.sizes[order, 0]) <= limits.scanned[0]], penalty


def cells(setup, replicates):
    """For each data set: channel x interval x location x (the data, then each replicate)."""
    slots = np.arange(len(setup.layout.timeline))
    drawn = iter(np.moveaxis(setup.source.cells(1 + np.arange(replicates), slots)[:-1], 2, 0))
    for data_set in setup.data_sets:
        observed = np.moveaxis(-np.diff(data_set.tails, axis=0), 2, 0)
        own = np.repeat(observed[..., None], 1 + replicates, axis=3)
        for channel in data_set.drawn_channels:
            own[channel, :, :, 1:] = next(drawn)
        yield own


def maxima(setup, replicates):
    """The largest statistic of the data, and then of each replicate."""
    best, data_sets = np.zeros(1 + replicates), list(cells(setup, replicates))
    by_period = setup.data_sets[0].statistic.baseline is Baseline.SAME_PERIOD
    all_walks = list(walks(setup))
    for first, end in setup.problem.periods.spans:
        during = [each[:, first:end].sum(axis=1) for each in data_sets]
        totals = (
            [each.sum(axis=1) for each in during]
            if by_period
            else [each.totals for each in setup.data_sets]
        )
        for members, penalty in all_walks:
            insides = [np.cumsum(each[:, members], axis=1) for each in during]
            with np.errstate(all="ignore"):
                scores = statistics(setup, insides, totals)
            best = np.maximum(best, penalty * scores.max(axis=0, initial=0.0))
    return best
