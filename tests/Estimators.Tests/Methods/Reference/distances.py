"""Writes distances.csv: samples, and the estimates that SciPy finds from each method's definition.

A row is: family, method, failure times, ranks (empty unless some are missing), removals (empty if none), estimate.
"""
from pathlib import Path

import numpy as np
from scipy import optimize, special, stats

FAMILIES = {
    "weibull": (lambda k, s: (stats.weibull_min, (k, 0, s)), [1.5, 2000]),
    "gamma": (lambda k, r: (stats.gamma, (k, 0, 1 / r)), [2.5, 0.4]),
    "pareto": (lambda k, s: (stats.pareto, (k, 0, s)), [6, 2]),
    "power": (lambda a, s: (stats.powerlaw, (a, 0, s)), [1.5, 3]),
    "exponentiated-weibull": (lambda a, k, s: (stats.exponweib, (a, k, 0, s)), [1.2, 1.3, 2]),
}
CENSORED = ["least-squares", "weighted-least-squares", "percentile"]
COMPLETE = ["anderson-darling", "anderson-darling-right", "anderson-darling-left", "moments", "l-moments"]


def mismatch(method, law, arguments, x, count):
    n, orders = len(x), range(1, count + 1)
    if method == "moments":
        return [law.moment(k, *arguments) / np.mean(x**k) - 1 for k in orders]
    # Probability-weighted moments, of which the L-moments are linear combinations, by the tanh-sinh rule.
    weighted = [np.mean(x * special.comb(np.arange(n), k - 1) / special.comb(n - 1, k - 1)) for k in orders]
    t = np.linspace(-3.1, 3.1, 125)
    s = special.expit(np.pi * np.sinh(t))
    terms = law.isf(s, *arguments) * np.pi * np.cosh(t) * s * (1 - s)
    return np.array([np.nansum(terms * (1 - s)**(k - 1)) * (t[1] - t[0]) for k in orders]) / weighted - 1


def distance(method, law, arguments, x, ranks, removals):
    n = ranks[-1] + removals.sum()
    left = np.zeros(ranks[-1])
    left[ranks - 1] = removals
    g = n - np.arange(ranks[-1]) - (np.cumsum(left) - left)
    p = 1 - np.cumprod(g / (g + 1))[ranks - 1]
    variance = np.cumprod(g / (g + 2))[ranks - 1] - (1 - p)**2
    if method == "percentile":
        return np.sum((x - law.ppf(p, *arguments))**2) / np.var(x)
    u, o = law.cdf(x, *arguments), 2 * ranks - 1
    return {
        "least-squares": lambda: np.sum((u - p)**2),
        "weighted-least-squares": lambda: np.sum((u - p)**2 / variance),
        "cramer-von-mises": lambda: np.sum((u - o / (2 * n))**2),
        "anderson-darling": lambda: -np.sum(o * (np.log(u) + np.log1p(-u[::-1]))) / n,
        "anderson-darling-right": lambda: -2 * u.sum() - np.sum(o * np.log1p(-u[::-1])) / n,
        "anderson-darling-left": lambda: 2 * u.sum() - np.sum(o * np.log(u)) / n,
    }[method]()


def estimate(family, method, x, ranks, removals):
    create, truth = FAMILIES[family]
    if method.endswith("moments"):
        found = optimize.root(lambda t: mismatch(method, *create(*np.exp(t)), x, len(t)), np.log(truth), tol=1e-12)
        assert np.abs(found.fun).max() < 1e-10
        return np.exp(found.x)
    # Where the support moves, there may be a local minimum between any two failures.
    ends = {"pareto": x[:6] * 0.999, "power": x[-6:] * 1.001}.get(family)
    starts = [truth] if ends is None else [[truth[0], end] for end in ends]
    found = [optimize.minimize(lambda t: min(distance(method, *create(*np.exp(t)), x, ranks, removals), 1e10),
                               np.log(start), method="Nelder-Mead", options={"xatol": 1e-8, "fatol": 1e-12, "maxfev": 5000})
             for start in starts]
    return np.exp(min(found, key=lambda one: one.fun).x)


def cases(random):
    for family, (create, truth) in FAMILIES.items():
        law, arguments = create(*truth)
        n = 20 * len(truth) - 15
        x = np.sort([float(f"{time:.3g}") for time in law.rvs(*arguments, size=n, random_state=random)])
        yield family, CENSORED + ["cramer-von-mises"] + COMPLETE, x, np.arange(1, n + 1), np.zeros(n, int)
        if family in ("weibull", "gamma"):
            x = np.unique(x)
            n = len(x)
            yield family, CENSORED + ["cramer-von-mises"], x[:15], np.arange(1, 16), np.r_[np.zeros(14, int), n - 15]
            ranks = np.r_[3:8, 10:18]
            yield family, CENSORED + ["cramer-von-mises"], x[ranks - 1], ranks, np.r_[np.zeros(12, int), n - 17]
            yield family, CENSORED, x[::2], np.arange(1, len(x[::2]) + 1), random.integers(0, 3, len(x[::2]))


def words(values, digits=10):
    return " ".join(f"{value:.{digits}g}" for value in values)


with np.errstate(all="ignore"), open(Path(__file__).with_suffix(".csv"), "w") as out:
    for family, methods, x, ranks, removals in cases(np.random.default_rng(1)):
        for method in methods:
            print(family, method, words(x), words(ranks) if ranks[-1] > len(x) else "",
                  words(removals) if removals.any() else "", words(estimate(family, method, x, ranks, removals)),
                  sep=",", file=out)
