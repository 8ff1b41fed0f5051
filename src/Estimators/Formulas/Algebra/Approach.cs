using SimFarm.Estimators.Numerics;
using static SimFarm.Estimators.Formulas.Expr;

namespace SimFarm.Estimators.Formulas;

/// <summary>
/// Splits an expression into its limit, as a variable nears an end of its range, and the gap to that limit. The gap is
/// built without subtracting the two, so it keeps its digits where the expression itself has rounded to the limit.
/// Every rule is an identity: a wrong guess at a limit costs accuracy, never correctness.
/// </summary>
internal sealed class Approach(Variable variable, double end)
{
    private const double Infinity = double.PositiveInfinity;

    // Well above the rounding error of a plain formula near 0.
    private const double Agreement = 1e-12;

    private readonly Dictionary<Expr, Split> known = [];

    /// <summary>The logarithm of one tail from that of the other, which is 0 at the given end of the support.</summary>
    public static Expr OtherTail(Expr logTail, Variable time, Expr end) =>
        Expr.Log1MExp(end is Constant constant ? Sharpen(logTail, time, constant.Value) : logTail);

    /// <summary>
    /// The same value with its relative accuracy kept, for an expression that should tend to 0 at the end.
    /// </summary>
    public static Expr Sharpen(Expr value, Variable variable, double end)
    {
        Split split = new Approach(variable, end).Of(value);

        // Far from the end the gap may be the worse of the two, and if the limit is not 0 after all it is wrong.
        return split.IsFinite
            ? IfNegative(Pow(split.Gap - value, 2) - (Agreement * Agreement), split.Gap, value)
            : value;
    }

    /// <summary>Null where it is not known, as when it depends on a sign.</summary>
    public static Expr? LimitOf(Expr value, Variable variable, double end) =>
        new Approach(variable, end).Of(value) is { Number: not double.NaN } split ? split.Limit : null;

    private static Split Vanishing(Expr value) => new(value, 0, value);

    private static Split Unbounded(Expr value, double limit) => new(value, limit, value);

    private static double SignOf(Expr value) => value.Bounds.IsPositive ? 1 : value.Bounds.IsNegative ? -1 : double.NaN;

    private static Expr Log1P(Expr u) => Expr.Of(Op.Log1P, u);

    private static Expr ExpM1(Expr z) => Expr.Of(Op.ExpM1, z);

    private static Split Power(Split a, double k)
    {
        Expr whole = Pow(a.Whole, k);
        return a.Number switch
        {
            _ when k == 1 => a,
            0 => k > 0 ? new(whole, 0, Pow(a.Gap, k)) : Unbounded(whole, SignOf(whole) * Infinity),
            double.NaN => Unbounded(whole, double.NaN),
            { } limit when double.IsInfinity(limit) =>
                k > 0 ? Unbounded(whole, Portable.Pow(limit, k)) : Vanishing(whole),
            _ => new(whole, Pow(a.Limit, k), Pow(a.Limit, k) * ExpM1(k * Log1P(a.Gap / a.Limit))),
        };
    }

    private static Split Times(Split a, Split b)
    {
        Expr whole = a.Whole * b.Whole;
        if (a.IsFinite && b.IsFinite)
        {
            return new(
                whole, a.Limit * b.Limit, b.Number == 0 ? a.Whole * b.Gap : (a.Gap * b.Whole) + (a.Limit * b.Gap));
        }

        // Of zero times infinity, an exponential wins; failing that, the guess is infinity.
        (Split large, Split other) = a.IsFinite ? (b, a) : (a, b);
        return other.Number == 0 && other.Whole.HasExponentialFactor
            ? Vanishing(whole)
            : Unbounded(whole, large.Number!.Value * SignOf(other.Number == 0 ? other.Whole : other.Limit));
    }

    private Split Of(Expr value)
    {
        if (!value.DependsOn(variable))
        {
            return new(value, value, 0);
        }

        if (!known.TryGetValue(value, out Split? split))
        {
            Expr tidy = value is Sum whole ? TailRewrites.WithExpM1(whole) : value;
            split = tidy switch
            {
                Sum sum => OfSum(sum),
                Product product =>
                    product.Factors.Select(factor => Power(Of(factor.Base), factor.Exponent)).Aggregate(Times),
                Function function => OfFunction(function),
                _ => double.IsFinite(end) ? new(value, end, value - end) : Unbounded(value, end),
            };
            known[value] = split = split with { Whole = value, Gap = split.Gap.Equals(tidy) ? value : split.Gap };
        }

        return split;
    }

    private Split OfSum(Sum sum)
    {
        Expr limit = Sum.Of(sum.Terms.Select(term => term with { Value = Of(term.Value).Limit }), sum.Offset);
        return limit is Sum { Offset: var offset } && !double.IsFinite(offset)
            ? Unbounded(sum, offset)
            : new(sum, limit, Sum.Of(sum.Terms.Select(term => term with { Value = Of(term.Value).Gap })));
    }

    private Split OfFunction(Function f)
    {
        Split argument = Of(f.Arguments[^1]);
        (Expr z, Expr at, Expr gap) = argument;
        return (f.Op, argument.Number) switch
        {
            (Op.Exp or Op.Softplus or Op.Log1MExp, -Infinity) or (Op.LogNormalCdf or Op.LogGammaLower, Infinity)
                or (Op.LogBetaTail, Infinity) or (Op.LogGammaUpper or Op.Atan or Op.Asinh, 0) => Vanishing(f),
            (Op.Log, 1) when z is Variable => Vanishing(f),
            (Op.Exp or Op.ExpM1 or Op.Log or Op.Log1P or Op.Softplus, Infinity) => Unbounded(f, Infinity),
            (Op.Log or Op.Log1MExp or Op.LogGammaLower, 0) or (Op.Log1P, -1) or (Op.LogNormalCdf, -Infinity)
                or (Op.LogGammaUpper, Infinity) => Unbounded(f, -Infinity),
            (Op.ExpM1, -Infinity) => new(f, -1, Exp(z)),
            (Op.Atan, Infinity or (-Infinity)) => new(f, SignOf(at) * Math.PI / 2, -Expr.Of(Op.Atan, 1 / z)),
            _ when !argument.IsFinite => Unbounded(f, double.NaN),
            (Op.Exp, _) => new(f, Exp(at), Exp(at) * ExpM1(gap)),
            (Op.ExpM1, _) => new(f, Exp(at) - 1, Exp(at) * ExpM1(gap)),
            (Op.Log, _) => new(f, Log(at), Log1P(gap / at)),
            (Op.Log1P, _) => new(f, Log(1 + at), Log1P(gap / (1 + at))),
            (Op.Softplus, _) => new(f, Log(1 + Exp(at)), Log1P(ExpM1(gap) / (1 + Exp(-at)))),
            (Op.Log1MExp, _) => new(f, Log(1 - Exp(at)), Log1P(ExpM1(gap) / (1 - Exp(-at)))),
            _ => Unbounded(f, double.NaN),
        };
    }

    /// <summary>Whole = Limit + Gap, unless the limit is infinite or, as NaN, unknown.</summary>
    private sealed record Split(Expr Whole, Expr Limit, Expr Gap)
    {
        public double? Number => (Limit as Constant)?.Value;

        public bool IsFinite => double.IsFinite(Number ?? 0);
    }
}
