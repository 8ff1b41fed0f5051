// Writes many-starts.csv: seeded samples from the families of many-starts-families.csv, each with the highest regular
// peak of its log-likelihood, found by a many-start search that shares nothing with the product.
//
//     g++ -std=c++20 -O2 many-starts.cpp -o many-starts && ./many-starts > many-starts.csv
//
// Arguments, if any, name the families to do. One line of diagnostics for each sample goes to standard error.
//
// Columns: family, failure times, censoring time, number censored, log-likelihood of the highest regular peak, its
// theta, the highest value on a climb that ran off. The log-likelihood is sum ln f + (number censored) ln S.
//
// The search works on coordinates u (log, logit or the parameter itself), with the largest time as the unit of time.
// - A regular peak is defined by isRegularPeak. Its theta must also fit in a double in the unit of the data.
// - A peak of a mixture is left out of both results if a component holds fewer than three failures, counted as the
//   sum over the failures of the probability that each came from that component.
// - Every other climb "ran off": to infinity, to a pole, or onto a plateau or a singular ridge. Its value is only a
//   lower bound of the supremum.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

using std::abs, std::exp, std::expm1, std::log, std::log1p;
using Vector = std::array<double, 5>;  // Entries past a family's size are zero.
using Matrix = std::array<Vector, 5>;

constexpr int startCount = 100, clusterStartCount = 60;
constexpr double largestCoordinate = 690;  // e^690 is about 1e300.
constexpr long double halfLnTwoPi = 0.918938533204672741780329736405617639L;

// ---- Automatic derivatives ----

// A value, then its N first derivatives, then the lower triangle of its second derivatives.
template <int N> struct Jet {
    static constexpr int length = 1 + N + N * (N + 1) / 2;
    double c[length];
    Jet(double value = 0) : c{value} {}

    friend Jet operator+(Jet a, const Jet& b) { for (int i = 0; i < length; i++) a.c[i] += b.c[i]; return a; }
    friend Jet operator-(Jet a, const Jet& b) { for (int i = 0; i < length; i++) a.c[i] -= b.c[i]; return a; }
    friend Jet operator*(Jet a, double b) { for (double& entry : a.c) entry *= b; return a; }
    friend Jet operator+(Jet a, double b) { a.c[0] += b; return a; }
    friend Jet operator-(Jet a, double b) { a.c[0] -= b; return a; }
    friend Jet operator-(const Jet& a) { return a * -1.0; }
    friend Jet operator*(const Jet& a, const Jet& b) {
        Jet r = a * b.c[0] + b * a.c[0];
        r.c[0] = a.c[0] * b.c[0];
        for (int i = 1, k = N + 1; i <= N; i++)
            for (int j = 1; j <= i; j++) r.c[k++] += a.c[i] * b.c[j] + a.c[j] * b.c[i];
        return r;
    }
    friend Jet operator/(const Jet& a, const Jet& b) {
        double r = 1 / b.c[0];
        return a * b.chain(r, -r * r, 2 * r * r * r);
    }

    Jet chain(double value, double first, double second) const {
        if (first == 0 && second == 0) return value;  // An underflowed term has no derivatives, however steep inside.
        Jet r = *this * first;
        r.c[0] = value;
        for (int i = 1, k = N + 1; i <= N; i++)
            for (int j = 1; j <= i; j++) r.c[k++] += second * c[i] * c[j];
        return r;
    }
    friend Jet exp(const Jet& a) { double e = exp(a.c[0]); return a.chain(e, e, e); }
    friend Jet expm1(const Jet& a) { double e = exp(a.c[0]); return a.chain(expm1(a.c[0]), e, e); }
    friend Jet log(const Jet& a) { double r = 1 / a.c[0]; return a.chain(log(a.c[0]), r, -r * r); }
    friend Jet log1p(const Jet& a) { double r = 1 / (1 + a.c[0]); return a.chain(log1p(a.c[0]), r, -r * r); }
};

double valueOf(long double a) { return a; }
double valueOf(double a) { return a; }
template <int N> double valueOf(const Jet<N>& a) { return a.c[0]; }

// ---- Functions that stay accurate in the tails. A neglected term is below e^-45, or 3e-20. ----

template <class T> T softplus(const T& y) { return valueOf(y) > 0 ? y + log1p(exp(-y)) : log1p(exp(y)); }
template <class T> T lnSoftplus(const T& y) { return valueOf(y) < -45 ? y : log(softplus(y)); }
template <class T> T lnSum(const T& a, const T& b) {
    if (valueOf(a) < valueOf(b)) return lnSum(b, a);
    return valueOf(b) < valueOf(a) - 45 ? a : a + log1p(exp(b - a));
}

// The distribution G = 1 - exp(-z), given t = ln z.
template <class T> struct Exponential {
    T t, z, lnG;
    explicit Exponential(const T& lnZ) : t(lnZ), z(exp(lnZ)) {
        lnG = valueOf(t) < -45 ? t : valueOf(z) < 1 ? log(-expm1(-z)) : log1p(-exp(-z));
    }
    T lnMinusLnG() const { return valueOf(z) > 45 ? -z : log(-lnG); }
    T lnSlopeOfLnG() const { return t - lnG - z; }  // ln(d ln G / dt)
    T lnSlopeOfLnMinusLnG() const { return valueOf(z) > 45 ? t : lnSlopeOfLnG() - lnMinusLnG(); }
};

long double lnNormalTail(long double w) {
    if (w < 100) return log(std::erfc(w / std::sqrt(2.0L)) / 2);
    long double r = 1 / (w * w);
    return -w * w / 2 - log(w) - halfLnTwoPi + log1p(r * (-1 + r * (3 - 15 * r)));
}
template <int N> Jet<N> lnNormalTail(const Jet<N>& a) {
    long double w = a.c[0], value = lnNormalTail(w), hazard = exp(-w * w / 2 - halfLnTwoPi - value);
    return a.chain(value, -hazard, -hazard * (hazard - w));
}

// Stirling's series, whose first neglected term is 1e-17 at 20.
template <class T> T lnGamma(T k) {
    T product = 1;
    for (; valueOf(k) < 20; k = k + 1.0) product = product * k;
    T r = T(1) / k, s = r * r;
    T series = r * (s * (s * (s * (s * (1.0 / 1188) - 1.0 / 1680) + 1.0 / 1260) - 1.0 / 360) + 1.0 / 12);
    return (k - 0.5) * log(k) - k + T(halfLnTwoPi) + series - log(product);
}

// ln(1 - pgamma(e^t, k)), by the power series or by Legendre's continued fraction.
template <class T> T lnGammaTail(const T& t, const T& k) {
    T z = exp(t);
    int terms = 60 + int(10 * std::sqrt(valueOf(k)));  // Near z = k the terms fall like exp(-i^2 / 2k).
    if (valueOf(z) < valueOf(k) + 3) {
        T rest = 0;
        for (int i = terms; i > 0; i--) rest = (rest + 1.0) * z / (k + double(i));
        return log(-expm1(k * t - z - lnGamma(k + 1.0) + log1p(rest)));
    }
    T rest = 0;
    for (int i = terms; i > 0; i--) rest = (k - double(i)) * double(i) / (z - k + (2.0 * i + 1) + rest);
    return k * t - z - lnGamma(k) - log(z - k + 1.0 + rest);
}

// ---- Samples and random numbers ----

struct Time {
    double x, ln;
    bool failed;
};
Time timeAt(double x, bool failed) { return {x, log(x), failed}; }

struct Sample {
    std::vector<Time> failures;
    Time end{};
    int censored = 0;
};

// SplitMix64, so that the samples do not depend on the C++ library.
struct Random {
    uint64_t state;
    double uniform(double low = 0, double high = 1) {
        uint64_t z = state += 0x9e3779b97f4a7c15;
        z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
        z = (z ^ z >> 27) * 0x94d049bb133111eb;
        return low + (high - low) * (double((z ^ z >> 31) >> 12) + 0.5) * 0x1p-52;
    }
};

// ---- Families ----
// A model maps coordinates to a function of a time. That gives ln(x f(x)) for a failure and ln S(x) otherwise.
// "slope" is the derivative of t = ln z with respect to ln x.

template <class T> T hazardTerm(const T& t, const T& lnSlope, Time x) {
    return x.failed ? lnSlope + t - exp(t) : -exp(t);
}

// F = (1 - exp(-z))^power
template <class T> T exponentiatedTerm(const T& t, const T& lnSlope, const T& lnPower, Time x) {
    Exponential<T> base(t);
    T w = lnPower + base.lnMinusLnG();
    return x.failed ? lnPower + lnSlope + base.lnSlopeOfLnG() - exp(w) : Exponential<T>(w).lnG;
}

// S = exp(-z1 - z2)
template <class T> T additiveTerm(const T& t1, const T& lnSlope1, const T& t2, const T& lnSlope2, Time x) {
    T lnS = -(exp(t1) + exp(t2));
    return x.failed ? lnSum(t1 + lnSlope1, t2 + lnSlope2) + lnS : lnS;
}

auto exponentiatedWeibull = [](auto u) {
    return [u, shape = exp(u[0])](Time x) { return exponentiatedTerm(shape * (-u[1] + x.ln), u[0], u[2], x); };
};

auto kumaraswamyWeibull = [](auto u) {
    return [u, c = exp(u[0])](Time x) {
        Exponential base(c * (u[1] + x.ln));
        Exponential power(u[2] + base.lnMinusLnG());  // Its G is 1 - (the base's G)^a.
        auto lnS = -exp(u[3] + power.lnMinusLnG());
        return x.failed ? u[3] + u[0] + power.lnSlopeOfLnG() + base.lnSlopeOfLnMinusLnG() + lnS : lnS;
    };
};

auto marshallOlkinWeibull = [](auto u) {
    return [u, beta = exp(u[1])](Time x) {
        Exponential base(beta * (u[2] + x.ln));
        auto lnOdds = base.lnG + base.z - u[0], lnS = -softplus(lnOdds);
        return x.failed ? u[1] + (base.t - base.lnG) - softplus(-lnOdds) + lnS : lnS;
    };
};

auto burr = [](auto u) {
    return [u, c = exp(u[0]), k = exp(u[1])](Time x) {
        auto t = c * (-u[2] + x.ln), lnS = -(k * softplus(t));
        return x.failed ? u[0] + u[1] - softplus(-t) + lnS : lnS;
    };
};

auto dagum = [](auto u) {
    return [u, beta = exp(u[0]), delta = exp(u[2])](Time x) {
        auto t = u[1] - delta * x.ln;
        return x.failed ? u[0] + u[2] - softplus(-t) - beta * softplus(t) : Exponential(u[0] + lnSoftplus(t)).lnG;
    };
};

auto exponentiatedLomax = [](auto u) {
    return [u](Time x) {
        auto y = u[2] + x.ln, lnLn = lnSoftplus(y);
        return exponentiatedTerm(u[1] + lnLn, -softplus(-y) - lnLn, u[0], x);
    };
};

auto laiXieMurthy = [](auto u) {
    return [u, b = exp(u[1]), lambda = exp(u[2])](Time x) {
        return hazardTerm(u[0] + b * x.ln + lambda * x.x, lnSum(u[1], u[2] + x.ln), x);
    };
};

auto sarhanZaindin = [](auto u) {
    return [u, g = exp(u[2])](Time x) { return additiveTerm(u[0] + x.ln, decltype(g)(0), u[1] + g * x.ln, u[2], x); };
};

auto additiveWeibull = [](auto u) {
    return [u, b = exp(u[1]), d = exp(u[3])](Time x) {
        return additiveTerm(b * (u[0] + x.ln), u[1], d * (u[2] + x.ln), u[3], x);
    };
};

auto generalisedGamma = [](auto u) {
    return [u, b = exp(u[1]), k = exp(u[2]), lnGammaK = lnGamma(exp(u[2]))](Time x) {
        auto t = b * (-u[0] + x.ln);
        // Beyond these limits the sums below cancel too much.
        if (!(valueOf(k) > 1e-7 && valueOf(k) < 1e6)) return decltype(t)(NAN);
        return x.failed ? u[1] + k * t - exp(t) - lnGammaK : lnGammaTail(t, k);
    };
};

auto generalisedGompertz = [](auto u) {
    return [u](Time x) {
        Exponential cx(u[1] + x.ln);  // ln(e^z - 1) = z + ln G
        return exponentiatedTerm(u[0] - u[1] + cx.lnG + cx.z, cx.t - cx.lnG, u[2], x);
    };
};

auto weibullLomax = [](auto u) {
    return [u, b = exp(u[1])](Time x) {
        auto y = -u[3] + x.ln, lnLn = lnSoftplus(y);
        Exponential lomax(u[2] + lnLn);
        return hazardTerm(u[0] + b * (lomax.z + lomax.lnG), u[1] + (lomax.t - lomax.lnG) - softplus(-y) - lnLn, x);
    };
};

auto weibull = [](auto lnShape, auto lnScale) {
    return [=, shape = exp(lnShape)](Time x) { return hazardTerm(shape * (-lnScale + x.ln), lnShape, x); };
};

auto lognormal = []<class T>(T mean, T lnSigma) {
    return [=, precision = exp(-lnSigma)](Time x) {
        T w = (-mean + x.ln) * precision;
        return x.failed ? w * w * -0.5 - lnSigma - T(halfLnTwoPi) : T(lnNormalTail(w));
    };
};

auto mixtureOf(auto component) {
    return [component](auto u) {
        return [lnP = -softplus(-u[0]), lnQ = -softplus(u[0]), first = component(u[1], u[2]),
                second = component(u[3], u[4])](Time x) { return lnSum(lnP + first(x), lnQ + second(x)); };
    };
}

struct Expansion {
    double value;
    Vector gradient{};
    Matrix information{};  // Minus the Hessian.
};

template <class T, int N, class Model> T logLikelihood(Model model, const std::array<T, N>& u, const Sample& sample) {
    auto term = model(u);
    T sum = sample.censored > 0 ? term(sample.end) * double(sample.censored) : T(0);
    for (Time x : sample.failures) sum = sum + (term(x) - x.ln);
    return sum;
}

// One model in each kind of arithmetic that the search needs.
struct Likelihood {
    virtual double term(const Vector& u, Time x) const = 0;
    virtual double value(const Vector& u, const Sample& sample) const = 0;
    virtual long double preciseValue(const Vector& u, const Sample& sample) const = 0;
    virtual Expansion expand(const Vector& u, const Sample& sample) const = 0;
};

template <int N, class Model> struct ModelLikelihood : Likelihood {
    Model model;
    explicit ModelLikelihood(Model m) : model(m) {}

    template <class T> static std::array<T, N> as(const Vector& u) {
        std::array<T, N> result;
        std::copy_n(u.begin(), N, result.begin());
        return result;
    }
    double term(const Vector& u, Time x) const override { return model(as<double>(u))(x); }
    double value(const Vector& u, const Sample& sample) const override {
        double sum = logLikelihood<double, N>(model, as<double>(u), sample);
        return std::isfinite(sum) ? sum : -INFINITY;
    }
    long double preciseValue(const Vector& u, const Sample& sample) const override {
        return logLikelihood<long double, N>(model, as<long double>(u), sample);
    }
    Expansion expand(const Vector& u, const Sample& sample) const override {
        auto jets = as<Jet<N>>(u);
        for (int i = 0; i < N; i++) jets[i].c[1 + i] = 1;
        Jet<N> sum = logLikelihood<Jet<N>, N>(model, jets, sample);
        for (double entry : sum.c)
            if (!std::isfinite(entry)) return {-INFINITY};
        Expansion result{sum.c[0]};
        for (int i = 0, k = N + 1; i < N; i++) {
            result.gradient[i] = sum.c[1 + i];
            for (int j = 0; j <= i; j++) result.information[i][j] = result.information[j][i] = -sum.c[k++];
        }
        return result;
    }
};
template <int N, class Model> const Likelihood* likelihoodOf(Model m) { return new ModelLikelihood<N, Model>(m); }

struct Family {
    std::string name;
    std::string domains;  // One letter for each parameter: positive, real or unit.
    const Likelihood* likelihood;
    void (*rescale)(Vector& u, double s);  // Makes u describe times that are e^s times as long.
    std::array<Vector, 4> truths;

    int size() const { return domains.size(); }
    bool isMixture() const { return domains[0] == 'u'; }
    Vector rescaled(Vector u, double s) const { rescale(u, s); return u; }
    Vector coordinates(Vector theta) const {
        for (int i = 0; i < size(); i++)
            if (domains[i] != 'r') theta[i] = log(domains[i] == 'u' ? theta[i] / (1 - theta[i]) : theta[i]);
        return theta;
    }
    Vector parameters(Vector u) const {
        for (int i = 0; i < size(); i++)
            if (domains[i] != 'r') u[i] = domains[i] == 'u' ? 1 / (1 + exp(-u[i])) : exp(u[i]);
        return u;
    }
    double lnQuantile(const Vector& u, double probability) const {
        double low = -60, high = 60;
        for (int i = 0; i < 56; i++) {
            double middle = (low + high) / 2;
            (likelihood->term(u, {exp(middle), middle, false}) > log1p(-probability) ? low : high) = middle;
        }
        return low;
    }
};

const Family families[] = {
    {"exponentiated-weibull", "ppp", likelihoodOf<3>(exponentiatedWeibull), [](Vector& u, double s) { u[1] += s; },
     {{{1.5, 1, 2}, {0.8, 2, 3}, {3, 1.5, 0.5}, {2, 1, 1.2}}}},
    {"kumaraswamy-weibull", "pppp", likelihoodOf<4>(kumaraswamyWeibull), [](Vector& u, double s) { u[1] -= s; },
     {{{1.5, 1, 2, 3}, {2, 0.5, 0.5, 0.5}, {0.8, 1, 3, 0.4}, {3, 1, 0.6, 2}}}},
    {"marshall-olkin-weibull", "ppp", likelihoodOf<3>(marshallOlkinWeibull), [](Vector& u, double s) { u[2] -= s; },
     {{{2, 1.5, 1}, {0.3, 2, 0.5}, {5, 0.8, 2}, {0.7, 3, 1}}}},
    {"burr-xii", "ppp", likelihoodOf<3>(burr), [](Vector& u, double s) { u[2] += s; },
     {{{2, 3, 1}, {3, 0.7, 2}, {0.9, 2, 1}, {5, 1.5, 1.5}}}},
    {"dagum", "ppp", likelihoodOf<3>(dagum), [](Vector& u, double s) { u[1] += exp(u[2]) * s; },
     {{{0.5, 2, 4}, {2, 1, 3}, {1.2, 0.5, 1.5}, {0.8, 3, 2.5}}}},
    {"exponentiated-lomax", "ppp", likelihoodOf<3>(exponentiatedLomax), [](Vector& u, double s) { u[2] -= s; },
     {{{2, 3, 1}, {0.7, 2, 0.5}, {4, 1.5, 2}, {1.5, 5, 0.3}}}},
    {"modified-weibull-lai", "ppp", likelihoodOf<3>(laiXieMurthy),
     [](Vector& u, double s) { u[0] -= exp(u[1]) * s; u[2] -= s; },
     {{{0.5, 0.5, 0.5}, {0.1, 0.4, 1}, {1, 1.5, 0.3}, {0.3, 0.8, 0.2}}}},
    {"modified-weibull-sarhan", "ppp", likelihoodOf<3>(sarhanZaindin),
     [](Vector& u, double s) { u[0] -= s; u[1] -= exp(u[2]) * s; },
     {{{0.5, 0.5, 3}, {1, 0.8, 0.5}, {0.2, 1, 2}, {0.3, 0.1, 5}}}},
    {"additive-weibull", "pppp", likelihoodOf<4>(additiveWeibull), [](Vector& u, double s) { u[0] -= s; u[2] -= s; },
     {{{0.5, 4, 0.2, 0.5}, {1, 3, 0.5, 0.8}, {0.3, 6, 0.1, 0.6}, {1, 2, 0.3, 0.4}}}},
    {"generalised-gamma", "ppp", likelihoodOf<3>(generalisedGamma), [](Vector& u, double s) { u[0] += s; },
     {{{1, 1.5, 2}, {2, 3, 0.5}, {0.5, 0.8, 3}, {1, 2, 1.2}}}},
    {"generalised-gompertz", "ppp", likelihoodOf<3>(generalisedGompertz),
     [](Vector& u, double s) { u[0] -= s; u[1] -= s; },
     {{{0.5, 1, 2}, {0.1, 0.8, 0.5}, {1, 0.5, 1.5}, {0.2, 2, 0.8}}}},
    {"weibull-lomax", "pppp", likelihoodOf<4>(weibullLomax), [](Vector& u, double s) { u[3] += s; },
     {{{1, 1.5, 2, 1}, {0.5, 2, 0.5, 1}, {2, 0.7, 3, 2}, {0.2, 0.6, 2, 0.5}}}},
    {"weibull-mixture", "upppp", likelihoodOf<5>(mixtureOf(weibull)), [](Vector& u, double s) { u[2] += s; u[4] += s; },
     {{{0.4, 2, 1, 4, 4}, {0.3, 0.9, 0.5, 3, 3}, {0.5, 6, 1, 5, 10}, {0.6, 3, 1, 5, 2}}}},
    {"lognormal-mixture", "urprp", likelihoodOf<5>(mixtureOf(lognormal)),
     [](Vector& u, double s) { u[1] += s; u[3] += s; },
     {{{0.4, 0, 0.4, 1.5, 0.3}, {0.3, -1, 0.8, 1, 0.4}, {0.5, 0, 0.2, 3, 0.25}, {0.6, 0, 0.3, 1, 0.5}}}},
};

// ---- Climbing ----

double largest(const Vector& v) {
    double result = 0;
    for (double entry : v) result = std::max(result, abs(entry));
    return result;
}

Vector plus(Vector u, double factor, const Vector& direction) {
    for (size_t i = 0; i < u.size(); i++) u[i] += factor * direction[i];
    return u;
}

// An eigenvector of the information, with its eigenvalue and the gradient along it.
struct Axis {
    Vector direction{};
    double curvature = 0, slope = 0;
};

// Jacobi's method. The least curvature comes first.
std::vector<Axis> axesOf(const Expansion& at, int size) {
    Matrix a = at.information;
    std::vector<Axis> axes(size);
    for (int i = 0; i < size; i++) axes[i].direction[i] = 1;
    bool rotated = true;
    for (int sweep = 0; rotated && sweep < 30; sweep++) {
        rotated = false;
        for (int p = 0; p < size; p++)
            for (int q = 0; q < p; q++) {
                if (a[p][q] * a[p][q] <= 1e-28 * abs(a[p][p] * a[q][q])) continue;
                rotated = true;
                double cotangent = (a[q][q] - a[p][p]) / (2 * a[p][q]);
                double t = std::copysign(1.0, cotangent) / (abs(cotangent) + std::sqrt(cotangent * cotangent + 1));
                double c = 1 / std::sqrt(t * t + 1), s = t * c;
                auto rotate = [=](double& x, double& y) { double old = x; x = c * x - s * y; y = s * old + c * y; };
                for (int k = 0; k < size; k++) rotate(a[k][p], a[k][q]);
                for (int k = 0; k < size; k++) rotate(a[p][k], a[q][k]);
                for (int k = 0; k < size; k++) rotate(axes[p].direction[k], axes[q].direction[k]);
                a[p][q] = a[q][p] = 0;
            }
    }
    for (int i = 0; i < size; i++) {
        axes[i].curvature = a[i][i];
        for (int k = 0; k < size; k++) axes[i].slope += axes[i].direction[k] * at.gradient[k];
    }
    std::sort(axes.begin(), axes.end(), [](const Axis& x, const Axis& y) { return x.curvature < y.curvature; });
    return axes;
}

// Newton's step, turned uphill and cut to the radius along each axis.
Vector newtonStep(const std::vector<Axis>& axes, double radius, size_t firstAxis = 0) {
    Vector step{};
    for (size_t i = firstAxis; i < axes.size(); i++) {
        double length = axes[i].slope / std::max(abs(axes[i].curvature), 1e-12);
        step = plus(step, std::clamp(length, -radius, radius), axes[i].direction);
    }
    return step;
}

struct Problem {
    const Family& family;
    Sample sample;

    Expansion expand(const Vector& u) const { return family.likelihood->expand(u, sample); }
    long double preciseValue(const Vector& u) const { return family.likelihood->preciseValue(u, sample); }
    std::vector<Axis> axesAt(const Vector& u) const { return axesOf(expand(u), family.size()); }

    // A short search without derivatives, which leads to other peaks than Newton's method does from the same start.
    Vector nelderMead(const Vector& start) const {
        struct Vertex { Vector u; double value; };
        auto vertex = [&](const Vector& u) { return Vertex{u, family.likelihood->value(u, sample)}; };
        int n = family.size();
        std::vector<Vertex> simplex{vertex(start)};
        for (int i = 0; i < n; i++) {
            Vector u = start;
            u[i] += 0.4;
            simplex.push_back(vertex(u));
        }
        for (int iteration = 0;; iteration++) {
            std::sort(simplex.begin(), simplex.end(), [](auto& a, auto& b) { return a.value > b.value; });
            if (iteration == 12 * n) return simplex[0].u;
            Vector centre{};
            for (int i = 0; i < n; i++) centre = plus(centre, 1.0 / n, simplex[i].u);
            auto beyond = [&](double factor) { return vertex(plus(centre, factor, plus(centre, -1, simplex[n].u))); };
            Vertex next = beyond(1);
            if (next.value > simplex[0].value) {
                if (Vertex further = beyond(2); further.value > next.value) next = further;
            } else if (next.value <= simplex[n - 1].value) {
                next = beyond(next.value > simplex[n].value ? 0.5 : -0.5);
            }
            if (next.value > simplex[n].value) simplex[n] = next;
            else
                for (Vertex& v : simplex) v = vertex(plus(v.u, 0.5, plus(simplex[0].u, -1, v.u)));
        }
    }

    Vector climb(Vector u, int iterations) const {
        Expansion here = expand(u);
        double radius = 0.5, earlierValue = -INFINITY;
        for (int iteration = 0; iteration < iterations && std::isfinite(here.value) && radius > 1e-10; iteration++) {
            if (iteration % 12 == 0) {
                if (here.value < earlierValue + 1e-8) break;
                earlierValue = here.value;
            }
            auto axes = axesOf(here, family.size());
            // So near a peak, rounding hides the gain, and whole steps are safe.
            if (axes[0].curvature > 0 && largest(newtonStep(axes, 1)) < 1e-5) {
                Vector polished = plus(u, 1, newtonStep(axes, 1));
                polished = plus(polished, 1, newtonStep(axesAt(polished), 1e-5));
                if (expand(polished).value > here.value - 1e-9 && isRegularPeak(polished)) return polished;
            }
            Vector step = newtonStep(axes, radius), next = plus(u, 1, step);
            Expansion there = expand(next);
            // A straight step leaves a curved ridge. Climb back to the ridge before the step is judged.
            for (int i = 0; i < 2 && std::isfinite(there.value) && there.value <= here.value; i++) {
                next = plus(next, 1, newtonStep(axesOf(there, family.size()), radius, 1));
                there = expand(next);
            }
            if (there.value > here.value && largest(next) < largestCoordinate) {
                u = next;
                here = there;
                radius = std::min(2 * radius, std::max(1.0, largest(u) / 5));
            } else {
                radius = std::min(radius, largest(step)) / 4;
            }
        }
        return u;
    }

    bool isRegularPeak(const Vector& u) const {
        auto axes = axesAt(u);
        // Rounding leaves about 1e-15 of the greatest curvature in the others. 1e-6 is a standard error of 1000 in u.
        if (!(axes[0].curvature > std::max(1e-6, 1e-12 * axes.back().curvature))) return false;
        // On a plateau, L - exp(-u), the gradient vanishes but Newton's step stays near 1.
        if (largest(newtonStep(axes, 1)) > 1e-6) return false;
        constexpr double predictedFall = 1e-6;  // A million times the rounding error, or more.
        long double top = preciseValue(u);
        for (const Axis& axis : axes)
            for (double side : {-1, 1}) {
                Vector away = plus(u, side * std::sqrt(2 * predictedFall / axis.curvature), axis.direction);
                if (!(top - preciseValue(away) > predictedFall / 2)) return false;
            }
        return true;
    }

    double failuresInLesserComponent(const Vector& u) const {
        Vector firstAlone = u;
        firstAlone[3] = u[1];
        firstAlone[4] = u[2];
        double held = 0;
        for (Time x : sample.failures) {
            double first = family.likelihood->term(firstAlone, x);  // Not finite if z overflows: the density is 0.
            if (std::isfinite(first)) held += exp(first - softplus(-u[0]) - family.likelihood->term(u, x));
        }
        return std::min(held, sample.failures.size() - held);
    }

    // Puts the component of a mixture whose coordinates begin at i on a place in ln x.
    void place(Vector& u, int i, double centre, double lnWidth) const {
        bool isLognormal = family.domains[i] == 'r';
        u[i] = isLognormal ? centre : -lnWidth;
        u[i + 1] = isLognormal ? lnWidth : centre;
    }

    // Scattered starts seldom find a component that sits on a few close failures. These are the likeliest such runs.
    std::vector<Vector> clusterStarts() const {
        const auto& failures = sample.failures;
        size_t count = failures.size(), n = count + sample.censored;
        Vector u{};
        place(u, 3, failures[n / 2].ln, log((failures[n * 2 / 3].ln - failures[n / 6].ln) / 1.3));
        std::vector<std::pair<double, Vector>> ranked;
        for (size_t run : {4, 5, 6, 8, 12})
            for (size_t first = 0; first + run <= count; first++) {
                double low = failures[first].ln, high = failures[first + run - 1].ln;
                if (low == high) continue;
                u[0] = log((run - 1.0) / n);
                place(u, 1, (low + high) / 2, log((high - low) / 3));
                ranked.emplace_back(family.likelihood->value(u, sample), u);
            }
        std::sort(ranked.rbegin(), ranked.rend());
        std::vector<Vector> starts;
        for (int i = 0; i < clusterStartCount; i++) starts.push_back(ranked[i].second);
        return starts;
    }

    Vector scatteredStart(Random& random, int index) const {
        auto someLnTime = [&] { return sample.failures[size_t(random.uniform() * sample.failures.size())].ln; };
        Vector u{};
        if (family.isMixture()) {
            u[0] = random.uniform(-3, 3);
            for (int i : {1, 3}) {
                double centre = someLnTime(), lnWidth = random.uniform(i == 1 ? -4 : -2, 0.7);
                place(u, i, centre, lnWidth);
            }
            return u;
        }
        double spread = 1.5 * (1 + index % 4);
        for (int i = 0; i < family.size(); i++) u[i] = random.uniform(-spread, spread);
        if (index % 5 == 0) {
            // These starts keep the largest time as their scale, since a steep term can make a peak only there.
            if (family.name == "additive-weibull") u[2] /= exp(u[3] = random.uniform(1, 6));
            if (family.name == "modified-weibull-sarhan") u[2] = random.uniform(1, 6);
            return u;
        }
        return family.rescaled(u, someLnTime() - family.lnQuantile(u, 0.5));
    }
};

// ---- The search ----

struct Best {
    double value = -INFINITY;
    Vector u{};
    int hits = 0;

    void offer(double newValue, const Vector& at) {
        if (!std::isfinite(newValue)) return;
        if (newValue > value + 1e-6) *this = {newValue, at, 0};
        if (newValue > value - 1e-6) hits++;
    }
};

struct Findings {
    Best peak, ranOff, spike, beyondDoubles;
};

Findings search(const Problem& problem, const Vector& truth, double lnUnit, Random& random) {
    const Family& family = problem.family;
    std::vector<Vector> starts{truth};
    for (int index = 1; index < startCount; index++) {
        Vector start = problem.scatteredStart(random, index);
        // A start that fits absurdly badly would spend its steps on coming back, so it is drawn again.
        while (!(problem.expand(start).value > -100.0 * problem.sample.failures.size()))
            start = problem.scatteredStart(random, index);
        starts.push_back(index % 3 == 0 ? problem.nelderMead(start) : start);
    }
    if (family.isMixture())
        for (const Vector& start : problem.clusterStarts()) starts.push_back(start);

    auto height = [&](const Vector& u) { return problem.preciseValue(u) - lnUnit * problem.sample.failures.size(); };
    std::vector<Vector> peaks, otherEnds;
    double highestOtherEnd = -INFINITY;
    for (const Vector& start : starts) {
        Vector end = problem.climb(start, 150);
        // The highest climb that is still moving gets more steps: its ridge may lead to a distant peak.
        if (height(end) > highestOtherEnd && !problem.isRegularPeak(end)) end = problem.climb(end, 1000);
        if (problem.isRegularPeak(end)) peaks.push_back(end);
        else {
            otherEnds.push_back(end);
            highestOtherEnd = std::max<double>(highestOtherEnd, height(end));
        }
    }

    Findings found;
    for (const Vector& u : peaks) {
        if (family.isMixture() && problem.failuresInLesserComponent(u) < 3) found.spike.offer(height(u), u);
        else if (largest(family.rescaled(u, lnUnit)) < largestCoordinate) found.peak.offer(height(u), u);
        else {
            found.beyondDoubles.offer(height(u), u);
            found.ranOff.offer(height(u), u);
        }
    }
    for (const Vector& u : otherEnds) {
        // Rounding can stop a climb just short of a shallow peak. That climb did not run off.
        auto isJustAbove = [&](const Vector& peak) {
            return largest(plus(u, -1, peak)) < 0.01 && height(u) < height(peak) + 1e-8;
        };
        if (std::none_of(peaks.begin(), peaks.end(), isJustAbove)) found.ranOff.offer(height(u), u);
    }
    return found;
}

std::string text(const char* format, double number) {
    char buffer[40];
    std::snprintf(buffer, sizeof buffer, format, number);
    return std::isfinite(number) ? buffer : "";
}

enum class Scheme { Complete, TypeI, TypeII };

Sample draw(const Family& family, const Vector& truth, Scheme scheme, int n, Random& random) {
    auto quantile = [&](double p) { return std::stod(text("%.5g", exp(family.lnQuantile(truth, p)))); };
    std::vector<double> times(n);
    for (double& x : times) x = quantile(random.uniform());
    std::sort(times.begin(), times.end());
    int failures = scheme == Scheme::TypeII ? (3 * n + 2) / 4 : n;
    double end = scheme == Scheme::TypeI ? quantile(0.75) : times[failures - 1];
    Sample sample{{}, timeAt(end, false)};
    for (int i = 0; i < failures && times[i] <= end; i++) sample.failures.push_back(timeAt(times[i], true));
    sample.censored = n - sample.failures.size();
    return sample;
}

Sample inUnitsOfTheEnd(Sample sample) {
    for (Time& x : sample.failures) x = timeAt(x.x / sample.end.x, true);
    sample.end = timeAt(1, false);
    return sample;
}

// The 36 samples are 3 schemes by 3 sizes by 4 truths. The unit of time turns through them as in a Latin square.
void writeSample(const Family& family, int index) {
    constexpr int sizes[] = {30, 60, 120}, mixtureSizes[] = {80, 120, 200};
    constexpr double factors[] = {1, 1000, 0.01};
    int scheme = index % 3, size = index / 3 % 3, truthIndex = index / 9;
    Random random{uint64_t(1000 * (&family - families) + index)};
    double factor = factors[(scheme + size + truthIndex) % 3];
    Vector truth = family.rescaled(family.coordinates(family.truths[truthIndex]), log(factor));
    Sample sample = draw(family, truth, Scheme(scheme), (family.isMixture() ? mixtureSizes : sizes)[size], random);

    Problem problem{family, inUnitsOfTheEnd(sample)};
    Findings found = search(problem, family.rescaled(truth, -sample.end.ln), sample.end.ln, random);

    std::string times, theta;
    for (Time x : sample.failures) times += text(times.empty() ? "%.10g" : " %.10g", x.x);
    if (found.peak.hits > 0) {
        Vector u = family.rescaled(found.peak.u, sample.end.ln);
        if (!(abs(family.likelihood->preciseValue(u, sample) - found.peak.value) < 1e-8)) {
            std::fprintf(stderr, "%s %d: the peak's height depends on the unit of time\n", family.name.c_str(), index);
            std::exit(1);
        }
        for (int i = 0; i < family.size(); i++) theta += text(i == 0 ? "%.15g" : " %.15g", family.parameters(u)[i]);
    }
    std::printf("%s,%s,%s,%d,%s,%s,%s\n", family.name.c_str(), times.c_str(),
                sample.censored > 0 ? text("%.10g", sample.end.x).c_str() : "", sample.censored,
                text("%.8f", found.peak.value).c_str(), theta.c_str(), text("%.8f", found.ranOff.value).c_str());
    std::fprintf(stderr, "%s %d peak %.6f hits %d least-curvature %.3g ran-off %.6f spike %.6f beyond-doubles %.6f\n",
                 family.name.c_str(), index, found.peak.value, found.peak.hits,
                 found.peak.hits > 0 ? problem.axesAt(found.peak.u)[0].curvature : NAN, found.ranOff.value,
                 found.spike.value, found.beyondDoubles.value);
}

int main(int count, char** arguments) {
    for (const Family& family : families)
        if (count == 1 || std::find(arguments + 1, arguments + count, family.name) != arguments + count)
            for (int index = 0; index < 36; index++) writeSample(family, index);
}
