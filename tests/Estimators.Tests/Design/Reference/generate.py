"""Writes design.csv: Gupta et al.'s criterion for the inverted exponentiated exponential, averaged over gamma priors.

It shares no method with the product. The information is the expected Hessian of the likelihood, differentiated by hand,
and every integral is a composite Gauss-Legendre rule in a logarithm. Needs NumPy and SciPy.
"""
from pathlib import Path

import numpy as np
from scipy import special, stats

CASES = [  # n, r, s, then shape and rate for alpha and for lambda
    (20, 9, 20, 3, 2.5, 3, 2),
    (20, 1, 12, 3, 2.5, 3, 2),
    (50, 11, 30, 3.4, 2.2, 1.5, 1.2),
    (10, 3, 8, 2.3, 1.2, 3.6, 2),
    (15, 2, 15, 400, 200, 100, 1e-7),
]


def log_rule(low, high, panels):
    nodes, weights = np.polynomial.legendre.leggauss(12)
    edges = np.linspace(np.log(low), np.log(high), panels + 1)
    half = (edges[1] - edges[0]) / 2
    x = np.exp(edges[:-1, None] + half * (nodes + 1)).ravel()
    return x, x * np.tile(half * weights, panels)


z, dz = log_rule(1e-22, 60, 250)  # the cumulative hazard


def log1mexp(y):
    return np.where(y < 0.7, np.log(-np.expm1(-y)), np.log1p(-np.exp(-np.maximum(y, 0.7))))


def rank_weights(k, n):
    return dz * np.exp((k - 1) * log1mexp(z) - (n - k + 1) * z - special.betaln(k, n - k + 1))


def matrices(alpha, n, r, s):
    """The information and the integral of delta delta', both at lambda = 1."""
    log_phi = -z / alpha
    w = np.maximum(-log1mexp(z / alpha), 1e-300)
    first = w / np.expm1(w)
    second = -first * w / -np.expm1(-w)
    one, odds = np.ones_like(z), 1 / np.expm1(z)
    slope = np.array([log_phi, alpha * first])
    log_s = np.array([[0 * one, first], [first, alpha * second]])
    log_f = np.array([[-one / alpha**2, first], [first, (alpha - 1) * second - 1]])
    log_cdf = -odds * log_s - odds * (1 + odds) * slope[:, None] * slope[None, :]
    hessian = (log_f @ sum(rank_weights(k, n) for k in range(r, s + 1))
               + (r - 1) * log_cdf @ rank_weights(r, n) + (n - s) * log_s @ rank_weights(s, n))
    delta = np.array([log_phi / (alpha * first), one])
    return -hessian, (delta[:, None] * delta[None, :]) @ (dz * np.exp(-z))


def average(n, r, s, a1, b1, a2, b2):
    alpha_law, lambda_law = stats.gamma(a1, scale=1 / b1), stats.gamma(a2, scale=1 / b2)
    lambdas, widths = log_rule(lambda_law.ppf(1e-14), lambda_law.isf(1e-14), 20)

    def given(alpha):
        information, moments = matrices(alpha, n, r, s)
        precision = np.array([np.diag([b1**2 / a1, value**2 * b2**2 / a2]) for value in lambdas])
        return np.einsum("kij,ji", np.linalg.inv(information + precision), moments) @ (widths * lambda_law.pdf(lambdas))

    least = max(1e-8, alpha_law.ppf(1e-30))
    alphas, weights = log_rule(least, alpha_law.isf(1e-14), 20)
    below = given(least) * alpha_law.pdf(least) * least / (a1 - 2)  # there the integrand is a multiple of alpha^(a1 - 3)
    return below + np.array([given(alpha) for alpha in alphas]) @ (weights * alpha_law.pdf(alphas))


rows = [",".join(map(str, case)) + f",{average(*case):.9g}\n" for case in CASES]
Path(__file__).with_name("design.csv").write_text("n,r,s,a1,b1,a2,b2,criterion\n" + "".join(rows))
