using static SimFarm.Estimators.Formulas.Expr;

namespace SimFarm.Estimators.Formulas;

internal static class Inversion
{
    /// <summary>
    /// Solves left = right for a variable that occurs once, by undoing one operation at a time. Null if it cannot.
    /// </summary>
    public static Expr? Solve(Expr left, Expr right, Variable unknown)
    {
        switch (left is Sum whole ? TailRewrites.WithExpM1(whole) : left)
        {
            case Variable variable when variable.Equals(unknown):
                return right;
            case Sum sum when sum.Terms.Where(term => term.Value.DependsOn(unknown)).ToArray() is [Term term]:
                return Solve(term.Value, (right - (sum - Sum.Of([term]))) / term.Coefficient, unknown);
            case Product product when product.Factors.Where(factor => factor.Base.DependsOn(unknown))
                .ToArray() is [Factor factor]
                && (factor.Base.Bounds.IsPositive || Math.Abs(factor.Exponent) == 1):
                return Solve(factor.Base, Pow(right / (product / Product.Of([factor])), 1 / factor.Exponent), unknown);
            case Function function when Inverse(function.Op, right) is { } undone:
                return Solve(function.Argument, undone, unknown);
            default:
                return null;
        }
    }

    private static Expr? Inverse(Op op, Expr y) => op switch
    {
        Op.Exp => Log(y),
        Op.Log => Exp(y),
        Op.ExpM1 => Log(1 + y),
        Op.Log1P => Of(Op.ExpM1, y),
        Op.Log1MExp => Log1MExp(y),
        Op.Softplus => y + Log1MExp(-y),
        Op.LogNormalCdf => Of(Op.NormalQuantileOfLog, y),
        _ => null,
    };
}
