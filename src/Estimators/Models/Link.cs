using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;

namespace SimFarm.Estimators.Models;

/// <summary>
/// A parameter that is a slope on a known number, as b is in exp(a + b * volts). That number may be in any unit, so a
/// search must take its measure from it.
/// </summary>
/// <param name="Spread">Of the number over the tested units.</param>
/// <param name="Intercept">The parameter that can make up for the slope at the number's mean, if there is one.</param>
/// <param name="Offset">How far the intercept, or its logarithm, then moves for each unit of the slope.</param>
internal sealed record Link(int Slope, double Spread, int? Intercept, double Offset)
{
    /// <param name="predictors">
    /// For each of the families' parameters and each factor: its formula, in every tested situation.
    /// </param>
    public static IReadOnlyList<Link> Find(Model model, IEnumerable<IReadOnlyList<Expr>> predictors) => [.. predictors
        .SelectMany(formulas => new[] { [.. formulas.Select(Expr.Log)], formulas })
        .SelectMany(formulas => In(model, formulas))
        .DistinctBy(link => link.Slope)];

    private static IEnumerable<Link> In(Model model, IReadOnlyList<Expr> formulas)
    {
        (int Index, double Weight)[] intercepts =
        [
            .. from theta in model.Variables
               let parameter = model.Parameters[theta.Index]
               let slopes = parameter.Domain == Domain.Unit ? null : Slopes(theta, parameter.IsOnLogScale)
               where slopes is [not 0, ..] && slopes.Distinct().Count() == 1
               select (theta.Index, slopes[0]),
        ];
        foreach (Variable theta in model.Variables.Where(one => model.Parameters[one.Index].Domain != Domain.Unit))
        {
            // A parameter that some parts have and others lack is their own, and no slope on a number.
            if (Slopes(theta, inLogarithm: false) is { } numbers && numbers.Distinct().Count() > 1
                && numbers.Any(number => number is not (0 or 1)))
            {
                double mean = intercepts.Length > 0 ? numbers.Average() : 0;
                double spread = Math.Sqrt(numbers.Average(number => (number - mean) * (number - mean)));
                yield return intercepts is [var (index, weight), ..]
                    ? new(theta.Index, spread, index, -mean / weight)
                    : new(theta.Index, spread, null, 0);
            }
        }

        double[]? Slopes(Variable theta, bool inLogarithm)
        {
            Expr[] slopes = [.. formulas.Select(new Differentiator(theta, inLogarithm).Of)];
            return slopes.All(slope => slope is Constant { Value: var value } && double.IsFinite(value))
                ? [.. slopes.Select(slope => ((Constant)slope).Value)]
                : null;
        }
    }
}
