using static SimFarm.Estimators.Formulas.Expr;

namespace SimFarm.Estimators.Formulas;

/// <summary>
/// Rewrites a function of time so that terms like (x/scale)^shape and exp(−that) are carried as logarithms. They may
/// then lie far outside the range of a double, and the result and its derivatives are still right. Samples never come
/// from these forms, so a new rule here moves no sample.
/// </summary>
/// <param name="isOutweighed">
/// Inside a sum of positive terms, where a term whose logarithm overflows must count as 0 and not as NaN.
/// </param>
internal sealed class LogForms(Variable time, bool isOutweighed = false)
{
    /// <summary>Below this logarithm a number vanishes beside 1, so the first term of a series is exact.</summary>
    public const double Negligible = -37;

    private readonly Dictionary<Expr, Expr> carried = [];
    private readonly Dictionary<Expr, SignedForm?> logs = [];
    private readonly Dictionary<Expr, bool> wide = [];

    private LogForms OfTerms => field ??= isOutweighed ? this : new(time, isOutweighed: true);

    /// <summary>Null unless the value is known to be positive.</summary>
    public Expr? LogOf(Expr value) => Signed(value) is (1, var log) ? log : null;

    /// <summary>The same value, with the logarithms inside it made safe.</summary>
    public Expr Carry(Expr value)
    {
        if (!IsWide(value))
        {
            return value;
        }

        if (!carried.TryGetValue(value, out Expr? result))
        {
            carried[value] = result = value switch
            {
                Sum sum when Merged(sum) is var merged && !merged.Equals(sum) => Carry(merged),
                Sum sum => Sum.Of(sum.Terms.Select(term => term with { Value = Carry(term.Value) }), sum.Offset),
                Product product when isOutweighed && product.HasExponentialFactor && LogOf(product) is { } log =>
                    Of(Op.CappedExp, log),
                Product product =>
                    Product.Of(product.Factors.Select(factor => factor with { Base = Carry(factor.Base) })),
                _ => Carry((Function)value),
            };
        }

        return result;
    }

    /// <summary>Writes a·exp(−H) − a as a·expm1(−H). It occurs in the logarithms of Poisson-compounded laws.</summary>
    public Expr Merged(Expr value) => value is Sum sum ? new SumForms(time).Merged(sum) : value;

    /// <summary>Whether the value has a part that grows or shrinks exponentially with time.</summary>
    public bool IsWide(Expr value)
    {
        if (!value.DependsOn(time))
        {
            return false;
        }

        if (!wide.TryGetValue(value, out bool isWide))
        {
            wide[value] = isWide = value is Function
            {
                Op: Op.Exp or Op.ExpM1 or Op.Log1MExp or Op.Softplus or Op.Odds or Op.Logistic or Op.LogNormalCdf
                or Op.LogGammaLower or Op.LogGammaUpper or Op.LogBetaTail,
            } || value.Parts.Any(IsWide);
        }

        return isWide;
    }

    private static SignedForm? ByBounds(Expr value, Func<Expr, Expr> log) =>
        value.Bounds.IsPositive ? new(1, log(value)) : value.Bounds.IsNegative ? new(-1, log(-value)) : null;

    /// <summary>
    /// The logarithm of a value that is about exp(<paramref name="logIfSmall"/>) wherever that is small.
    /// </summary>
    private static Expr LogOfSmall(Expr logIfSmall, Expr value) =>
        IfNegative(logIfSmall - Negligible, logIfSmall, Of(Op.Log, value));

    private static Expr LogOfSum(Expr a, Expr b) =>
        a is Constant ? a + Of(Op.Softplus, b - a) : b is Constant ? LogOfSum(b, a) : Of(Op.LogAddExp, a, b);

    private Expr Carry(Function f) => f.Op switch
    {
        Op.Exp => Of(isOutweighed && !f.Argument.Bounds.IsNegative ? Op.CappedExp : Op.Exp, Carry(f.Argument)),
        Op.Log when LogOf(f.Argument) is { } log => log,
        Op.Log1MExp => LogOfOneMinusExp(f.Argument),
        Op.Log1P when LogOf(f.Argument) is { } log => Of(Op.Softplus, log),
        Op.Log1P when LogOf(1 + f.Argument) is { } log =>
            IfNegative(Carry(f.Argument) + 0.5, log, Of(Op.Log1P, Carry(f.Argument))),
        Op.LogGammaLower or Op.LogGammaUpper when f.Order == 0 && IsWide(f.Arguments[1]) => GammaTail(f),
        _ => Rebuilt(f),
    };

    private Function Rebuilt(Function f) => f.With(f.Arguments.Select(Carry));

    /// <summary>Near 0 the lower tail is x^shape / Γ(shape + 1).</summary>
    private Expr GammaTail(Function tail)
    {
        if (LogOf(tail.Arguments[1]) is not { } log)
        {
            return Rebuilt(tail);
        }

        Expr lower = (tail.Argument * log) - Of(Op.LogGamma, tail.Argument + 1);
        return IfNegative(
            log - Negligible, tail.Op == Op.LogGammaLower ? lower : Of(Op.Log1MExp, lower), Rebuilt(tail));
    }

    private Expr LogOfOneMinusExp(Expr exponent) =>
        Log1MExp(exponent) is var plain and not Function { Op: Op.Log1MExp } ? Carry(plain)
        : LogOf(-exponent) is { } log ? Of(Op.LogCdfOfLogHazard, log, -Carry(exponent))
        : Of(Op.Log1MExp, Carry(exponent));

    private SignedForm? Signed(Expr value)
    {
        // The square of ln(1 + a·x) underflows as early as that of a·x, and does not cancel.
        if (!IsWide(value) && !value.Contains(
            part => part is Function { Op: Op.Log1P } && part.DependsOn(time) && part.Uses != time.Own))
        {
            return ByBounds(value, Log);
        }

        if (!logs.TryGetValue(value, out SignedForm? log))
        {
            logs[value] = log = value switch
            {
                Sum sum => Signed(sum),
                Product product => Signed(product),
                _ => Signed((Function)value) ?? ByBounds(value, size => Of(Op.Log, Carry(size))),
            };
        }

        return log;
    }

    private SignedForm? Signed(Function f)
    {
        Expr z = f.Argument;
        return f.Op switch
        {
            Op.Exp => new(1, Carry(z)),
            Op.ExpM1 when z.Bounds.IsNegative => new(-1, LogOfOneMinusExp(z)),
            Op.ExpM1 when z.Bounds.IsPositive => new(1, Carry(z) + LogOfOneMinusExp(-z)),
            Op.Odds => new(1, Carry(z) - LogOfOneMinusExp(z)),
            Op.Logistic => new(1, Carry(z) - Of(Op.Softplus, Carry(z))),
            Op.Softplus => new(1, LogOfSmall(Carry(z), Carry(f))),
            Op.Log1MExp => new(-1, Carry(f) is Function { Op: Op.LogCdfOfLogHazard } cdf
                ? Of(Op.ReversedLogHazard, [.. cdf.Arguments])
                : LogOfSmall(Carry(z), -Carry(f))),
            Op.Log1P when Signed(z) is (var sign, var log) => new(sign, LogOfSmall(log, sign * Carry(f))),
            Op.LogNormalCdf or Op.LogGammaLower or Op.LogGammaUpper or Op.LogBetaTail when f.Order == 0 =>
                new(-1, LogOfSmall(Carry(Log1MExp(f)), -Carry(f))),
            _ => null,
        };
    }

    private SignedForm? Signed(Product product)
    {
        (int sign, Expr total) = (1, 0);
        foreach ((Expr factor, double exponent) in product.Factors)
        {
            if (Signed(factor) is not (var own, var log))
            {
                return null;
            }

            (sign, total) = (double.IsOddInteger(exponent) ? sign * own : sign, total + (exponent * log));
        }

        return new(sign, total);
    }

    private SignedForm? Signed(Sum sum)
    {
        if (sum is { Offset: 0, Terms: [Term only] })
        {
            return Signed(only.Value) is (var own, var log)
                ? new(own * Math.Sign(only.Coefficient), Log(Math.Abs(only.Coefficient)) + log)
                : null;
        }

        // The first form in which nothing cancels.
        foreach ((Expr common, Expr[] terms) in new SumForms(time).Of(sum))
        {
            LogForms forms = terms.Length > 1 && !terms.Any(term => term is Constant) ? OfTerms : this;
            SignedForm?[] parts = [.. terms.Select(forms.Signed)];
            if (parts is [(var sign, _), ..] && parts.All(part => part?.Sign == sign)
                && Signed(common) is (var own, var log))
            {
                return new(sign * own, log + parts.Select(part => part!.Log).Aggregate(LogOfSum));
            }
        }

        return SumForms.TermsOf(sum).Select(term => Sum.Of([term])).ToArray() is [var one, var other]
            ? Difference(Signed(one), Signed(other))
            : null;
    }

    /// <summary>Of two terms with opposite signs, if one is known to be the larger.</summary>
    private SignedForm? Difference(SignedForm? one, SignedForm? other) =>
        one is null || one.Sign != -other?.Sign ? null
        : Merged(one.Log - other!.Log) switch
        {
            { Bounds.IsNegative: true } gap => new(other.Sign, other.Log + LogOfOneMinusExp(gap)),
            { Bounds.IsPositive: true } gap => new(one.Sign, one.Log + LogOfOneMinusExp(-gap)),
            _ => null,
        };

    /// <summary>A value as its sign and the logarithm of its size.</summary>
    private sealed record SignedForm(int Sign, Expr Log);
}
