using SimFarm.Estimators.Numerics;
using static SimFarm.Estimators.Formulas.Expr;

namespace SimFarm.Estimators.Formulas;

/// <summary>Symbolic derivatives in one variable. It remembers what it has done, so shared nodes are visited once.</summary>
internal sealed class Differentiator(Variable variable)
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
                    .Select((argument, i) => new Term(1, argument.DependsOn(variable) ? Partial(f, i) * Of(argument) : 0))),
                Variable => 1,
                _ => throw new ArgumentException("Terms are differentiated before they are summed over a sample.", nameof(value)),
            };
        }

        return derivative;
    }

    private Expr OfProduct(Product product) => Sum.Of(product.Factors
        .Where(factor => factor.Base.DependsOn(variable))
        .Select(factor =>
            new Term(factor.Exponent, Product.Of([.. product.Factors, new(factor.Base, -1), new(Of(factor.Base), 1)]))));

    private static Expr Partial(Function f, int argument)
    {
        Expr z = f.Argument;
        return f.Op switch
        {
            Op.Exp => f,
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
            Op.Sin => Expr.Of(Op.Cos, z),
            Op.Cos => -Expr.Of(Op.Sin, z),
            Op.Atan => 1 / (1 + (z * z)),
            Op.Floor => 0,
            _ => throw new ArgumentOutOfRangeException(nameof(f)),
        };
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
