using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Formulas;

/// <summary>
/// Identities for exp and ln that keep a formula accurate where its plain form would cancel or overflow.
/// </summary>
internal static class TailRewrites
{
    public static Expr Log(Expr value) => (value is Sum whole ? WithExpM1(whole) : value) switch
    {
        Constant constant => Portable.Log(constant.Value),
        Function { Op: Op.Exp } exp => exp.Argument,
        Function { Op: Op.ExpM1 } f => f.Argument + Log1MExp(-f.Argument),
        Function { Op: Op.Odds } f => f.Argument - Log1MExp(f.Argument),
        Function { Op: Op.Logistic } f => f.Argument - Expr.Of(Op.Softplus, f.Argument),
        Product product => LogOfProduct(1, product),
        Sum { Offset: 0, Terms: [Term only] } => LogOfMultiple(only),
        Sum { Offset: 0, Terms: [(var a, Function { Op: Op.Exp } f), (var b, Function { Op: Op.Exp } g)] }
            when a == -b =>
            Portable.Log(Math.Abs(a))
            + (a > 0 ? LogOfDifference(f.Argument, g.Argument) : LogOfDifference(g.Argument, f.Argument)),
        Sum { Offset: > 0 } sum => Portable.Log(sum.Offset) + LogOfOnePlus(Sum.Of(
            sum.Terms.Select(term => term with { Coefficient = term.Coefficient / sum.Offset }))),
        var other => Expr.Of(Op.Log, other),
    };

    /// <summary>exp(z + k ln a) = a^k exp(z) for whole k.</summary>
    public static Expr Exp(Expr z)
    {
        if (z is Constant constant)
        {
            return Portable.Exp(constant.Value);
        }

        Term[] logs = [.. (z is Sum sum ? sum.Terms : [new(1, z)])
            .Where(term => term.Value is Function { Op: Op.Log } && Math.Abs(term.Coefficient) is 1 or 2)];
        return logs.Length == 0
            ? Expr.Of(Op.Exp, z)
            : Exp(z - Sum.Of(logs))
                * Product.Of(logs.Select(log => new Factor(((Function)log.Value).Argument, log.Coefficient)));
    }

    /// <summary>The logarithm of one tail from that of the other.</summary>
    public static Expr Log1MExp(Expr z) => Sum.AsTerm(z) switch
    {
        (1, Function { Op: Op.Log1MExp } f) => f.Argument,
        (1, Function { Op: Op.LogNormalCdf } f) => Expr.Of(Op.LogNormalCdf, -f.Argument),
        (1, Function { Op: Op.LogGammaLower, Order: 0 } f) => Expr.Of(Op.LogGammaUpper, [.. f.Arguments]),
        (1, Function { Op: Op.LogGammaUpper, Order: 0 } f) => Expr.Of(Op.LogGammaLower, [.. f.Arguments]),
        (1, Function { Op: Op.LogBetaTail, Order: 0, Arguments: [var a, var b, var logit] }) =>
            Expr.Of(Op.LogBetaTail, b, a, -logit),
        (-1, Function { Op: Op.Softplus } f) => -Expr.Of(Op.Softplus, -f.Argument),
        _ => Expr.Of(Op.Log1MExp, z),
    };

    /// <summary>Turns c·exp(z) − c into c·expm1(z), and c·(1 + u)^k − c likewise.</summary>
    public static Expr WithExpM1(Sum sum)
    {
        Term[] nearOne =
            [.. sum.Terms.Where(term => term.Value is Function { Op: Op.Exp } || IsPowerNearOne(term.Value))];
        if (nearOne.Sum(term => term.Coefficient) != -sum.Offset)
        {
            nearOne = [.. nearOne.Where(term => term.Coefficient == -sum.Offset).Take(1)];
        }

        return sum.Offset == 0 || nearOne.Length == 0
            ? sum
            : Sum.Of(sum.Terms.Select(
                term => nearOne.Contains(term) ? term with { Value = Expr.Of(Op.ExpM1, Log(term.Value)) } : term));

        static bool IsPowerNearOne(Expr value) => value is Product product && product.Factors.All(
            factor => factor.Base is Function { Op: Op.Exp } or Sum { Offset: 1, Bounds.IsPositive: true });
    }

    /// <summary>ln(e^a − e^b), whose derivatives would otherwise overflow long before it does.</summary>
    private static Expr LogOfDifference(Expr a, Expr b) => a + Log1MExp(b - a);

    private static Expr LogOfMultiple(Term term) => Portable.Log(Math.Abs(term.Coefficient)) + term switch
    {
        ( > 0, var value) => Log(value),
        (_, Function { Op: Op.ExpM1 } f) => Log1MExp(f.Argument),
        (_, Product product) => LogOfProduct(-1, product),
        _ => Expr.Of(Op.Log, -term.Value),
    };

    private static Expr LogOfOnePlus(Expr u) => Sum.AsTerm(u) switch
    {
        ( > 0 and var scale, Function { Op: Op.Exp } exp) => Expr.Of(Op.Softplus, exp.Argument + Portable.Log(scale)),
        (-1, Function { Op: Op.Logistic } f) => -Expr.Of(Op.Softplus, f.Argument),
        _ => Expr.Of(Op.Log1P, u),
    };

    /// <summary>
    /// Factors of known sign get their own logarithms; the others stay together, where a wrong sign still gives NaN.
    /// </summary>
    private static Expr LogOfProduct(double sign, Product product)
    {
        var logs = new List<Term>();
        var rest = new List<Factor>();
        foreach (Factor factor in product.Factors)
        {
            if (factor.Base.Bounds.IsPositive || !double.IsInteger(factor.Exponent))
            {
                logs.Add(new(factor.Exponent, Log(factor.Base)));
            }
            else if (factor.Base.Bounds.IsNegative)
            {
                logs.Add(new(factor.Exponent, Log(-factor.Base)));
                sign *= double.IsOddInteger(factor.Exponent) ? -1 : 1;
            }
            else
            {
                rest.Add(factor);
            }
        }

        // A derivative's logistic factor stays as it is, to share its softplus with the function it came from.
        Expr known = product.Factors.Any(factor => factor.Base is Sum) ? LogRatios.Reduce(Sum.Of(logs)) : Sum.Of(logs);
        return known + rest switch
        {
            [] => Portable.Log(sign),
            [Factor only] when double.IsOddInteger(only.Exponent) => only.Exponent * Log(sign * only.Base),
            _ => Expr.Of(Op.Log, sign * Product.Of(rest)),
        };
    }
}
