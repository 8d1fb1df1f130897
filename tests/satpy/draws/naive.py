"""The random stream and its uses, one replicate and one number at a time."""

import math

import numpy as np

MODULUS = 2**31 - 1


class Stream:
    def __init__(self, state):
        self.state = int(state)

    def uniform(self):
        self.state = self.state * 48271 % MODULUS
        return self.state / MODULUS


def binomial(stream, trials, chance):
    chance = float(np.float32(chance))
    if chance > 0.5:
        return trials - _rarer_binomial(stream, trials, 1 - chance)
    return _rarer_binomial(stream, trials, chance)


def _rarer_binomial(stream, trials, chance):
    mean = trials * chance
    if trials < 25:
        return sum(stream.uniform() < chance for _ in range(trials))
    if mean < 1:
        count, product = 0, stream.uniform()
        while product >= math.exp(-mean) and count < trials:
            count, product = count + 1, product * stream.uniform()
        return count
    width = math.sqrt(2 * mean * (1 - chance))
    while True:
        slope = math.tan(math.pi * stream.uniform())
        count = math.floor(mean + width * slope)
        if 0 <= count <= trials:
            ways = (
                math.lgamma(trials + 1) - math.lgamma(count + 1) - math.lgamma(trials - count + 1)
            )
            log = ways + count * math.log(chance) + (trials - count) * math.log(1 - chance)
            if stream.uniform() <= 1.2 * width * (1 + slope**2) * math.exp(log):
                return count


def deal(stream, cases, expected):
    """A binomial for each cell in turn, of the cases that are left."""
    dealt = []
    for cell, own in enumerate(expected):
        dealt.append(binomial(stream, cases - sum(dealt), own / sum(expected[cell:])))
    return dealt


def pick(stream, people, wanted):
    """Selection sampling: how many are picked from each cell."""
    picked, unseen = [0] * len(people), sum(people)
    for cell in np.repeat(np.arange(len(people)), people):
        picked[cell] += stream.uniform() * unseen <= wanted - sum(picked)
        unseen -= 1
    return np.array(picked)


def introsort_order(keys):
    """Median-of-three quicksort down to runs of 16, and then a stable sort."""
    order = list(range(len(keys)))

    def key(position):
        return keys[order[position]]

    def swap(one, other):
        order[one], order[other] = order[other], order[one]

    runs = [(0, len(order))]
    for low, high in runs:
        if high - low <= 16:
            continue
        a, b, c = low + 1, low + (high - low) // 2, high - 1
        if key(a) < key(b):
            swap(low, b if key(b) < key(c) else c if key(a) < key(c) else a)
        else:
            swap(low, a if key(a) < key(c) else c if key(b) < key(c) else b)
        left, right = low + 1, high - 1
        while True:
            while key(left) < key(low):
                left += 1
            while key(low) < key(right):
                right -= 1
            if left >= right:
                break
            swap(left, right)
            left, right = left + 1, right - 1
        runs += [(low, left), (left, high)]
    return sorted(order, key=keys.__getitem__)
