using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Formulas;

/// <summary>
/// An integral in the expression graph. It is the weighted sum over a table whose rows are the nodes of a quadrature
/// rule, so it runs on the same tape as a likelihood. Whoever runs it may place the nodes anew for each θ, since it is
/// differentiated under the integral sign. Its range must therefore not move with θ: map a moving one onto the line.
/// </summary>
internal static class Integral
{
    /// <summary>The table that holds a rule's nodes and weights, in the data that the kernel is given.</summary>
    public static TableId TableOf(int rule) => new(rule, SampleShape.Exact);

    /// <param name="integrand">Is given the variable of integration.</param>
    public static Expr Of(TableId table, Func<Expr, Expr> integrand) =>
        Over(table, integrand(new SampleColumn(table, SampleColumn.Time, Bounds.Real)));

    public static Expr Over(TableId table, Expr term) =>
        term is Constant { Value: 0 } ? term : new Reduction(Op.Total, table, term);
}
