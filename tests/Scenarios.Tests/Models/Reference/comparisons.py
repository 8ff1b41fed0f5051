#!/usr/bin/env python3
"""Writes comparisons.tsv: the chance that s of k strengths exceed a stress, by mpmath's quadrature in the time itself."""
from pathlib import Path

from mpmath import binomial, diff, exp, gammainc, inf, log, mp, mpf, ncdf, nstr, quad

mp.dps = 25

# Each law is its YAML in the one parameter t (or u), its cdf, and the points at which its cdf bends.
LAWS = {
    "weibull": ("family: weibull, shape: 2, scale: {}", lambda x, t: 1 - exp(-(x / t) ** 2), lambda t: [t / 9, t, 3 * t]),
    "narrow": ("family: weibull, shape: 60, scale: {}", lambda x, t: 1 - exp(-min(x / t, 2) ** 60),
               lambda t: [t * f for f in (0.6, 0.8, 0.9, 0.97, 1, 1.03, 1.1)]),
    "wide": ("family: weibull, shape: 0.4, scale: {}", lambda x, t: 1 - exp(-(x / t) ** mpf("0.4")),
             lambda t: [t * f for f in (1e-9, 1e-4, 1, 100, 1e4)]),
    "inverse": ("family: inverse-weibull, shape: 3, scale: {}", lambda x, t: exp(-(t / x) ** 3), lambda t: [t / 3, t, 9 * t]),
    "lognormal": ("family: lognormal, meanlog: 0.3, sdlog: {}", lambda x, t: ncdf((log(x) - mpf("0.3")) / t), lambda t: [1, 9]),
    "gamma": ("family: gamma, rate: 2, shape: {}", lambda x, t: gammainc(t, 0, 2 * x, regularized=True), lambda t: [1, 9]),
    "power": ("family: power, alpha: 0.7, sigma: {}", lambda x, t: min(x / t, 1) ** mpf("0.7"), lambda t: [t]),
    "pareto": ("family: pareto, shape: 2.5, scale: {}", lambda x, t: 1 - min(t / x, 1) ** mpf("2.5"), lambda t: [t]),
    "cure": ('family: {{parameters: {{c: unit}}, survival: c + (1 - c) * exp(-x)}}, c: {} / 4',
             lambda x, t: (1 - t / 4) * (1 - exp(-x)), lambda t: [1, 9]),
}
CASES = [
    ("weibull", "weibull", 1, 1), ("weibull", "weibull", 2, 5), ("inverse", "inverse", 2, 5), ("weibull", "lognormal", 1, 1),
    ("narrow", "wide", 1, 1), ("wide", "narrow", 1, 1), ("gamma", "weibull", 3, 4), ("lognormal", "gamma", 20, 40),
    ("power", "weibull", 1, 1), ("weibull", "power", 1, 2), ("power", "pareto", 1, 1), ("pareto", "pareto", 1, 1),
    ("weibull", "pareto", 2, 2), ("cure", "weibull", 1, 1), ("weibull", "cure", 1, 1), ("cure", "cure", 1, 1),
]


def chance(stress, strength, s, k, t, u):
    (_, cdf, bends), (_, other, more) = LAWS[stress], LAWS[strength]

    def integrand(x):
        failed = other(x, u)
        holds = sum(binomial(k, j) * (1 - failed) ** j * failed ** (k - j) for j in range(s, k + 1))
        return diff(lambda y: cdf(y, t), x, h=x * mpf(10) ** -20) * holds

    return quad(integrand, sorted({0, inf, *map(mpf, bends(t) + more(u))}))


with open(Path(__file__).with_name("comparisons.tsv"), "w") as out:
    for stress, strength, s, k in CASES:
        value = chance(stress, strength, s, k, mpf("1.3"), mpf("0.9"))
        print(LAWS[stress][0].format("t"), LAWS[strength][0].format("u"), s, k, nstr(value, 14), sep="\t", file=out)
