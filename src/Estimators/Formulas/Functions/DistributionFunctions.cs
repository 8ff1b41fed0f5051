using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using SimFarm.Estimators.Numerics;
using static SimFarm.Estimators.Formulas.Expr;

namespace SimFarm.Estimators.Formulas;

/// <summary>The p, d and q functions of R's own laws, with R's arguments and defaults.</summary>
internal static class DistributionFunctions
{
    private const string OfExponential = "rate = 1", OfWeibull = "shape, scale = 1", OfNormal = "mean = 0, sd = 1";
    private const string OfLognormal = "meanlog = 0, sdlog = 1", OfLogistic = "location = 0, scale = 1";

    private static readonly double LogRootTwoPi = 0.5 * Portable.Log(2 * Math.PI);

    public static IReadOnlyList<FormulaFunction> All { get; } =
    [
        .. PointLogs.Functions("exp", OfExponential, a => Weibull(a[0], 1, 1 / a[1])),
        Quantile("exp", OfExponential, (a, _, logUpper) => -logUpper / a[1]),
        .. PointLogs.Functions("weibull", OfWeibull, a => Weibull(a[0], a[1], a[2])),
        Quantile("weibull", OfWeibull, (a, _, logUpper) => a[2] * Pow(-logUpper, 1 / a[1])),
        .. PointLogs.Functions(
            "gamma", "shape, rate = 1, scale = 1/rate", a => Gamma(a[0], a[1], a[2] / a[3]), PlainGammaCdf),
        .. PointLogs.Functions("chisq", "df", a => Gamma(a[0], a[1] / 2, 0.5)),
        .. PointLogs.Functions(
            "norm", OfNormal, a => Gaussian((a[0] - a[1]) / a[2], a[2]),
            a => a is [var z, 0, 1, 1, 0] ? Normal.CDF(0, 1, z) : null),
        Quantile(
            "norm", OfNormal, (a, logLower, _) => a[1] + (a[2] * Of(Op.NormalQuantileOfLog, logLower)),
            a => a is [var p, 0, 1, 1, 0] ? p is >= 0 and <= 1 ? Normal.InvCDF(0, 1, p) : double.NaN : null),
        .. PointLogs.Functions("lnorm", OfLognormal, a => a[0] is Constant { Value: 0 }
            ? new(double.NegativeInfinity, IsUpper: false, double.NegativeInfinity)
            : Gaussian((Log(a[0]) - a[1]) / a[2], a[0] * a[2]).Beyond(a[0])),
        Quantile("lnorm", OfLognormal, (a, logLower, _) => Exp(a[1] + (a[2] * Of(Op.NormalQuantileOfLog, logLower)))),
        .. PointLogs.Functions("logis", OfLogistic, a => Logistic((a[0] - a[1]) / a[2], a[2])),
        Quantile("logis", OfLogistic, (a, logLower, logUpper) => a[1] + (a[2] * (logLower - logUpper))),
        .. PointLogs.Functions("beta", "shape1, shape2", a => Beta(a[0], a[1], a[2])),
        .. PointLogs.Functions("unif", "min = 0, max = 1", a =>
            new PointLogs(Log((a[0] - a[1]) / (a[2] - a[1])), IsUpper: false, -Log(a[2] - a[1]))
                .Beyond(a[0] - a[1]).Before(a[2] - a[0])),
    ];

    /// <param name="quantile">Is given the arguments, and the logarithms of the lower and the upper tail.</param>
    private static FormulaFunction Quantile(
        string name,
        string parameters,
        Func<Expr[], Expr, Expr, Expr> quantile,
        Func<double[], double?>? direct = null) =>
        new($"q{name}(p, {parameters}, lower.tail = TRUE, log.p = FALSE)", a =>
        {
            Expr given = PointLogs.IsSet(a[^1]) ? a[0] : Log(a[0]);
            return PointLogs.IsSet(a[^2]) ? quantile(a, given, Log1MExp(given)) : quantile(a, Log1MExp(given), given);
        }, direct);

    private static PointLogs Weibull(Expr x, Expr shape, Expr scale)
    {
        Expr hazard = Pow(x / scale, shape);
        return new PointLogs(-hazard, IsUpper: true, Log(shape / scale) + ((shape - 1) * Log(x / scale)) - hazard)
            .Beyond(x);
    }

    /// <summary>The incomplete gamma function itself knows that the law begins at 0.</summary>
    private static PointLogs Gamma(Expr x, Expr shape, Expr rate) => new(
        Of(Op.LogGammaLower, shape, rate is Constant { Value: 1 } ? x : rate * x),
        IsUpper: false,
        Guard(
            x, double.NegativeInfinity,
            (shape * Log(rate)) + ((shape - 1) * Log(x)) - (rate * x) - Of(Op.LogGamma, shape)));

    /// <param name="spread">How fast the point moves with z.</param>
    private static PointLogs Gaussian(Expr z, Expr spread) =>
        new(Of(Op.LogNormalCdf, z), IsUpper: false, (-0.5 * z * z) - LogRootTwoPi - Log(spread));

    private static PointLogs Logistic(Expr z, Expr scale) =>
        new(-Of(Op.Softplus, z), IsUpper: true, -Of(Op.Softplus, z) - Of(Op.Softplus, -z) - Log(scale));

    private static PointLogs Beta(Expr x, Expr a, Expr b)
    {
        Expr logit = Guard(
            x, double.NegativeInfinity, Guard(1 - x, double.PositiveInfinity, Log(x) - Log(1 - x)));
        Expr logDensity = ((a - 1) * Log(x)) + ((b - 1) * Log(1 - x)) - Of(Op.LogBeta, a, b);
        return new PointLogs(0, IsUpper: false, logDensity).Beyond(x).Before(1 - x) with
        {
            LogTail = Of(Op.LogBetaTail, a, b, logit),
        };
    }

    // The bound on the shape keeps the series short.
    private static double? PlainGammaCdf(double[] arguments) =>
        arguments is [>= 0 and <= double.MaxValue and var x, > 0 and < 1e9 and var shape, 1, 1, 1, 0]
            ? SpecialFunctions.GammaLowerRegularized(shape, x)
            : null;
}
