"""Writes generated.csv and beta-tail.csv with mpmath: python3 generated.py

generated.csv: family, theta, x, ln F, ln S, ln f, and the slopes of ln F, ln S and ln f in the last parameter. A family is
its generators from the outside in, and then a baseline.
"""
from pathlib import Path
from mpmath import mp, mpf, exp, log, betainc, gammainc, ncdf, nstr

mp.dps = 400
STEP = mpf(10) ** -60

BASELINES = {
    "weibull": (lambda x, k, s: 1 - exp(-(x / s) ** k), [1.5, 2], [1e-40, 1e-5, 1.3, 14, 70]),
    "inverse-weibull": (lambda x, k, s: exp(-(x / s) ** -k), [1.5, 2], [0.06, 0.3, 2.5, 1e6, 1e40]),
    "half-logistic": (lambda x, s: 1 - 2 / (1 + exp(x / s)), [2], [1e-30, 1e-7, 1.3, 40, 400]),
    "lindley": (lambda x, t: 1 - (1 + t * x / (1 + t)) * exp(-t * x), [0.5], [1e-30, 1.3, 400]),
    "gamma": (lambda x, k, r: gammainc(k, 0, r * x, regularized=True), [2.5, 0.5], [1e-20, 3, 400]),
    "lognormal": (lambda x, m, s: ncdf((log(x) - m) / s), [0.5, 0.75], [1e-6, 1.3, 1e6]),
}


def beta_cdf(u, a, b):
    return betainc(a, b, 0, u, regularized=True) if u < 0.5 else 1 - betainc(b, a, 0, 1 - u, regularized=True)


GENERATORS = {
    "exponentiated": (lambda G, a: G ** a, [[0.75]]),
    "kumaraswamy": (lambda G, a, b: 1 - (1 - G ** a) ** b, [[1.75, 0.5]]),
    "beta": (beta_cdf, [[1.75, 0.5], [0.25, 2]]),
    "marshall-olkin": (lambda G, a: 1 - a * (1 - G) / (1 - (1 - a) * (1 - G)), [[0.25], [6]]),
    "transmuted": (lambda G, l: (1 + l) * G - l * G ** 2, [[-0.5], [0.75]]),
    "alpha-power": (lambda G, a: G if a == 1 else (a ** G - 1) / (a - 1), [[2 ** -30], [1], [1.5], [40]]),
    "odd-log-logistic": (lambda G, a: G ** a / (G ** a + (1 - G) ** a), [[0.75]]),
    "topp-leone": (lambda G, a: (1 - (1 - G) ** 2) ** a, [[0.75]]),
}


def cdf(names, x, theta):
    name, inner = names[0], names[1:]
    if not inner:
        return BASELINES[name][0](x, *theta)
    if name == "inverse":
        return 1 - cdf(inner, 1 / x, theta)
    if name.startswith("truncated"):
        low, high = (0 if end == "0" else 1 if end == "inf" else cdf(inner, mpf(end), theta) for end in name.split(":")[1:])
        return (cdf(inner, x, theta) - low) / (high - low)
    count = len(GENERATORS[name][1][0])
    return GENERATORS[name][0](cdf(inner, x, theta[:-count]), *theta[-count:])


def logs(names, x, theta):
    F = cdf(names, x, theta)
    return log(F), log(1 - F), log((cdf(names, x * (1 + STEP), theta) - F) / (x * STEP))


def rows(family, theta, times):
    for x in times:
        names, exact = family.split(), [mpf(value) for value in theta]
        step = mpf(10) ** -25
        here, there = (logs(names, mpf(x), exact[:-1] + [exact[-1] + move]) for move in (0, step))
        values = [*here, *((b - a) / step for a, b in zip(here, there))]
        yield ",".join([family, " ".join(map(repr, theta)), repr(x), *(nstr(value, 17) for value in values)])


def families():
    for generator, (_, owns) in GENERATORS.items():
        for baseline, (_, theta, times) in BASELINES.items():
            for own in owns if baseline == "weibull" else owns[-1:]:
                if baseline in ("weibull", "inverse-weibull") or generator in ("kumaraswamy", "beta", "transmuted"):
                    yield from rows(f"{generator} {baseline}", theta + own, times)
    for baseline, (_, theta, times) in BASELINES.items():
        yield from rows(f"inverse {baseline}", theta, [1 / x for x in times])
    yield from rows("truncated:0:3 weibull", [1.5, 2], [1e-40, 1, 2.99])
    yield from rows("truncated:40:inf weibull", [1.5, 2], [40.01, 41, 70])
    yield from rows("truncated:40:41 weibull", [1.5, 2], [40.01, 40.5, 40.99])
    yield from rows("truncated:1e-9:2e-9 lognormal", [0.5, 0.75], [1.1e-9, 1.9e-9])
    yield from rows("transmuted kumaraswamy marshall-olkin weibull", [1.5, 2, 3, 1.75, 0.5, -0.5], [1e-30, 1.3, 50])
    yield from rows("beta inverse topp-leone lindley", [0.5, 0.75, 1.75, 0.5], [0.005, 1.3, 1e30])
    yield from rows("exponentiated alpha-power odd-log-logistic weibull", [1.5, 2, 0.75, 3, 2], [1e-30, 1.3, 70])


def beta_rows():
    """a, b, the logit of x, and ln I_x(a, b) with its derivatives up to the third, by order in a and then in b."""
    mp.dps = 150
    for a, b, logits in [
        (0.5, 0.25, [-600, -3, 0.5, 30]), (2, 2, [-40, -0.1, 1, 100]), (1.89, 1, [-2, 4]), (0.01, 7, [-200, -4, 2]),
        (35, 60.5, [-5, -0.55, -0.5, 1.5]), (3, 1e6, [-20, -12.5, -10]), (900, 0.75, [3, 7, 12]),
    ]:
        for z in logits:
            def tail(p, q):
                return log(beta_cdf(1 / (1 + exp(-mpf(z))), p, q))
            values = [mp.diff(tail, (mpf(a), mpf(b)), (i, j), h=mpf(10) ** -20) for i in range(4) for j in range(4 - i)]
            yield ",".join([repr(a), repr(b), repr(z), *(nstr(value, 17) for value in values)])


here = Path(__file__).parent
(here / "generated.csv").write_text("\n".join(families()) + "\n")
(here / "beta-tail.csv").write_text("\n".join(beta_rows()) + "\n")
