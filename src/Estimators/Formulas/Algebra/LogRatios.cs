namespace SimFarm.Estimators.Formulas;

/// <summary>
/// Turns ln a − ln(a + b) into −ln(1 + b/a), which neither cancels nor overflows, and has a simpler derivative.
/// </summary>
internal static class LogRatios
{
    public static Expr Reduce(Expr value) => value is Sum sum
        && sum.Terms.SelectMany(
            term => OtherForms(term.Value).Select(form => sum + (term.Coefficient * (form - term.Value))))
            .FirstOrDefault(
                other => other is not Sum { Terms.Count: var count } || count < sum.Terms.Count) is { } shorter
        ? Reduce(shorter)
        : value;

    private static Expr[] OtherForms(Expr log) => log switch
    {
        Function { Op: Op.Softplus, Argument: var z } => [z + Expr.Of(Op.Softplus, -z)],
        Function { Op: Op.Log, Argument: Sum { Offset: 0, Terms: [Term a, Term b] } } when IsPositive(a)
            && IsPositive(b) =>
            [LogOfSum(a, b), LogOfSum(b, a)],
        _ => [],
    };

    private static bool IsPositive(Term term) => term.Coefficient > 0 && term.Value.Bounds.IsPositive;

    private static Expr LogOfSum(Term first, Term second)
    {
        Expr lead = Sum.Of([first]), ratio = Sum.Of([second]) / lead;
        return Expr.Log(lead)
            + (ratio.HasExponentialFactor ? Expr.Of(Op.Softplus, Expr.Log(ratio)) : Expr.Log(1 + ratio));
    }
}
