namespace SimFarm.Estimators.Formulas;

/// <summary>Puts expressions in place of variables, all at once, and simplifies anew.</summary>
internal sealed class Substitution
{
    private readonly Uses replaced;
    private readonly Func<Expr, Expr> replacementOf;
    private readonly Dictionary<Expr, Expr> known = [];

    public Substitution(Variable variable, Expr replacement) =>
        (replaced, replacementOf) = (variable.Own, _ => replacement);

    /// <summary>Replaces the first variables.</summary>
    public Substitution(IReadOnlyList<Expr> replacements) => (replaced, replacementOf) =
        (Variable.Bit(replacements.Count) - 1, leaf => replacements[((Variable)leaf).Index]);

    /// <summary>Replaces every variable, and every column of a sample.</summary>
    public Substitution(Func<Expr, Expr> replacementOf) =>
        (replaced, this.replacementOf) = (Uses.Everything, replacementOf);

    /// <summary>Takes a given form for one function of the replaced variables, in place of working it out.</summary>
    public Substitution With(Expr part, Expr replacement)
    {
        known[part] = replacement;
        return this;
    }

    public Expr Of(Expr value)
    {
        if ((value.Uses & replaced) == 0)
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
                Function f => f.With(f.Arguments.Select(Of)),
                _ => replacementOf(value),
            };
        }

        return result;
    }
}
