"""Writes whole-range.csv: ln f, ln S and ln F with their derivatives, over the whole range of each parameter.

    python3 whole-range.py > whole-range.csv

The families are those of many-starts-families.csv and whole-range-families.csv. It needs mpmath.

Columns: family, function (pdf, survival or cdf), theta, x, value, gradient, Hessian (lower triangle by rows).
Derivatives are with respect to u: ln theta if positive, logit theta if unit, theta if real. The results belong to
the exact doubles that theta and x denote. A result below 1e-300 in size is written as 0. A point is drawn again if
a result exceeds 1e100 in size.

Derivatives are central differences in hundreds of digits. Each is taken again with a smaller step and more digits,
until two results agree to 15 digits.
"""
import itertools
import random
import sys
from collections import namedtuple

from mpmath import mp, mpf

SMALLEST, LARGEST = mpf("1e-300"), mpf("1e100")
ENDLESS = mpf("1e120")  # An exponent so large that its power counts as infinite.

# The values of a family's inner term z, such as (x / scale)^shape, that x is chosen to give.
# At 368.4, 921 and 4605, exp(-z) is 1e-160, 1e-400 and 1e-2000.
TARGETS = ["1e-2000", "1e-400", "1e-160", "1e-14", "35", "368.4", "800", "921", "4605", "1e5"]

Logs = namedtuple("Logs", "pdf survival cdf")
Family = namedtuple("Family", "name domains z logs")  # domains has a letter for each of positive, real and unit.

log, log1p = mp.log, mp.log1p


def exp(y):
    return mp.exp(y) if abs(y) < ENDLESS else mp.inf if y > 0 else mpf(0)


def expm1(y):
    return mp.expm1(y) if abs(y) < 1 else exp(y) - 1


def log1mexp(y):
    """ln(1 - e^y)"""
    return log(-expm1(y)) if y > -1 else log1p(-exp(y))


def from_survival(ln_f, ln_s):
    return Logs(ln_f, ln_s, log1mexp(ln_s))


def from_hazard(hazard, cumulative):
    return from_survival(log(hazard) - cumulative, -cumulative)


def mirrored(logs):
    return Logs(logs.pdf, logs.cdf, logs.survival)


def exponentiated(base, power):
    """F = (the base's F)^power"""
    return mirrored(from_survival(log(power) + base.pdf + (power - 1) * base.cdf, power * base.cdf))


def mixture(p, first, second):
    return Logs(*(log(p * exp(a) + (1 - p) * exp(b)) for a, b in zip(first, second)))


def gamma_tails(z, k):
    """ln(1 - pgamma(z, k)) and ln pgamma(z, k), by the power series or by Legendre's continued fraction."""
    if z < k + 200:
        with mp.extradps(100):  # The upper tail, found by subtraction, can be as small as e^-200.
            term = total = 1 / k
            for i in itertools.count(1):
                term *= z / (k + i)
                total += term
                if term < total * mp.eps:
                    lower = k * log(z) - z - mp.loggamma(k) + log(total)
                    return log1mexp(lower), lower
    total = c = z - k + 1
    d = 0
    for i in itertools.count(1):
        a, b = i * (k - i), z - k + 2 * i + 1
        c, d = b + a / c, 1 / (b + a * d)
        total *= c * d
        if abs(c * d - 1) < 100 * mp.eps:
            upper = k * log(z) - z - mp.loggamma(k) - log(total)
            return upper, log1mexp(upper)


def weibull(x, shape, scale):
    z = (x / scale) ** shape
    return from_hazard(shape * z / x, z)


def inverse_weibull(x, shape, scale):
    z = (scale / x) ** shape
    return mirrored(from_hazard(shape * z / x, z))


def lognormal(x, m, s):
    w = (log(x) - m) / s
    small = log(mp.ncdf(-abs(w)))
    logs = from_survival(-w * w / 2 - log(s * x * mp.sqrt(2 * mp.pi)), small)
    return logs if w > 0 else mirrored(logs)


def burr(x, c, k, s):
    z = (x / s) ** c
    return from_hazard(k * c * z / (x * (1 + z)), k * log1p(z))


def dagum(x, beta, lam, delta):
    z = lam * x ** -delta
    return mirrored(from_hazard(beta * delta * z / (x * (1 + z)), beta * log1p(z)))


def gompertz(x, lam, c):
    return from_hazard(lam * exp(c * x), lam / c * expm1(c * x))


def kumaraswamy_weibull(x, c, lam, a, b):
    return mirrored(exponentiated(mirrored(exponentiated(weibull(x, c, 1 / lam), a)), b))


def marshall_olkin_weibull(x, alpha, beta, lam):
    base = weibull(x, beta, 1 / lam)
    ln_denominator = log1p((alpha - 1) * exp(base.survival))
    return Logs(log(alpha) + base.pdf - 2 * ln_denominator, log(alpha) + base.survival - ln_denominator,
                base.cdf - ln_denominator)


def lai_xie_murthy(x, a, b, lam):
    z = a * x ** b * exp(lam * x)
    return from_hazard(z * (b / x + lam), z)


def sarhan_zaindin(x, alpha, beta, g):
    z = beta * x ** g
    return from_hazard(alpha + g * z / x, alpha * x + z)


def additive_weibull(x, a, b, c, d):
    first, second = (a * x) ** b, (c * x) ** d
    return from_hazard((b * first + d * second) / x, first + second)


def generalised_gamma(x, a, b, k):
    z = (x / a) ** b
    return Logs(log(b / x) + k * log(z) - z - mp.loggamma(k), *gamma_tails(z, k))


def weibull_lomax(x, a, b, alpha, beta):
    odds = expm1(alpha * log1p(x / beta))
    z = a * odds ** b
    return from_hazard(z * b * alpha * (1 + odds) / (odds * (beta + x)), z)


def chen(x, lam, beta):
    z = x ** beta
    return from_hazard(lam * beta * z / x * exp(z), lam * expm1(z))


FAMILIES = [
    Family("exponentiated-weibull", "ppp", lambda x, shape, scale, alpha: (x / scale) ** shape,
           lambda x, shape, scale, alpha: exponentiated(weibull(x, shape, scale), alpha)),
    Family("kumaraswamy-weibull", "pppp", lambda x, c, lam, a, b: (lam * x) ** c, kumaraswamy_weibull),
    Family("marshall-olkin-weibull", "ppp", lambda x, alpha, beta, lam: (lam * x) ** beta, marshall_olkin_weibull),
    Family("burr-xii", "ppp", lambda x, c, k, s: (x / s) ** c, burr),
    Family("dagum", "ppp", lambda x, beta, lam, delta: lam * x ** -delta, dagum),
    Family("exponentiated-lomax", "ppp", lambda x, alpha, theta, lam: theta * log1p(lam * x),
           lambda x, alpha, theta, lam: exponentiated(burr(x, 1, theta, 1 / lam), alpha)),
    Family("modified-weibull-lai", "ppp", lambda x, a, b, lam: a * x ** b * exp(lam * x), lai_xie_murthy),
    Family("modified-weibull-sarhan", "ppp", lambda x, alpha, beta, g: beta * x ** g, sarhan_zaindin),
    Family("additive-weibull", "pppp", lambda x, a, b, c, d: (a * x) ** b + (c * x) ** d, additive_weibull),
    Family("generalised-gamma", "ppp", lambda x, a, b, k: (x / a) ** b, generalised_gamma),
    Family("generalised-gompertz", "ppp", lambda x, lam, c, theta: lam / c * expm1(c * x),
           lambda x, lam, c, theta: exponentiated(gompertz(x, lam, c), theta)),
    Family("weibull-lomax", "pppp", lambda x, a, b, alpha, beta: a * expm1(alpha * log1p(x / beta)) ** b,
           weibull_lomax),
    # For a mixture, z belongs to the component that rules the tail, so that the whole mixture is as far out.
    Family("weibull-mixture", "upppp",
           lambda x, p, k1, s1, k2, s2: sorted([(x / s1) ** k1, 1, (x / s2) ** k2])[1],
           lambda x, p, k1, s1, k2, s2: mixture(p, weibull(x, k1, s1), weibull(x, k2, s2))),
    Family("lognormal-mixture", "urprp",
           lambda x, p, m1, s1, m2, s2: sorted([-lognormal(x, m1, s1).survival, 1, -lognormal(x, m2, s2).survival])[1],
           lambda x, p, m1, s1, m2, s2: mixture(p, lognormal(x, m1, s1), lognormal(x, m2, s2))),
    Family("weibull", "pp", lambda x, shape, scale: (x / scale) ** shape, weibull),
    Family("exponentiated-exponential", "pp", lambda x, alpha, lam: lam * x,
           lambda x, alpha, lam: exponentiated(weibull(x, 1, 1 / lam), alpha)),
    Family("inverted-exponentiated-exponential", "pp", lambda x, alpha, lam: lam / x,
           lambda x, alpha, lam: mirrored(exponentiated(mirrored(inverse_weibull(x, 1, lam)), alpha))),
    Family("log-logistic", "pp", lambda x, shape, scale: (x / scale) ** shape,
           lambda x, shape, scale: burr(x, shape, 1, scale)),
    Family("inverse-weibull", "pp", lambda x, shape, scale: (scale / x) ** shape, inverse_weibull),
    Family("gompertz", "pp", lambda x, lam, c: lam / c * expm1(c * x), gompertz),
    Family("chen", "pp", lambda x, lam, beta: lam * expm1(x ** beta), chen),
]


def moved(domain, theta, step):
    """theta after a step in its coordinate"""
    if domain == "r":
        return theta + step
    return theta * exp(step) if domain == "p" else 1 / (1 + (1 - theta) / theta * exp(-step))


def differences(family, theta, x, step_digits):
    """For each function: its value, gradient and Hessian in one list."""
    # The digits cover the range from LARGEST to SMALLEST, the division by h^2, and a margin.
    with mp.workdps(440 + 2 * step_digits):
        h, indexes = mpf(10) ** -step_digits, range(len(theta))
        shifted = {step: [moved(d, mpf(t), step * h) for d, t in zip(family.domains, theta)] for step in (-1, 0, 1)}

        def at(step, *which):
            return mp.matrix(family.logs(mpf(x), *(shifted[step if i in which else 0][i] for i in indexes)))

        centre = at(0)
        up, down = [at(1, i) for i in indexes], [at(-1, i) for i in indexes]
        bend = [up[i] + down[i] - 2 * centre for i in indexes]
        results = [centre] + [(up[i] - down[i]) / (2 * h) for i in indexes]
        for i in indexes:
            for j in range(i):
                results.append((at(1, i, j) + at(-1, i, j) - 2 * centre - bend[i] - bend[j]) / (2 * h * h))
            results.append(bend[i] / (h * h))
        return [[result[function] for result in results] for function in range(3)]


def expansions(family, theta, x):
    """The settled differences, or None if one is too large."""
    if not all(abs(value) < LARGEST for value in family.logs(mpf(x), *map(mpf, theta))):
        return None
    earlier = None
    for step_digits in (30, 45, 90, 180, 270):
        lists = differences(family, theta, x, step_digits)
        numbers = sum(lists, [])
        if not all(abs(number) < LARGEST for number in numbers):
            return None
        if earlier and all(abs(a - b) <= 1e-15 * max(abs(b), SMALLEST) for a, b in zip(earlier, numbers)):
            return lists
        earlier = numbers
    raise ArithmeticError(f"{family.name}: the differences do not settle at {theta}, x = {x}")


def parameter(domain, size, rng):
    """size is the parameter if positive, its odds if unit, and its distance from zero if real."""
    if domain == "u":
        return size / (1 + size)
    return size * rng.choice([-1, 1]) if domain == "r" else size


def time_giving(family, theta, target, decades):
    """The x within 10^±decades at which z meets the target, or None."""
    def is_above(exponent):
        return family.z(mpf(10) ** exponent, *map(mpf, theta)) > target

    low, high = mpf(-decades), mpf(decades)
    rises = is_above(high)
    if rises == is_above(low):
        return None
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (low, middle) if is_above(middle) == rises else (middle, high)
    return float(mpf(10) ** low)


def point(family, rng, target, fixed):
    """theta, x and the results. fixed maps a parameter's index to its size; the others are log-uniform."""
    # Times of ordinary size are tried first. Where no double reaches the target, any time will do.
    for decades in [12] * 60 + [300] * 100 + [None] * 1000:
        sizes = [fixed.get(i, float(f"{10 ** rng.uniform(-3, 3):.4g}")) for i in range(len(family.domains))]
        theta = [parameter(domain, size, rng) for domain, size in zip(family.domains, sizes)]
        x = time_giving(family, theta, target, decades) if decades else 10 ** rng.uniform(-3, 3)
        results = x and expansions(family, theta, x)
        if results:
            if not decades:
                print(f"{family.name}: z = {mp.nstr(target, 4)} was not reached {fixed or ''}", file=sys.stderr)
            return theta, x, results
    raise ArithmeticError(f"{family.name}: no point has results within range")


def text(numbers):
    return " ".join(f"{float(number):.12g}" if abs(number) >= SMALLEST else "0" for number in numbers)


def main():
    mp.dps = 30
    for family in FAMILIES:
        rng = random.Random(family.name)
        plan = [(mpf(target), {}) for target in TARGETS]
        # Each parameter takes each extreme once, with x in the body of the distribution if that can be reached.
        plan += [(mpf(10 ** rng.uniform(-2, 1)), {i: size}) for i in range(len(family.domains)) for size in (1e-8, 1e8)]
        for target, fixed in plan:
            theta, x, results = point(family, rng, target, fixed)
            split = 1 + len(theta)
            for function, numbers in zip(Logs._fields, results):
                print(family.name, function, " ".join(f"{t:.17g}" for t in theta), f"{x:.17g}", text(numbers[:1]),
                      text(numbers[1:split]), text(numbers[split:]), sep=",", flush=True)


if __name__ == "__main__":
    main()
