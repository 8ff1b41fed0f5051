namespace SimFarm.Estimators.Formulas;

/// <summary>A sum of positive terms on the whole line, by their logarithms.</summary>
/// <param name="IsPiecewise">Whether it may have corners, jumps and gaps.</param>
internal sealed record Integrand(IReadOnlyList<Expr> LogTerms, Variable Variable, bool IsPiecewise);
