using static SimFarm.Estimators.Formulas.Expr;

namespace SimFarm.Estimators.Formulas;

/// <summary>
/// A law as R's p and d functions see it: logarithms at one point, which may lie outside the support.
/// </summary>
/// <param name="LogTail">Of the upper tail, or else of the lower.</param>
internal sealed record PointLogs(Expr LogTail, bool IsUpper, Expr LogDensity)
{
    public Expr Cdf => Chance(lowerTail: 1, inLogarithm: 0);

    /// <summary>The p and the d function of a law.</summary>
    /// <param name="parameters">Such as "shape, scale = 1".</param>
    /// <param name="logs">Is given the point, and then the parameters.</param>
    /// <param name="direct">As for <see cref="FormulaFunction"/>, of the p function.</param>
    public static FormulaFunction[] Functions(
        string name, string parameters, Func<Expr[], PointLogs> logs, Func<double[], double?>? direct = null) =>
    [
        new($"p{name}(q, {parameters}, lower.tail = TRUE, log.p = FALSE)", a => logs(a).Chance(a[^2], a[^1]), direct),
        new($"d{name}(x, {parameters}, log = FALSE)", a => IsSet(a[^1]) ? logs(a).LogDensity : Exp(logs(a).LogDensity)),
    ];

    public static bool IsSet(Expr flag) => flag is Constant { Value: 1 };

    /// <summary>The same for a law that begins where the given distance is 0.</summary>
    public PointLogs Beyond(Expr distance) => new(
        Guard(distance, IsUpper ? 0 : double.NegativeInfinity, LogTail),
        IsUpper,
        Guard(distance, double.NegativeInfinity, LogDensity));

    /// <summary>The same for a law that ends where the given distance is 0.</summary>
    public PointLogs Before(Expr distance) =>
        (this with { IsUpper = !IsUpper }).Beyond(distance) with { IsUpper = IsUpper };

    private Expr Chance(Expr lowerTail, Expr inLogarithm) => (IsSet(lowerTail) != IsUpper, IsSet(inLogarithm)) switch
    {
        (true, true) => LogTail,
        (true, false) => Exp(LogTail),
        (false, true) => Log1MExp(LogTail),
        _ => 1 - Exp(LogTail),
    };
}
