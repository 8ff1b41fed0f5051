using SimFarm.Estimators.Numerics;
using static SimFarm.Estimators.Formulas.Expr;

namespace SimFarm.Estimators.Formulas;

/// <summary>
/// Symbolic derivatives in one variable. It remembers what it has done, so shared nodes are visited once.
/// </summary>
/// <param name="inLogarithm">Whether to differentiate in the variable's logarithm, which cannot overflow.</param>
internal sealed class Differentiator(Variable variable, bool inLogarithm = false)
{
    private static readonly double LogRootTwoPi = 0.5 * Portable.Log(2 * Math.PI);

    private readonly Dictionary<Expr, Expr> known = [];

    public Expr Of(Expr value)
    {
        if (!value.DependsOn(variable))
        {
            return 0;
        }

        if (!known.TryGetValue(value, out Expr? derivative))
        {
            known[value] = derivative = value switch
            {
                Sum sum => Sum.Of(sum.Terms.Select(term => term with { Value = Of(term.Value) })),
                Product product => OfProduct(product),
                Function { Op: Op.IfNegative } f => IfNegative(f.Argument, Of(f.Arguments[1]), Of(f.Arguments[2])),
                Function f => Sum.Of(f.Arguments
                    .Select(
                        (argument, i) => new Term(1, argument.DependsOn(variable) ? Partial(f, i) * Of(argument) : 0))),
                Variable => inLogarithm ? variable : 1,
                Reduction { Op: Op.Total } sum => Integral.Over(sum.Table, Of(sum.Term)),
                _ => throw new ArgumentException(
                    "Terms are differentiated before their product is taken.", nameof(value)),
            };
        }

        return derivative;
    }

    /// <summary>The derivative of a node in one of its <see cref="Expr.Parts"/>.</summary>
    public static Expr Partial(Expr node, int part) => node switch
    {
        Sum sum => sum.Terms[part].Coefficient,
        Product product =>
            product.Factors[part].Exponent * Product.Of([.. product.Factors, new(product.Factors[part].Base, -1)]),
        _ => Partial((Function)node, part),
    };

    /// <summary>The second derivative of a node in two of its <see cref="Expr.Parts"/>.</summary>
    public static Expr Partial(Expr node, int first, int second)
    {
        if (node is Product { Factors: var factors })
        {
            (Factor a, Factor b) = (factors[first], factors[second]);
            return a.Exponent * (b.Exponent - (first == second ? 1 : 0))
                * Product.Of([.. factors, new(a.Base, -1), new(b.Base, -1)]);
        }

        if (node is not Function f)
        {
            return 0;
        }

        // Stand-ins keep the arguments apart while the first derivative is differentiated.
        Variable[] standIns = [.. f.Arguments.Select((argument, i) => new Variable(i, argument.Bounds))];
        Expr bend = Partial(f.With(standIns), first).Derivative(standIns[second]);
        return new Substitution(f.Arguments).Of(bend);
    }

    private Expr OfProduct(Product product) => Sum.Of(product.Factors
        .Where(factor => factor.Base.DependsOn(variable))
        .Select(factor =>
            new Term(
                factor.Exponent, Product.Of([.. product.Factors, new(factor.Base, -1), new(Of(factor.Base), 1)]))));

    private static Expr Partial(Function f, int argument)
    {
        Expr z = f.Argument;
        return f.Op switch
        {
            Op.Exp or Op.CappedExp => f,
            Op.LogCdfOfLogHazard or Op.CdfSlope or Op.ReversedLogHazard or Op.ReversedSlope =>
                argument == 0 ? SlopeInLogHazard(f) : 0,
            Op.LogAddExp => Expr.Of(Op.Logistic, f.Arguments[argument] - f.Arguments[1 - argument]),
            Op.ExpM1 => Exp(z),
            Op.Log => 1 / z,
            Op.Log1P => 1 / (1 + z),
            Op.Log1MExp => -Expr.Of(Op.Odds, z),
            Op.Odds => f * (1 + f),
            Op.Softplus => Expr.Of(Op.Logistic, z),
            Op.Logistic => f * Expr.Of(Op.Logistic, -z),
            Op.LogNormalCdf => Exp((-0.5 * z * z) - LogRootTwoPi - f),
            Op.NormalQuantileOfLog => Exp(z + (0.5 * f * f) + LogRootTwoPi),
            Op.LogGamma => new Function(Op.PolyGamma, 0, f.Arguments),
            Op.PolyGamma or Op.LogGammaLower or Op.LogGammaUpper when argument == 0 =>
                new Function(f.Op, f.Order + 1, f.Arguments),
            Op.LogGammaLower or Op.LogGammaUpper => GammaTailSlope(f),
            Op.LogBetaTail when argument < 2 =>
                new Function(f.Op, f.Order + (argument == 0 ? 1 : BetaTail.SecondShape), f.Arguments),
            Op.LogBetaTail => BetaTailSlope(f),
            Op.LogBeta => Expr.Of(Op.PolyGamma, f.Arguments[argument]) - Expr.Of(Op.PolyGamma, z + f.Arguments[1]),
            Op.LogRelativeExp => new Function(f.Op, f.Order + 1, f.Arguments),
            Op.Asinh => Pow(1 + (z * z), -0.5),
            Op.Sin => Expr.Of(Op.Cos, z),
            Op.Cos => -Expr.Of(Op.Sin, z),
            Op.Atan => 1 / (1 + (z * z)),
            Op.Floor => 0,
            Op.Routine => f.Routine!.Partial(f, argument),
            _ => throw new ArgumentOutOfRangeException(nameof(f)),
        };
    }

    private static Expr SlopeInLogHazard(Function f)
    {
        Expr z = f.Arguments[1], slope = Expr.Of(Op.CdfSlope, [.. f.Arguments]);
        return f.Op switch
        {
            Op.LogCdfOfLogHazard => slope,
            Op.CdfSlope => f - (f * (z + f)),
            Op.ReversedLogHazard => -Expr.Of(Op.ReversedSlope, [.. f.Arguments]),
            _ => f - (f * (z + slope - f)),
        };
    }

    /// <summary>The derivative in the logit is its density over the tail.</summary>
    private static Expr BetaTailSlope(Function tail)
    {
        Variable a = new(0, Bounds.Positive), b = new(1, Bounds.Positive), z = new(2, Bounds.Real);
        Expr slope = Exp(-(a * Expr.Of(Op.Softplus, -z)) - (b * Expr.Of(Op.Softplus, z)) - Expr.Of(Op.LogBeta, a, b)
            - Expr.Of(tail.Op, a, b, z));
        (int inB, int inA) = Math.DivRem(tail.Order, BetaTail.SecondShape);
        return new Substitution(tail.Arguments).Of(Enumerable.Repeat(a, inA).Concat(Enumerable.Repeat(b, inB))
            .Aggregate(slope, (value, shape) => value.Derivative(shape)));
    }

    /// <summary>The derivative in x is density over tail; derivatives in the shape commute with it.</summary>
    private static Expr GammaTailSlope(Function tail)
    {
        var shape = new Variable(Variable.Count - 1, Bounds.Positive);
        Expr x = tail.Arguments[1];
        Expr slope = Exp(((shape - 1) * Log(x)) - x - Expr.Of(Op.LogGamma, shape) - Expr.Of(tail.Op, shape, x));
        for (int order = 0; order < tail.Order; order++)
        {
            slope = slope.Derivative(shape);
        }

        return (tail.Op == Op.LogGammaLower ? 1 : -1) * slope.Substitute(shape, tail.Argument);
    }
}
