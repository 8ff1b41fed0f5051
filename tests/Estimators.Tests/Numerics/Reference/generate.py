#!/usr/bin/env python3
"""Writes functions.csv beside this script: function, arguments, value. Needs mpmath."""
import csv
from pathlib import Path

from mpmath import mp, mpf

mp.dps = 60


def spread(low, high, count):
    """Numbers from 10^low to 10^high, evenly spaced in the logarithm and short in print."""
    return [float(f"{10 ** (low + (high - low) * i / (count - 1)):.4g}") for i in range(count)]


def negated(values):
    return [-x for x in values]


def both_signs(values):
    return values + negated(values)


def log1mexp(x):
    return mp.log1p(-mp.exp(x)) if x < -1 else mp.log(-mp.expm1(x))


def log_normal_cdf(z):
    return mp.log1p(-mp.ncdf(-z)) if z > 0 else mp.log(mp.ncdf(z))


def normal_quantile_of_log(log_p):
    if log_p > -mp.ln2:
        return -normal_quantile_of_log(log1mexp(log_p))
    start = -mp.sqrt(-2 * log_p)
    return mp.findroot(lambda z: log_normal_cdf(z) / log_p - 1, (start, start + mpf(1) / 4))


def log_gamma_tail(upper, a, x):
    if x < a:
        lower = mp.exp(a * mp.log(x) - x - mp.loggamma(a + 1)) * mp.hyp1f1(1, a + 1, x, maxterms=10**7)
        return mp.log1p(-lower) if upper else mp.log(lower)
    tail = mp.gammainc(a, x, mp.inf, regularized=True)
    return mp.log(tail) if upper else mp.log1p(-tail)


def gamma_tail_derivative(upper):
    # Central differences with a step of 1e-15 leave errors near 1e-30 at this precision.
    def derivative(order, a, x):
        with mp.workdps(90):
            return mp.diff(lambda shape: log_gamma_tail(upper, shape, x), a, int(order), h=mpf(10) ** -15)

    return derivative


def beta_lower(a, b, v):
    """Sums a series of positive terms, on whichever side it converges quickly."""
    if v > (a + 1) / (a + b + 2):
        return 1 - beta_lower(b, a, 1 - v)
    total, term, n = mpf(0), mpf(1), 0
    while term > total * mp.eps:
        total, term, n = total + term, term * v * (a + b + n) / (a + 1 + n), n + 1
    return v**a * (1 - v) ** b / (a * mp.beta(a, b)) * total


def one(values):
    return [(x,) for x in values]


exponents = both_signs(spread(-300, -4, 6) + spread(-3, 2.8, 40) + [0.3465, 0.3467, 707.9, 708.1, 709.7]) + [-720.0, -744.0]
positives = spread(-307, 308, 30) + spread(-1, 1, 30) + [1e-320, 1 - 1e-16, 1 + 1e-15, 0.999, 1.001, 0.7071, 0.7072, 1.4142]
angles = both_signs(spread(-12, 12, 13) + spread(-1, 1, 15) + [float(mp.pi), float(mp.pi / 2)])
shapes = spread(-10, 10, 11) + spread(-1, 1.4, 18)
gamma_points = [
    (order, a, x)
    for a in (0.02, 0.5, 1.0, 3.0, 9.7, 42.5, 199.0, 201.0, 2500.5)
    for x in (1e-30, a / 5, a * 0.93, a + 0.99, a + 1.01, round(a + 1 + 2 * a**0.5, 2), 4 * a + 20, 1e6)
    for order in range(4)
] + [(order, 1e6, x) for x in (990000.0, 999500.0, 1000700.0, 1020000.0) for order in range(2)]
beta_points = [
    (a, b, v)
    for a, b in ((1, 1), (1, 30), (0.5, 0.5), (3, 16), (18, 1), (2.5, 7.25), (200, 300), (5, 5000), (40000, 60000))
    for v in (2.0**-40, 2.0**-10, 0.125, 0.3984375, 0.5, 0.90625, 1 - 2.0**-30)
]

CASES = {
    "Exp": (mp.exp, one(exponents)),
    "ExpM1": (mp.expm1, one(exponents)),
    "Log": (mp.log, one(positives)),
    "Log1P": (mp.log1p, one(positives + negated([x for x in positives if x < 1]))),
    "Log1MExp": (log1mexp, one(x for x in exponents if x < 0)),
    "Softplus": (lambda x: mp.log1p(mp.exp(x)), one(exponents + [1e5])),
    "SinPi": (mp.sinpi, one(angles)),
    "CosPi": (mp.cospi, one(angles)),
    "Sin": (mp.sin, one(angles)),
    "Cos": (mp.cos, one(angles)),
    "Atan": (mp.atan, one(angles + [0.4142, 0.4143, 2.4142, 2.4143, 1e300])),
    "LogNormalCdf": (log_normal_cdf, one(both_signs(spread(-3, 1.57, 40)) + [0.0] + negated(spread(2, 12, 6)))),
    "NormalQuantileOfLog": (normal_quantile_of_log, one(negated(spread(-300, -4, 10) + spread(-3, 3, 37) + spread(4, 24, 9)))),
    "LogGamma": (mp.loggamma, one(shapes + [1e-300, 0.5, 0.9999, 1.0, 1.0001, 1.5, 1.9999, 2.0, 2.5, 9.5, 9.99, 10.0, 1e300])),
    "PolyGamma": (lambda order, x: mp.psi(int(order), x), [(order, x) for order in range(5) for x in shapes]),
    "LogGammaLower": (gamma_tail_derivative(False), gamma_points),
    "LogGammaUpper": (gamma_tail_derivative(True), gamma_points),
    "BetaLower": (beta_lower, beta_points),
    "BetaUpper": (lambda a, b, v: beta_lower(b, a, 1 - v), beta_points),
}

with Path(__file__).with_name("functions.csv").open("w", newline="") as file:
    rows = csv.writer(file, lineterminator="\n")
    for name, (function, points) in CASES.items():
        for point in points:
            rows.writerow([name, " ".join(map(repr, point)), repr(float(function(*map(mpf, point))))])
