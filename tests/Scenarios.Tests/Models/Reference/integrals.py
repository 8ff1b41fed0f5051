"""Writes integrals.tsv: moments and entropies in 30 digits, by mpmath. Run: python3 integrals.py > integrals.tsv

A line has a model, its theta, the law's name, and targets with their values. Where a tail is heavy, the values come from
closed forms; otherwise from tanh-sinh quadrature of the density.
"""
from mpmath import mp, mpf, exp, log, sqrt, pi, inf, quad, gamma, beta, digamma, euler, binomial, gammainc, zeta

mp.dps = 30
DIVERGENT = "divergent"


def from_moments(raw, below=inf):
    def central(k):
        return sum(binomial(k, j) * raw(j) * (-raw(1)) ** (k - j) for j in range(k + 1))

    targets = {
        "mean(": (1, lambda: raw(1)), "variance(": (2, lambda: central(2)), "cv(": (2, lambda: sqrt(central(2)) / raw(1)),
        "skewness(": (3, lambda: central(3) / central(2) ** 1.5), "kurtosis(": (4, lambda: central(4) / central(2) ** 2),
        "moment(3": (3, lambda: raw(3)),
    }
    return {name: value() if k < below else DIVERGENT for name, (k, value) in targets.items()}


def by_quadrature(f, points, t):
    raw = [quad(lambda x: x ** k * f(x), points) for k in range(5)]
    assert abs(raw[0] - 1) < 1e-14, raw[0]
    late = [t] + [x for x in points if x > t]
    return from_moments(raw.__getitem__) | {
        f"mrl({t}": quad(lambda x: (x - t) * f(x), late) / quad(f, late),
        "entropy(": quad(lambda x: -f(x) * log(f(x)) if f(x) > 0 else 0, points),
        "renyi(2": -log(quad(lambda x: f(x) ** 2, points)),
        "tsallis(0.5": 2 * (quad(lambda x: sqrt(f(x)), points) - 1),
    }


def write(model, theta, values, law=""):
    def call(name):
        return name + (law if name.endswith("(") or not law else ", " + law) + ")"

    pairs = [f"{call(name)}={value if value == DIVERGENT else mp.nstr(value, 17)}" for name, value in values.items()]
    print(model, theta, ";".join(pairs), sep="\t")


def typed(formula, more=""):
    return f'family: {{parameters: [a, b], {formula}{more}}}'


def weibull(x, k, s):
    return k / s * (x / s) ** (k - 1) * exp(-(x / s) ** k)


for a, b in [("0.1", "1"), ("0.5", "3e-9"), ("1.7", "2e8"), ("60", "5")]:
    k, s = mpf(a), mpf(b)
    write(typed('survival: "exp(-(x / b)^a)"'), f"a: {a}, b: {b}", from_moments(lambda j: s ** j * gamma(1 + j / k)) | {
        "entropy(": 1 + log(s / k) + euler * (1 - 1 / k),
        "renyi(2": DIVERGENT if k <= 0.5 else -log(k / s * gamma(2 - 1 / k) / 2 ** (2 - 1 / k)),
        "moment(-0.25": DIVERGENT if k <= 0.25 else s ** -0.25 * gamma(1 - 0.25 / k),
        "mrl(1.1 * true_b": s * gammainc(1 + 1 / k, mpf("1.1") ** k) * exp(mpf("1.1") ** k) - mpf("1.1") * s,
    })

write("family: weibull", "shape: 2, scale: 1", {"mrl(1e6": gammainc(0.5, 10 ** 12) * exp(10 ** 12) / 2})

for a in ["0.05", "0.9", "1", "1.02", "2", "2.02", "4.02", "300"]:
    k = mpf(a)
    write(typed('survival: "(1 + x / b)^(-a)"'), f"a: {a}, b: 2", from_moments(lambda j: 2 ** j * k * beta(1 + j, k - j), k) | {
        "entropy(": 1 + 1 / k + log(2 / k),
        "mrl(7": 9 / (k - 1) if k > 1 else DIVERGENT,
        "renyi(0.5": 2 * log(sqrt(2 * k) * 2 / (k - 1)) if k > 1 else DIVERGENT,
    })

for a, b in [("0.3", "3.4"), ("5", "0.204"), ("2", "0.5")]:
    c, k = mpf(a), mpf(b)
    write("family: burr-xii", f"c: {a}, k: {b}", from_moments(lambda j: k * beta(k - j / c, 1 + j / c), c * k))

for a, b in [("0.4", "0.3"), ("3", "0.5"), ("2", "0.55"), ("5", "40")]:
    p, q = mpf(a), mpf(b)
    write("family: kumaraswamy", f"alpha: {a}, beta: {b}", from_moments(lambda j: q * beta(1 + j / p, q)) | {
        "entropy(": 1 - 1 / q + (1 - 1 / p) * (digamma(q + 1) + euler) - log(p * q),
        "renyi(2": -log(p * q * q * beta(2 - 1 / p, 2 * q - 1)) if min(p, q) > 0.5 else DIVERGENT,
    })

for a in ["0.05", "3"]:
    s = mpf(a)
    write(typed('cdf: "pnorm((log(x) - b) / a)"'), f"a: {a}, b: 1", from_moments(lambda j: exp(j + (j * s) ** 2 / 2)))

write("family: pareto", "shape: 4.5, scale: 3", from_moments(lambda j: 3 ** j * 4.5 / (mpf(4.5) - j)) | {
    "mrl(2": mpf(3) * 4.5 / 3.5 - 2, "mrl(10": 10 / mpf(3.5), "renyi(2": -log(mpf(4.5) ** 2 / 30)})
write("family: power", "alpha: 2.5, sigma: 4", by_quadrature(lambda x: 2.5 * x ** 1.5 / 32, [0, 4], 3) | {"mrl(5": mpf(0)})
write("family: gamma", "shape: 3.5, rate: 2",
      by_quadrature(lambda x: 2 ** mpf(3.5) * x ** 2.5 * exp(-2 * x) / gamma(3.5), [0, 2, 10, 30, 60, 200], 20))
write(typed('cumulative-hazard: "a * (exp(b * x) - 1)"'), "a: 0.0078125, b: 2",
      by_quadrature(lambda x: exp(2 * x - (exp(2 * x) - 1) / 128) / 64, [0, 1, 2, 3, 4, 6], 3))

LINE = ", support: [-inf, inf]"
write(typed('cdf: "exp(-exp(-(x - 100 * a) / b))"', LINE), "a: 1, b: 2",
      by_quadrature(lambda x: exp(-(x - 100) / 2 - exp(-(x - 100) / 2)) / 2, [88, 96, 100, 110, 150, 450], 101))
write(typed('cdf: "0.5 + atan((x - a) / b) / pi"', LINE), "a: 1, b: 2",
      from_moments(None, 1) | {"entropy(": log(8 * pi), "renyi(2": log(4 * pi), "renyi(0.5": DIVERGENT})

# Two narrow humps with a deep valley between them.
write(typed('survival: "0.9 * exp(-(x / a)^15) + 0.1 * exp(-(x / b)^15)"'), "a: 1, b: 20",
      by_quadrature(lambda x: mpf("0.9") * weibull(x, 15, mpf(1)) + mpf("0.1") * weibull(x, 15, mpf(20)),
                    [0, 0.7, 1, 1.1, 1.2, 1.3, 1.4, 2, 14, 20, 24, 30], 2))

# The density jumps at a time that is a parameter.
write(typed('cumulative-hazard: "a * min(x, b) + 3 * max(x - b, 0)"'), "a: 0.5, b: 1.5",
      by_quadrature(lambda x: exp(-x / 2) / 2 if x < 1.5 else 3 * exp(-0.75 - 3 * (x - 1.5)), [0, 1.5, 10, 80], 1))
write("family: weibull, parameters: [k], fixed: {shape: 1.5}, steps: {use: {until: 0.5}, hot: {time-factor: k}}",
      "scale: 1, k: 2",
      by_quadrature(lambda x: weibull(x, 1.5, 1) if x < 0.5 else 2 * weibull(2 * x - 0.5, 1.5, 1), [0, 0.5, 3, 30], 0.25))

CAUSES = "family: weibull, parameters: [a, b], causes: {wear: {shape: 3, scale: a}, shock: {shape: 1, scale: b}}"
write(CAUSES, "a: 1, b: 2", by_quadrature(lambda x: (3 * x * x + 0.5) * exp(-x ** 3 - x / 2), [0, 1, 3, 8], 1))
write(CAUSES, "a: 1, b: 2", by_quadrature(lambda x: weibull(x, 3, 1), [0, 1, 3, 8], 1), "wear")



def by_sum(p, t):
    values = range(600)
    return from_moments(lambda j: sum(x ** j * p(x) for x in values)) | {
        f"mrl({t}": sum((x - t) * p(x) for x in values if x > t) / sum(p(x) for x in values if x > t),
        "entropy(": -sum(p(x) * log(p(x)) for x in values),
        "renyi(0.5": 2 * log(sum(sqrt(p(x)) for x in values)),
        "moment(0.3": sum(x ** mpf("0.3") * p(x) for x in values),
    }


write("family: negative-binomial", "size: 2.5, prob: 0.25",
      by_sum(lambda x: binomial(x + 1.5, x) * mpf(0.25) ** 2.5 * mpf(0.75) ** x, 3))
write("family: discrete-weibull", "q: 0.75, beta: 1.5",
      by_sum(lambda x: mpf(0.75) ** (mpf(x) ** 1.5) - mpf(0.75) ** (mpf(x + 1) ** 1.5), 2.5))

# P(X ≥ x) = (1 + x / 2)^−a, whose sums are Hurwitz's zeta function.
for a in ["1", "1.02", "2.5"]:
    k = mpf(a)
    first, second = (2 ** k * zeta(k, 3), 2 ** k * (2 * zeta(k - 1, 3) - 5 * zeta(k, 3))) if k > 1 else (0, 0)
    write(typed('discrete: true, survival: "(1 + x / b)^(-a)"'), f"a: {a}, b: 2", {
        "mean(": first if k > 1 else DIVERGENT,
        "mrl(3": 1 + 6 ** k * zeta(k, 7) if k > 1 else DIVERGENT,
        "variance(": second - first ** 2 if k > 2 else DIVERGENT,
        "skewness(": DIVERGENT,
        "1 / kurtosis(": DIVERGENT,
    })

# A cured share, and a tail that comes back after it has died away.
write(typed('survival: "exp(-a * (1 - exp(-x / b)))"'), "a: 1, b: 2",
      dict.fromkeys(["mean(", "sd(", "mrl(1", "entropy(", "renyi(2"], DIVERGENT))
write(typed('survival: "(1 + log(1 + x / b))^(-a)"'), "a: 60, b: 2", {"mean(": DIVERGENT})
