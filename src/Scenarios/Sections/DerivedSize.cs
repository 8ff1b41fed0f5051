using SimFarm.Estimators.Formulas;

namespace SimFarm.Scenarios.Sections;

/// <summary>
/// A short formula can still be too much to differentiate: a product of k factors has k² in its derivative.
/// </summary>
internal static class DerivedSize
{
    /// <summary>The operations in an expression, where a repeated part counts once.</summary>
    public static int Of(Expr expression) => Count(expression, []);

    private static int Count(Expr node, HashSet<Expr> seen) =>
        seen.Add(node) ? node.Parts.Sum(part => 1 + Count(part, seen)) : 0;
}
