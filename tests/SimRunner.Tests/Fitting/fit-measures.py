"""Prints the values in FitMeasureTests, for an exponential law fitted to the first 10 failures of n."""
import numpy as np
from scipy import stats

TIMES = np.array([0.4, 1.3, 1.7, 2.2, 2.2, 2.9, 3.4, 4.1, 5.3, 6.5])
R = len(TIMES)
RANKS = np.arange(1, R + 1)


def distances(u, n):
    """The computing formulas for Type-II censoring, and for a complete sample."""
    last, odd = u[..., -1], 2 * RANKS - 1
    ks = np.maximum(RANKS / n - u, u - (RANKS - 1) / n).max(-1)
    cvm = ((u - odd / (2 * n))**2).sum(-1) + R / (12 * n * n)
    if n == R:
        return ks, cvm, -n - (odd * (np.log(u) + np.log1p(-u[..., ::-1]))).sum(-1) / n
    ad = -(odd * np.log(u / (1 - u))).sum(-1) / n - 2 * np.log1p(-u).sum(-1) \
        - ((R - n)**2 * np.log1p(-last) - R * R * np.log(last) + n * n * last) / n
    return ks, cvm + n / 3 * (last - R / n)**3, ad


def fitted(x, n):
    return stats.expon.cdf(x, scale=(x.sum(-1, keepdims=True) + (n - R) * x[..., -1:]) / R)


deviance = -2 * stats.expon.logpdf(TIMES, scale=TIMES.mean()).sum()
_, cvm, ad = distances(stats.norm.cdf(stats.zscore(stats.norm.ppf(fitted(TIMES, R)), ddof=1)), R)
print(deviance + 2 + 4 / (R - 2), deviance + np.log(R) + 1, deviance + 2 * np.log(np.log(R)),
      cvm * (1 + 0.5 / R), ad * (1 + 0.75 / R + 2.25 / R**2))
for n in (10, 16):
    seen = distances(fitted(TIMES, n), n)
    again = distances(fitted(np.sort(np.random.default_rng(1).exponential(size=(200_000, n)))[:, :R], n), n)
    print(n, *seen, *(np.mean(many >= one) for one, many in zip(seen, again)))
