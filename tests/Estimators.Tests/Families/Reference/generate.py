#!/usr/bin/env python3
"""Writes families.csv beside this script: family, theta, tail depth, x, ln F, ln S, ln f. Needs mpmath.

The built-in families are written out here from their textbook cdfs. Those of typed-families.csv (name, parameters,
support, form, formula) are evaluated as typed. At 420 digits neither needs any care for cancellation.
"""
import re
from pathlib import Path

from mpmath import atan, erf, exp, gammainc, inf, log, mp, mpf, ncdf, sin, sinh, sqrt, tanh

mp.dps = 420
HERE = Path(__file__).parent

# A point at depth d has the tail probability 10^-d. The last is too small for a double.
DEPTHS = [0.4, 1.5, 5, 12, 30, 100, 350]


def pgamma(x, shape):
    return gammainc(shape, 0, x, regularized=True)


def inverted(q):
    return lambda x, alpha, rate: 1 - (1 - exp(-rate * q(x))) ** alpha


BUILT_IN = {
    "exponential": (lambda x, s: 1 - exp(-x / s), "2.5", "1e-9"),
    "power": (lambda x, a, s: (x / s) ** a, "0.4 73", "6 1e9"),
    "linear-failure-rate": (lambda x, a, b: 1 - exp(-a * x - b * x * x / 2), "2 5", "0 3", "0.01 0"),
    "inverted-exponentiated-exponential": (inverted(lambda x: 1 / x), "1.2 0.8", "40 1e9"),
    "inverted-exponentiated-rayleigh": (inverted(lambda x: x ** -2), "1.2 0.8", "0.2 1e-9"),
    "inverted-exponentiated-pareto": (inverted(lambda x: log(1 + 1 / x)), "1.2 0.8", "9 300"),
    "weibull": (lambda x, k, s: 1 - exp(-(x / s) ** k), "0.6 2", "25 1e9"),
    "inverse-weibull": (lambda x, k, s: exp(-(x / s) ** -k), "0.6 2", "25 1e-9"),
    "log-logistic": (lambda x, k, s: 1 / (1 + (x / s) ** -k), "0.8 2", "25 1e9"),
    "lognormal": (lambda x, m, s: ncdf(log(x), m, s), "0.5 1.5", "-20 0.1"),
    "gamma": (lambda x, k, r: pgamma(r * x, k), "0.3 2", "3.5 1e9", "150 0.1"),
    "pareto": (lambda x, k, s: 1 - (s / x) ** k, "0.7 2", "12 1e-9"),
    "rayleigh": (lambda x, s: 1 - exp(-(x / s) ** 2 / 2), "2", "1e9"),
    "gompertz": (lambda x, a, b: 1 - exp(-b * (exp(a * x) - 1) / a), "0.1 0.001", "1e-6 2"),
    "lomax": (lambda x, k, s: 1 - (s / (s + x)) ** k, "0.9 2", "300 1e9"),
    "burr-xii": (lambda x, c, k: 1 - 1 / (1 + x ** c) ** k, "0.7 3", "12 0.4"),
    "lindley": (lambda x, t: 1 - (1 + t + t * x) * exp(-t * x) / (1 + t), "1.5", "0.01"),
    "chen": (lambda x, a, b: 1 - exp(a * (1 - exp(x ** b))), "0.5 0.7", "0.001 3"),
    "kumaraswamy": (lambda x, a, b: 1 - (1 - x ** a) ** b, "0.5 0.6", "5 20"),
    "half-logistic": (lambda x, s: tanh(x / s / 2), "2", "1e-9"),
    "exponentiated-exponential": (lambda x, a, r: (1 - exp(-r * x)) ** a, "0.6 2", "30 1e-9"),
    "exponentiated-weibull": (lambda x, a, k, s: (1 - exp(-(x / s) ** k)) ** a, "0.6 2 3", "8 0.5 1e9"),
}
SUPPORTS = {"power": lambda a, s: (0, s), "pareto": lambda k, s: (s, inf), "kumaraswamy": lambda a, b: (0, 1)}
FORMS = {"cdf": lambda v: v, "survival": lambda v: 1 - v, "cumulative-hazard": lambda v: 1 - exp(-v)}
FUNCTIONS = dict(exp=exp, log=log, ln=log, sqrt=sqrt, pnorm=ncdf, pgamma=pgamma, erf=erf, atan=atan, sin=sin, tanh=tanh,
                 e=mp.e, pi=mp.pi, inf=inf, mpf=mpf)


def time_at(u, lower, upper):
    if lower == -inf:
        return sinh(u)
    return lower + exp(u) if upper == inf else lower + (upper - lower) / (1 + exp(-u))


def point(cdf, lower, upper, depth, right):
    """A double near the wanted quantile, or None where that is extreme or cannot be told from an end of the support."""
    def beyond(u):
        value = cdf(time_at(mpf(u), lower, upper))
        return 1 - value < mpf(10) ** -depth if right else value > mpf(10) ** -depth

    # Small steps outwards, since a double exponential cannot be evaluated far past its tail.
    start, near, step = beyond(0), 0, 0.25
    while beyond(far := near + (-step if start else step)) == start:
        near, step = far, step * 1.2
        if abs(near) > 230:
            return None
    for _ in range(22):
        middle = (near + far) / 2
        near, far = (middle, far) if beyond(middle) == start else (near, middle)
    x = float(time_at(mpf(near), lower, upper))
    return x if min(x - lower, upper - x) > 1e-13 * abs(x) else None


def rows(name, theta, cdf, lower, upper):
    for right in (False, True):
        for depth in DEPTHS:
            if (x := point(cdf, lower, upper, depth, right)) is not None:
                step = abs(mpf(x)) * mpf(10) ** -30
                value, density = cdf(mpf(x)), (cdf(x + step) - cdf(x - step)) / (2 * step)
                logs = ",".join(repr(float(log(v))) for v in (value, 1 - value, density))
                yield f"{name},{theta},{depth if right else -depth},{x!r},{logs}\n"


def evaluate(formula, scope):
    return eval(re.sub(r"\b\d+\b", r"mpf(\g<0>)", formula).replace("^", "**"), FUNCTIONS | scope)


if __name__ == "__main__":
    with open(HERE / "families.csv", "w") as out:
        for name, (cdf, *thetas) in BUILT_IN.items():
            for theta in thetas:
                values = [mpf(float(v)) for v in theta.split()]
                ends = SUPPORTS[name](*values) if name in SUPPORTS else (0, inf)
                out.writelines(rows(name, theta, lambda x: cdf(x, *values), *ends))
        for line in (HERE / "typed-families.csv").read_text().splitlines():
            name, parameters, lower, upper, form, formula = line.split(",", 5)
            given = dict(parameter.split(":")[0].split("=") for parameter in parameters.split())
            scope = {key: mpf(float(value)) for key, value in given.items()}
            out.writelines(rows(name, " ".join(given.values()),
                                lambda x: FORMS[form](evaluate(formula, scope | {"x": x})),
                                evaluate(lower, scope), evaluate(upper, scope)))
