namespace SimFarm.Estimators.Formulas;

/// <summary>Puts an expression in place of a variable, and simplifies anew.</summary>
internal sealed class Substitution(Variable variable, Expr replacement)
{
    private readonly Dictionary<Expr, Expr> known = [];

    public Expr Of(Expr value)
    {
        if (!value.DependsOn(variable))
        {
            return value;
        }

        if (!known.TryGetValue(value, out Expr? result))
        {
            known[value] = result = value switch
            {
                Sum sum => Sum.Of(sum.Terms.Select(term => term with { Value = Of(term.Value) }), sum.Offset),
                Product product => Product.Of(product.Factors.Select(factor => factor with { Base = Of(factor.Base) })),
                Function { Op: Op.Exp } f => Expr.Exp(Of(f.Argument)),
                Function { Op: Op.Log } f => Expr.Log(Of(f.Argument)),
                Function { Op: Op.Log1MExp } f => Expr.Log1MExp(Of(f.Argument)),
                Function f => new Function(f.Op, f.Order, [.. f.Arguments.Select(Of)]),
                _ => replacement,
            };
        }

        return result;
    }
}
