using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Formulas;

/// <summary>Sums a term over one table of a sample, leaving inside the sum only what varies by row.</summary>
/// <param name="multiplyLogs">Whether to turn Σ ln u into ln Π u, which needs weights of 0 or 1.</param>
/// <param name="standIn">What to put in the place of each sum that is left, if not the sum itself.</param>
internal sealed class SampleSums(TableId table, bool multiplyLogs, Func<Reduction, Expr>? standIn = null)
{
    private Dictionary<Expr, Expr> known = [];

    /// <summary>Uses the products made so far, which cost nothing more, and makes no others.</summary>
    public SampleSums Continued() => new(table, multiplyLogs: false) { known = new(known) };

    public Expr Of(Expr term)
    {
        if (!term.VariesByRow)
        {
            return term * new Reduction(Op.Total, table, 1);
        }

        if (!known.TryGetValue(term, out Expr? total))
        {
            known[term] = total = (term is Sum whole ? TailRewrites.WithExpM1(whole) : term) switch
            {
                Sum sum => Sum.Of(
                    [new(1, Of(sum.Offset)), .. sum.Terms.Select(part => part with { Value = Of(part.Value) })]),
                Product product when product.Factors.Any(factor => !factor.Base.VariesByRow) => PullOut(product),
                Function log when multiplyLogs && (log.Uses & Uses.Inputs) != 0 && Antilog(log) is { } factor =>
                    new Reduction(Op.LogProduct, table, factor),
                var other => Leave(new Reduction(Op.Total, table, other)),
            };
        }

        return total;
    }

    private Expr Leave(Reduction sum) => standIn?.Invoke(sum) ?? sum;

    private Expr PullOut(Product product) =>
        Product.Of(product.Factors.Where(factor => !factor.Base.VariesByRow))
        * Of(Product.Of(product.Factors.Where(factor => factor.Base.VariesByRow)));

    /// <summary>
    /// The logarithm's argument. Its sign is free where it is known, since the product's magnitude is taken.
    /// </summary>
    private static Expr? Antilog(Function log) => log.Op switch
    {
        Op.Log when log.Argument.Bounds.IsPositive => log.Argument,
        Op.Log1P when log.Argument.Bounds.Lower >= -1 => 1 + log.Argument,
        Op.Log1MExp when log.Argument.Bounds.IsNegative => Expr.Of(Op.ExpM1, log.Argument),

        // A hazard that is itself an exponential underflows too often for the product to pay.
        Op.LogCdfOfLogHazard when !log.Arguments[1].Contains(part =>
            part is Function { VariesByRow: true, Uses: var uses }
            && (uses & Uses.Inputs) != 0) => Expr.Of(Op.ExpM1, -log.Arguments[1]),
        Op.Softplus => 1 + Expr.Exp(log.Argument),
        _ => null,
    };
}
