using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Priors;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Methods;

/// <summary>Sorts the parameters into sets that the posterior makes independent, whatever the sample.</summary>
internal static class TiedParameters
{
    private static readonly SampleShape[] Kinds =
        [SampleShape.Exact, SampleShape.Left, SampleShape.Right, SampleShape.Interval];

    /// <summary>Two parameters are tied if a term of the log posterior has a mixed derivative in them.</summary>
    /// <returns>For each parameter, a number that names its set.</returns>
    public static int[] Sets(Model model, Prior prior, SampleShape shape)
    {
        int[] sets = [.. model.Variables.Select(theta => model.HasMovingSupport ? 0 : theta.Index)];

        // A product ties the same parameters as a term of the prior that has no expression.
        IEnumerable<Expr> ties = prior.Terms.Select(
            term => Product.Of(term.Parameters.Select(i => new Factor(model.Variables[i], 1))));
        foreach (Expr term in Terms(model, shape).Append(prior.LogDensity(model.Variables)).Concat(ties))
        {
            foreach (Variable one in model.Variables)
            {
                foreach (Variable other in model.Variables.Where(term.Derivative(one).DependsOn))
                {
                    sets.AsSpan().Replace(sets[other.Index], sets[one.Index]);
                }
            }
        }

        return sets;
    }

    // The chance of a range is a difference, which ties all of its law's parameters, as ln F does.
    private static IEnumerable<Expr> Terms(Model model, SampleShape shape) =>
        from index in Enumerable.Range(0, model.Laws.Count)
        from kind in Kinds
        let table = new TableId(index, kind)
        where model.Fills(table, shape)
        let law = model.Laws[index].OfRows(table)
        select kind == SampleShape.Exact ? law.LogDensity : kind == SampleShape.Right ? law.LogSurvival : law.LogCdf;
}
