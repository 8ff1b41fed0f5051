#!/usr/bin/env python3
"""Writes hard-fits.csv beside this script: case, family, data, log-likelihood, theta. Needs SciPy.

The data are rows of lower:upper:count. Each maximum is the best of many Nelder-Mead searches on SciPy's own distributions.
"""
from pathlib import Path

import numpy as np
from scipy import optimize, stats

INF = np.inf
LAWS = {
    "weibull": lambda k, s: stats.weibull_min(k, scale=s),
    "inverse-weibull": lambda k, s: stats.invweibull(k, scale=s),
    "gamma": lambda k, r: stats.gamma(k, scale=1 / r),
    "lognormal": lambda m, s: stats.lognorm(s, scale=np.exp(m)),
    "log-logistic": lambda k, s: stats.fisk(k, scale=s),
    "exponentiated-weibull": lambda a, k, s: stats.exponweib(a, k, scale=s),
    "burr-with-scale": lambda c, k, s: stats.burr12(c, k, scale=s),
    "generalised-gamma": lambda a, b, k: stats.gengamma(k, b, scale=a),
    "shifted-weibull": lambda m, s, k: stats.weibull_min(k, m, s),
    "birnbaum-saunders": lambda a, b: stats.fatiguelife(a, scale=b),
    "gumbel": lambda m, s: stats.gumbel_r(m, s),
}
REAL_FIRST = {"lognormal", "gumbel"}
TWO = ["weibull", "inverse-weibull", "gamma", "lognormal", "log-logistic"]


def exact(times):
    return [(t, t, 1) for t in times]


def quantiles(law, n):
    return exact(float(f"{t:.4g}") for t in law.ppf((np.arange(n) + 0.5) / n))


CASES = [
    ("ties", TWO, [(1, 1, 40), (2, 2, 25), (3, 3, 3), (2, INF, 7)]),
    ("99% censored", TWO, exact([0.8, 1.9, 2.6, 4.1, 4.4]) + [(5, INF, 495)]),
    ("a million survivors", ["weibull", "lognormal"], exact([0.3, 0.7, 0.9]) + [(1, INF, 10**6)]),
    ("intervals from 0", TWO, [(0, 1, 3), (0, 4, 5), (1, 2, 6), (2, 5, 9), (3, 8, 4), (6, INF, 2)]),
    ("intervals over nine decades", TWO, [(0, 1e-4, 2), (1e-4, 1e-2, 5), (1e-2, 10, 11), (1, 1e3, 6), (10, 1e5, 3)]),
    ("left and right only", TWO, [(-INF, 1, 2), (1, INF, 8), (-INF, 3, 5), (3, INF, 5), (-INF, 7, 9), (7, INF, 1)]),
    ("a tight cluster", TWO, exact([9.91, 9.95, 9.97, 9.99, 10, 10.01, 10.02, 10.04, 10.08])),
    ("a gross outlier", TWO + ["birnbaum-saunders"], exact([0.9, 1, 1.1, 1.2, 1.3, 1.5, 1.7, 2e4])),
    ("two failures", TWO + ["gumbel"], exact([1, 3])),
    ("three parameters", ["exponentiated-weibull", "generalised-gamma", "burr-with-scale"],
     quantiles(stats.exponweib(2.5, 1.2, scale=2), 40)[:34] + [(4.8, INF, 6)]),
    ("a threshold", ["shifted-weibull"], quantiles(stats.weibull_min(2.6, 3, 2), 40)),
]


def log_likelihood(law, data):
    lower, upper, count = np.array(data, float).T
    below = law.cdf(upper) < 0.5
    mass = np.where(below, law.cdf(upper) - law.cdf(lower), law.sf(lower) - law.sf(upper))
    return count @ np.where(lower == upper, law.logpdf(lower), np.where(upper == INF, law.logsf(lower), np.log(mass)))


def maximum(family, data):
    def theta(u):
        return [u[0] if family in REAL_FIRST else np.exp(u[0]), *np.exp(u[1:])]

    def loss(u):
        value = -log_likelihood(LAWS[family](*theta(u)), data)
        return value if np.isfinite(value) else 1e300

    def search(start, tolerance):
        return optimize.minimize(loss, start, method="Nelder-Mead", options=dict(xatol=tolerance, fatol=tolerance, maxfev=3000))

    starts = sorted(np.random.default_rng(1).normal(0, 2, (40, LAWS[family].__code__.co_argcount)), key=loss)[:3]
    best = search(min((search(start, 1e-3) for start in starts), key=lambda found: found.fun).x, 1e-9)
    return -best.fun, theta(best.x)


np.seterr(all="ignore")
with open(Path(__file__).with_name("hard-fits.csv"), "w") as out:
    for name, families, data in CASES:
        rows = " ".join(":".join(f"{value:.10g}" for value in row) for row in data)
        for family in families:
            height, theta = maximum(family, data)
            out.write(f"{name},{family},{rows},{height:.12g},{' '.join(f'{value:.9g}' for value in theta)}\n")
