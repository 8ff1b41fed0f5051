#!/usr/bin/env python3
"""Writes computed-values.csv, as generate.py writes families.csv, for the families of computed-families.csv.

Those are typed by their pdf, hazard or quantile. Here each has its cdf in closed form, so nothing is integrated.
"""
from mpmath import asin, atan, betainc, exp, inf, log, mpf, ncdf, pi, sin, sqrt

from generate import HERE, pgamma, rows

CDFS = {
    "inverse-gaussian-by-pdf": lambda x, m, l:
        ncdf(sqrt(l / x) * (x / m - 1)) + exp(2 * l / m) * ncdf(-sqrt(l / x) * (x / m + 1)),
    "maxwell-by-pdf": lambda x, a: pgamma(x * x / (2 * a * a), 1.5),
    "steep-gamma-by-pdf": lambda x, k, r: pgamma(r * x, k),
    "narrow-weibull-by-pdf": lambda x, k, s: 1 - exp(-(x / s) ** k),
    "heavy-burr-by-pdf": lambda x, c, k: 1 - (1 + x ** c) ** -k,
    "beta-by-pdf": lambda x, a, b: betainc(a, b, 0, x, regularized=True),
    "shifted-by-pdf": lambda x, m, k: 1 - exp(-(x - m) ** k),
    "power-by-pdf": lambda x, a, s: (x / s) ** a,
    "normal-by-pdf": lambda x, m, s: ncdf(x, m, s),
    "cauchy-by-pdf": lambda x, m, s: 0.5 + atan((x - m) / s) / pi,
    "far-mixture-by-pdf": lambda x, w, m: w * ncdf(log(x)) + (1 - w) * ncdf(log(x), m, mpf(1) / 10),
    "cornered-by-pdf": lambda x, r:
        (exp(r * (x - 2)) - exp(-2 * r) if x < 2 else 2 - exp(-2 * r) - exp(r * (2 - x))) / (2 - exp(-2 * r)),
    "logarithmic-by-hazard": lambda x, a: 1 - exp(-a * ((1 + x) * log(1 + x) - x)),
    "bathtub-by-hazard": lambda x, a, b, c: 1 - exp(-a * x ** b - c * (exp(x) - 1)),
    "quadratic-by-hazard": lambda x, a, b: 1 - exp(-a * x - b * x ** 3 / 3),
    "humped-by-hazard": lambda x, k, s: 1 / (1 + (x / s) ** -k),
    "govindarajulu-by-quantile": lambda x, s: 0.5 - sin(asin(1 - 2 * x / s) / 3),
    "log-logistic-by-quantile": lambda x, k, s: 1 / (1 + (x / s) ** -k),
    "pareto-by-quantile": lambda x, k, s: 1 - (s / x) ** k,
    "gumbel-by-quantile": lambda x, m, s: exp(-exp(-(x - m) / s)),
}
SUPPORTS = {
    "beta-by-pdf": (0, 1), "shifted-by-pdf": (3, inf), "power-by-pdf": (0, 40), "normal-by-pdf": (-inf, inf),
    "cauchy-by-pdf": (-inf, inf), "govindarajulu-by-quantile": (0, 7), "pareto-by-quantile": (2, inf),
    "gumbel-by-quantile": (-inf, inf),
}

with open(HERE / "computed-values.csv", "w") as out:
    for line in (HERE / "computed-families.csv").read_text().splitlines():
        name, parameters = line.split(",")[:2]
        theta = [parameter.split(":")[0].split("=")[1] for parameter in parameters.split()]
        values = [mpf(float(value)) for value in theta]
        out.writelines(rows(name, " ".join(theta), lambda x: CDFS[name](x, *values), *SUPPORTS.get(name, (0, inf))))
