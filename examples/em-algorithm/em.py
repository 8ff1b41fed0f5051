"""The EM algorithm for the lognormal under progressive censoring (Ng, Chan and Balakrishnan, 2002).

The missing data are the lifetimes of the withdrawn units, whose logarithms are truncated normal.
"""
from math import erfc, exp, inf, log, pi, sqrt


def em(sample):
    seen = [log(time) for time in sample.times]
    withdrawn = [(log(row.lower), row.count) for row in sample.rows if row.upper == inf]
    n = len(seen) + sum(units for _, units in withdrawn)

    mu = sum(seen) / len(seen)
    sigma = sqrt(sum((y - mu) ** 2 for y in seen) / len(seen))
    for _ in range(10_000):
        # E step: the mean and variance of each withdrawn unit's log lifetime.
        missing = [(units, *beyond(left_at, mu, sigma)) for left_at, units in withdrawn]

        # M step: the estimates of a complete sample.
        before = mu, sigma
        mu = (sum(seen) + sum(units * mean for units, mean, _ in missing)) / n
        squares = sum(units * (variance + (mean - mu) ** 2) for units, mean, variance in missing)
        sigma = sqrt((sum((y - mu) ** 2 for y in seen) + squares) / n)
        if max(abs(mu - before[0]), abs(sigma - before[1])) < 1e-10:
            return {"meanlog": mu, "sdlog": sigma}
    raise ArithmeticError("EM did not settle in 10,000 steps")


def beyond(point, mu, sigma):
    """The mean and variance of a normal variable that is known to exceed the point."""
    z = (point - mu) / sigma
    hazard = sqrt(2 / pi) * exp(-z * z / 2) / erfc(z / sqrt(2))
    return mu + sigma * hazard, sigma**2 * (1 + z * hazard - hazard**2)
