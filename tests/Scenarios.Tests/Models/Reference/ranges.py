"""Writes ranges.tsv: the log-likelihood of ranges.csv with derivatives, by mpmath. Run it in its folder."""
import csv
from mpmath import mp, mpf, exp, log, quad, ncdf, npdf

mp.dps = 36


# A law is its survival function and its density.
def weibull(shape, scale):
    return (lambda t: exp(-(t / scale) ** shape),
            lambda t: shape / t * (t / scale) ** shape * exp(-(t / scale) ** shape))


def lognormal(mean, sd):
    return lambda t: ncdf((mean - log(t)) / sd), lambda t: npdf(log(t), mean, sd) / t


def pareto(shape, start):
    return (lambda t: (start / t) ** shape if t > start else 1,
            lambda t: shape / t * (start / t) ** shape if t > start else 0)


def faster(law, change, factor):
    def age(t):
        return t if t <= change else change + factor * (t - change)
    return lambda t: law[0](age(t)), lambda t: law[1](age(t)) * (1 if t <= change else factor)


# Each gives the two causes and the times at which the integral is split.
MODELS = {
    "poles": (lambda p, q: (weibull(p, 2), weibull(mpf("0.6"), q), []), ["0.25", "3"]),
    "peaks": (lambda p, q: (lognormal(log(p), mpf("0.02")), weibull(3, q), [1.2, 1.3, 1.4]), ["1.3", "2"]),
    "steps": (lambda p, q: (faster(weibull(2, p), 1, q), faster(weibull(mpf("0.7"), 3), 1, q), [1]), ["2", "3"]),
    "late": (lambda p, q: (pareto(2, p), weibull(mpf("1.5"), q), [p]), ["0.7", "2"]),
}


def loglik(model, p, q):
    a, b, splits = model(p, q)
    total = 0
    for row in csv.DictReader(open("ranges.csv")):
        own, other = (a, b) if row["cause"] == "a" else (b, a)
        lower, upper = mpf(row["lower"] or 0), mpf(row["upper"])
        ends = [lower] + [mpf(t) for t in splits if lower < t < upper] + [upper]
        # With t = u^8 the poles at 0 are gone.
        chance = quad(lambda u: own[1](u ** 8) * other[0](u ** 8) * 8 * u ** 7, [t ** mpf("0.125") for t in ends])
        total += int(row["count"]) * log(chance)
    return total


# Central differences of this step leave errors of about 1e-13, even in the third derivative of the narrow peak.
STEP = mpf("1e-8")
WEIGHTS = [[0, 1, 0], [-1 / (2 * STEP), 0, 1 / (2 * STEP)], [1 / STEP ** 2, -2 / STEP ** 2, 1 / STEP ** 2]]

with open("ranges.tsv", "w") as out:
    for name, (model, theta) in MODELS.items():
        p, q = map(mpf, theta)
        grid = [[loglik(model, p + i * STEP, q + j * STEP) for j in (-1, 0, 1)] for i in (-1, 0, 1)]
        values = [sum(WEIGHTS[m][i] * WEIGHTS[n][j] * grid[i][j] for i in range(3) for j in range(3))
                  for m, n in [(0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2), (2, 1)]]
        print(name, *theta, *[mp.nstr(value, 13) for value in values], sep="\t", file=out, flush=True)
